"""Every job script under a real SLURM. tests/slurm/run.sh runs these."""

import json
import os
import signal
from pathlib import Path

import h5py
import pytest
from cluster import Cluster
from conftest import EXECUTABLE, Gyroflux
from jobs import SCRIPTS, assert_requeued_and_finished, log_of, submit, warn_at_checkpoint
from runs import ENDLESS, TINY, assert_same_run, checkpoints, wait_for, write_run

LONG = {"grid": {"ny": 200, "ntheta": 32, "order": 4}, "final_time": 400}
RARELY = ("--set", "output.checkpoint_every=10:00:00")


def rank_zero(folder: Path) -> int:
    return int((folder / "lock").read_text(encoding="utf-8").split()[1])


def test_large_run_requeues_on_the_warning_of_slurm(slurm: Cluster, gyroflux: Gyroflux) -> None:
    [job] = submit(slurm, gyroflux, "large_run", write_run(gyroflux, "straight", LONG), "-n2")
    assert slurm.outcome(job)["JobState"] == "COMPLETED"
    with h5py.File(gyroflux.folder / "straight" / "catalog.h5") as catalog:
        output = json.loads(catalog.attrs["parameters"])["output"]
    assert "11:50:00" < output["walltime"] <= "12:00:00"
    file = write_run(gyroflux, "a", LONG)
    [job] = submit(slurm, gyroflux, "large_run", file, "--ntasks=2", "--time=60")
    wait_for(lambda: checkpoints(gyroflux.folder / "a"))
    # The ranks would finish before the warning is due. SLURM sends CONT ahead of it.
    slurm.run("scancel", "--signal=STOP", job)
    slurm.run("scontrol", "update", f"JobId={job}", "TimeLimit=5")  # the script's lead time
    wait_for(lambda: slurm.job(job)["Restarts"] != "0", pause=0.5)
    slurm.run("scontrol", "update", f"JobId={job}", "TimeLimit=60")
    assert_requeued_and_finished(slurm, job)
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "straight")


def test_catalog_by_plain_sbatch(slurm: Cluster, gyroflux: Gyroflux) -> None:
    gyroflux.run("run", write_run(gyroflux, "straight", LONG, r=[6, 7, 8, 9]), *RARELY)
    file = write_run(gyroflux, "a", LONG, r=[6, 7, 8, 9])
    command = ("sbatch", "--parsable", "--ntasks=2", SCRIPTS / "catalog.sbatch", file)
    job = slurm.run(*command, cwd=gyroflux.folder).stdout.strip()
    warn_at_checkpoint(slurm, job, gyroflux.folder / "a")
    assert_requeued_and_finished(slurm, job)
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "straight", tolerance=1e-10)


def test_array_requeues_one_shard_and_merges(slurm: Cluster, gyroflux: Gyroflux) -> None:
    gyroflux.run("run", write_run(gyroflux, "straight", LONG, r=[2, 6, 8]), *RARELY)
    file = write_run(gyroflux, "a", LONG, r=[2, 6, 8])
    array, merge = submit(slurm, gyroflux, "array", file, "--array=0-2", "--ntasks=1")
    # The last task is the one whose own number is that of the whole array.
    warn_at_checkpoint(slurm, f"{array}_2", gyroflux.folder / "a" / "shards" / "2")
    assert slurm.outcome(merge)["JobState"] == "COMPLETED", log_of(slurm, merge)
    assert_requeued_and_finished(slurm, f"{array}_2")
    assert [slurm.outcome(f"{array}_{task}")["Restarts"] for task in (0, 1)] == ["0", "0"]
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "straight")

    [merge] = submit(slurm, gyroflux, "merge", file, "--", "--set", "orbits.r=6,8,9")
    assert slurm.outcome(merge)["ExitCode"] == "1:0"
    assert "2 ok, 1 pending" in log_of(slurm, merge)


def test_convergence(slurm: Cluster, gyroflux: Gyroflux) -> None:
    solver = {"grid": {"ny": 120, "ntheta": 20, "order": 4}, "final_time": 400}
    file = write_run(gyroflux, "a", solver)
    levels = ("--set", "convergence.levels=3", "--set", "parallel.ranks_per_case=1")
    [job] = submit(slurm, gyroflux, "convergence", file, "--ntasks=2", "--", *levels)
    warn_at_checkpoint(slurm, job, gyroflux.folder / "a" / "convergence")
    assert_requeued_and_finished(slurm, job)
    assert [row["status"] for row in gyroflux.rows("status", "a/convergence")] == ["ok"] * 3


def test_a_cancelled_job_saves_and_stays_away(slurm: Cluster, gyroflux: Gyroflux) -> None:
    [job] = submit(slurm, gyroflux, "large_run", write_run(gyroflux, "a", ENDLESS), "--ntasks=2")
    wait_for(lambda: checkpoints(gyroflux.folder / "a"))
    slurm.run("scancel", job)
    assert slurm.outcome(job)["JobState"] == "CANCELLED"
    log = log_of(slurm, job)
    assert "stopped by the signal TERM" in log and "requeue" not in log, log


@pytest.mark.parametrize("fault", ["error", "death"])
def test_a_fault_on_one_rank_ends_the_job(slurm: Cluster, gyroflux: Gyroflux, fault: str) -> None:
    file = write_run(gyroflux, "a", ENDLESS, m=[1, 30])
    if fault == "error":
        (gyroflux.folder / "a/checkpoints/T_a0_sigma0.5_r6_m1.h5.partial/x").mkdir(parents=True)
    alone = ("--set", "parallel.ranks_per_case=1")
    [job] = submit(slurm, gyroflux, "catalog", file, "--ntasks=2", "--", *alone)
    if fault == "death":
        wait_for(lambda: checkpoints(gyroflux.folder / "a"))
        os.kill(rank_zero(gyroflux.folder / "a"), signal.SIGKILL)
    outcome = slurm.outcome(job)
    assert (outcome["JobState"], outcome["Restarts"]) == ("FAILED", "0")
    assert fault == "death" or "rank 1: cannot create" in log_of(slurm, job)
    print(f"{fault}: the job ran for {outcome['RunTime']}")


@pytest.mark.parametrize(
    "mpi, code, words",
    # Debian's Open MPI does not speak pmi2, and says so itself.
    [("none", 2, "2 unconnected one-rank copies"), ("pmi2", 1, "not built with SLURM's PMI")],
)
def test_the_wrong_mpi_type_computes_nothing(
    slurm: Cluster, gyroflux: Gyroflux, mpi: str, code: int, words: str
) -> None:
    command = ("srun", f"--mpi={mpi}", "--ntasks=2", EXECUTABLE, "run")
    result = slurm.run(*command, write_run(gyroflux, "a", TINY), cwd=gyroflux.folder, code=code)
    assert words in result.stderr
    assert not (gyroflux.folder / "a").exists()


def test_one_task_needs_no_mpi_plugin(slurm: Cluster, gyroflux: Gyroflux) -> None:
    command = ("srun", "--mpi=none", "--ntasks=1", EXECUTABLE, "run")
    slurm.run(*command, write_run(gyroflux, "a", TINY), cwd=gyroflux.folder)
    assert gyroflux.rows("export", "a")[0]["status"] == "ok"
