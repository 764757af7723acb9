"""The options of `submit`, and signals under either launcher. tests/slurm/run.sh runs these."""

import re
import subprocess
from pathlib import Path

import pytest
from cluster import Cluster
from conftest import EXECUTABLE, Gyroflux
from jobs import SCRIPTS, log_of, submit
from runs import ENDLESS, FREQUENCY, checkpoints, wait_for, write_run

LAUNCHERS = {
    "srun": "",
    "mpirun": "launcher=(mpirun --allow-run-as-root --oversubscribe --bind-to none"
    " --mca oob_tcp_if_include lo)",
}


@pytest.fixture
def site(slurm: Cluster, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """A site's file for this test alone."""
    path = tmp_path / "my site.sh"
    path.write_text(f'source "{slurm.env["GYROFLUX_SITE"]}"\n', encoding="utf-8")
    monkeypatch.setitem(slurm.env, "GYROFLUX_SITE", path.name)
    return path


def add(site: Path, *lines: str) -> None:
    with open(site, "a", encoding="utf-8") as file:
        file.writelines(line + "\n" for line in lines)


@pytest.mark.parametrize(
    "options",
    [
        "--account=physics --partition=short --array=0-1 --ntasks=2 --time=10 --comment=x",
        "-A physics -p short -a 0-1 -N 1 --ntasks-per-node 2 -t 10 --comment x",
        "-Aphysics -pshort -a0-1 -n2 -t10 --comment=x",
    ],
)
def test_the_merge_goes_where_its_array_does(
    slurm: Cluster, gyroflux: Gyroflux, options: str
) -> None:
    file = write_run(gyroflux, "a", FREQUENCY, r=[6, 8])
    array, merge = submit(slurm, gyroflux, "array", file, *options.split())
    shard, merged = slurm.outcome(f"{array}_0"), slurm.outcome(merge)
    for job in (shard, merged):
        assert (job["Account"], job["Partition"], job["Comment"]) == ("physics", "short", "x")
        assert job["JobState"] == "COMPLETED"
    assert (shard["NumTasks"], merged["NumTasks"]) == ("2", "1") and "ArrayJobId" not in merged
    assert [row["status"] for row in gyroflux.rows("export", "a")] == ["ok"] * 2


def test_submit_says_how_many_tasks_cheap_work_can_use(slurm: Cluster, gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", FREQUENCY, m="all", r={"from": 6, "to": 9, "count": 100})
    result = subprocess.run([SCRIPTS / "submit", "catalog", file, "--test-only"], env=slurm.env,
                            cwd=gyroflux.folder, capture_output=True, text=True)
    assert re.search(r"can use only about \d+ of the 64 ranks", result.stderr)


@pytest.mark.parametrize(
    "of_site, options, tasks",
    [
        ("", "--nodes=1 --ntasks-per-node=3", "3"),
        ("--ntasks-per-node=2", "-N1", "2"),
        ("", "--nodes=1-2 --ntasks-per-node=3", "3"),
        ("", "--nodes=1 --ntasks-per-node=3 --ntasks=2", "2"),
    ],
)
def test_nodes_and_tasks_per_node_set_the_size(
    slurm: Cluster, gyroflux: Gyroflux, site: Path, of_site: str, options: str, tasks: str
) -> None:
    add(site, f"sbatch_options+=({of_site})", 'echo "tasks=${SLURM_NTASKS:-}." >&2')
    file = write_run(gyroflux, "a", FREQUENCY)
    [job] = submit(slurm, gyroflux, "catalog", file, *options.split())
    assert slurm.outcome(job)["JobState"] == "COMPLETED"
    assert f"tasks={tasks}." in log_of(slurm, job)


def test_a_trial_queues_nothing(slurm: Cluster, gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", FREQUENCY)
    assert submit(slurm, gyroflux, "array", file, "--test-only") == []


def test_the_file_is_checked_where_the_job_will_run(slurm: Cluster, gyroflux: Gyroflux) -> None:
    (gyroflux.folder / "there").mkdir()
    command = (SCRIPTS / "submit", "catalog", write_run(gyroflux, "a", FREQUENCY), "-n1", "-Dthere")
    assert "a.yaml" in slurm.run(*command, cwd=gyroflux.folder, code=2).stderr


@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize("export", ["NONE", "HOME", "ALL,GYROFLUX_ALONE=1"])
def test_the_modules_reach_the_ranks(
    slurm: Cluster, gyroflux: Gyroflux, site: Path, launcher: str, export: str
) -> None:
    program = gyroflux.write("program", f'#!/bin/sh\n[ "$LOADED" ] && exec "{EXECUTABLE}" "$@"\n')
    program.chmod(0o755)
    add(site, "export LOADED=yes", f'gyroflux="{program}"', LAUNCHERS[launcher])
    file = write_run(gyroflux, "a", FREQUENCY, r=[6, 8])
    array, merge = submit(slurm, gyroflux, "array", file, "-a0", "-n2", f"--export={export}")
    for job in (f"{array}_0", merge):
        assert slurm.outcome(job)["JobState"] == "COMPLETED", log_of(slurm, job)
    assert [row["status"] for row in gyroflux.rows("export", "a")] == ["ok"] * 2


@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize(
    "how", ["--signal=USR1", "--signal=TERM", "--signal=USR2 --batch", "--signal=USR1 --full"]
)
def test_a_signal_saves_and_requeues(
    slurm: Cluster, gyroflux: Gyroflux, site: Path, launcher: str, how: str
) -> None:
    add(site, LAUNCHERS[launcher])
    [job] = submit(slurm, gyroflux, "large_run", write_run(gyroflux, "a", ENDLESS), "-n2")
    try:
        wait_for(lambda: checkpoints(gyroflux.folder / "a"))
        slurm.run("scancel", *how.split(), job)
        wait_for(lambda: slurm.job(job)["Restarts"] == "1", timeout=60, pause=0.5)
    finally:
        slurm.run("scancel", job)
        print(log_of(slurm, job))
    assert "stopped by the signal" in log_of(slurm, job)


@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize("how", ["", "--signal=TERM --batch"])
def test_a_job_that_is_told_to_end_stays_away(
    slurm: Cluster, gyroflux: Gyroflux, site: Path, launcher: str, how: str
) -> None:
    add(site, LAUNCHERS[launcher])
    [job] = submit(slurm, gyroflux, "large_run", write_run(gyroflux, "a", ENDLESS), "-n2")
    wait_for(lambda: checkpoints(gyroflux.folder / "a"))
    slurm.run("scancel", *how.split(), job)
    assert slurm.outcome(job)["Restarts"] == "0"
    assert "stopped by the signal" in log_of(slurm, job), log_of(slurm, job)
