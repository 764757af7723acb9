"""A failed case spares the others. An error ends the job with its cause, and never hangs it."""

import os
import signal

import pytest
from conftest import Gyroflux
from runs import (
    ENDLESS,
    FREQUENCY,
    TINY,
    end_of,
    rank_processes,
    start_until_checkpoint,
    write_run,
)


def test_a_failed_case_does_not_stop_the_others(gyroflux: Gyroflux) -> None:
    # This grid is too coarse for the horizon of a fast hole, and the field grows.
    solver = {"grid": {"ny": 24, "ntheta": 12}, "final_time": 2000}
    file = write_run(gyroflux, "a", solver, a=[0.99, 0], r=[6, 8])
    rows = gyroflux.rows("run", file, "--set", "parallel.ranks_per_case=1", ranks=2, code=1)
    assert [row["status"] for row in rows] == ["failed", "failed", "ok", "ok"]
    assert rows[0]["flux_infinity"] is None and rows[0]["message"]
    assert gyroflux.rows("export", "a", "--by", "orbit")[0]["status"] == "failed"
    assert gyroflux.rows("run", file, code=1) == rows
    retried = gyroflux.rows("run", file, "--retry", code=1)
    assert retried[0]["seconds"] != rows[0]["seconds"] and retried[2:] == rows[2:]


def test_an_error_on_one_rank_ends_the_job(gyroflux: Gyroflux) -> None:
    # Rank zero takes the costlier case, and would be at it for hours.
    file = write_run(gyroflux, "a", ENDLESS, m=[1, 30])
    obstacle = gyroflux.folder / "a" / "checkpoints" / "T_a0_sigma0.5_r6_m1.h5.partial"
    (obstacle / "occupied").mkdir(parents=True)
    errors = gyroflux.run("run", file, "--set", "parallel.ranks_per_case=1", ranks=2, code=1).stderr
    assert "gyroflux: rank 1: cannot create" in errors and "Is a directory" in errors


def test_an_error_on_one_rank_of_a_group_ends_the_job(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", TINY)
    earlier = gyroflux.rows("run", file)
    (gyroflux.folder / "a" / "waveforms" / "T_a0_sigma0.5_r8_m2.h5.partial").mkdir()
    options = ("--set", "orbits.r=6,8", "--set", "parallel.ranks_per_case=2")
    assert "Is a directory" in gyroflux.run("run", file, *options, ranks=2, code=1).stderr
    assert gyroflux.rows("export", "a")[:1] == earlier


def test_a_rank_that_dies_ends_the_job(gyroflux: Gyroflux) -> None:
    write_run(gyroflux, "a", ENDLESS)
    job = start_until_checkpoint(gyroflux, "a", "--set", "parallel.ranks_per_case=2", ranks=2)
    os.kill(rank_processes(job)[1], signal.SIGKILL)
    job.communicate(timeout=300)
    assert job.returncode not in (0, 75)
    job = start_until_checkpoint(gyroflux, "a")
    job.send_signal(signal.SIGUSR1)
    assert "damaged" not in end_of(job, 75)


def test_an_unwritable_folder_is_refused(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", FREQUENCY)
    gyroflux.write("a", "a file stands in the way")
    assert "cannot write to the output directory a: " in gyroflux.refusal("run", file, ranks=2)
    # Not even root may make a folder here.
    assert "/proc/a" in gyroflux.refusal("run", file, "--set", "output.directory=/proc/a")


@pytest.mark.parametrize(
    "victim", ["catalog.h5", "waveforms/T_a0_sigma0.5_r8_m2.h5"], ids=["catalog", "waveform"]
)
def test_a_full_disk_ends_the_job_and_keeps_earlier_results(
    gyroflux: Gyroflux, victim: str
) -> None:
    # tests/validation fills a real file system.
    file = write_run(gyroflux, "a", TINY)
    earlier = gyroflux.rows("run", file)
    full = gyroflux.folder / "a" / f"{victim}.partial"
    full.symlink_to("/dev/full")
    errors = gyroflux.run("run", file, "--set", "orbits.r=6,8", ranks=2, code=1).stderr
    assert "No space left on device" in errors and victim in errors and "HDF5-DIAG" not in errors
    assert gyroflux.rows("export", "a")[:1] == earlier
    full.unlink(missing_ok=True)
    gyroflux.run("run", file, "--set", "orbits.r=6,8")
