"""The cluster as a fixture, and what the tests do with its jobs."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pytest
from cluster import Cluster
from conftest import EXECUTABLE, ROOT, Gyroflux
from runs import checkpoints, wait_for

SCRIPTS = ROOT / "jobscripts"


@pytest.fixture(scope="session")
def slurm() -> Iterator[Cluster]:
    # munge wants a short path that everyone may enter.
    folder = Path(tempfile.mkdtemp(prefix="slurm-"))
    folder.chmod(0o755)
    cluster = Cluster(folder)
    site = f'source "{SCRIPTS}/site.sh"\ngyroflux="{EXECUTABLE}"\nsbatch_options=(-p test)\n'
    (folder / "site.sh").write_text(site, encoding="utf-8")
    cluster.env.update(GYROFLUX_SITE=str(folder / "site.sh"), OMPI_MCA_mpi_yield_when_idle="1")
    cluster.env.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    try:
        cluster.start()
        yield cluster
    finally:
        cluster.stop()
        for log in folder.glob("*.log"):
            print(log.read_text(encoding="utf-8"))
        shutil.rmtree(folder)


def submit(slurm: Cluster, gyroflux: Gyroflux, *arguments: object) -> list[str]:
    return slurm.run(SCRIPTS / "submit", *arguments, cwd=gyroflux.folder).stdout.split()


def warn_at_checkpoint(slurm: Cluster, job: str, folder: Path) -> None:
    wait_for(lambda: checkpoints(folder))
    slurm.run("scancel", "--signal=USR1", job)


def log_of(slurm: Cluster, job: str) -> str:
    [log] = Path(slurm.job(job)["WorkDir"]).glob(f"slurm-{job}.out")
    return log.read_text(encoding="utf-8")


def assert_requeued_and_finished(slurm: Cluster, job: str) -> None:
    outcome, log = slurm.outcome(job), log_of(slurm, job)
    assert outcome["JobState"] == "COMPLETED" and int(outcome["Restarts"]) >= 1, log
    assert "stopped by the signal USR1" in log and "from a checkpoint" in log, log
