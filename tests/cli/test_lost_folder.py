"""A job that was suspended, and has lost its folder to another, never changes it again."""

import itertools
import os
import shutil
import signal
import time
from pathlib import Path

import pytest
from conftest import Gyroflux
from runs import (
    ENDLESS,
    FREQUENCY,
    TINY,
    checkpoints,
    contents,
    end_of,
    is_suspended,
    preloaded,
    rank_processes,
    start_until_checkpoint,
    wait_for,
    write_run,
)

LOST = "another job has taken over"
NAME = "contested"


def move_to_silent_host(folder: Path) -> None:
    """Makes the lock that of a job on another host, which has not written to it for hours."""
    (folder / "lock").unlink()
    (folder / "lock").write_text("node7 4242 0badc0de 17\n")
    os.utime(folder / "lock", (time.time() - 7200,) * 2)


@pytest.fixture(scope="module")
def freezer(tmp_path_factory: pytest.TempPathFactory) -> dict[str, str]:
    return {**preloaded("freezing_write", tmp_path_factory.mktemp("shim")), "FREEZING_FOLDER": NAME}


@pytest.mark.parametrize("command, solver, options, least_changes", [
    ("run", FREQUENCY, [], 10),
    ("run", TINY, ["--set", "output.snapshot_every=200"], 20),
    ("merge", TINY, [], 7),
    ("converge", TINY, [], 8),
], ids=["frequency", "time", "merge", "converge"])
def test_suspended_before_any_one_change(
    gyroflux: Gyroflux, freezer: dict[str, str], command, solver, options, least_changes
) -> None:
    # The orbit of the study does not exist, which leaves only its catalog and report to write.
    file = write_run(gyroflux, NAME, solver, r=2 if command == "converge" else 6)
    top = gyroflux.folder / NAME
    folder = top / "convergence" if command == "converge" else top
    gyroflux.run("run", file, "--shard", "0/1", code=None)
    shutil.move(top, gyroflux.folder / "start")
    for change in itertools.count(1):
        shutil.rmtree(top, ignore_errors=True)
        shutil.copytree(gyroflux.folder / "start", top)
        first = gyroflux.start(
            command, file, *options, env={**freezer, "FREEZING_CHANGE": str(change)}
        )
        wait_for(lambda: first.poll() is not None or is_suspended(first.pid))
        if first.poll() is not None:
            break
        move_to_silent_host(folder)
        more = "orbits.r=2,2.5" if command == "converge" else "orbits.r=6,9"
        # The study has no orbit, and the shard lacks r = 9.
        code = 0 if command == "run" else 1
        assert gyroflux.run(command, file, *options, "--set", more, code=code).stdout
        before = contents(top)
        first.send_signal(signal.SIGCONT)
        errors = first.communicate(timeout=300)[1]
        assert contents(top) == before, f"change {change}: {errors}"
        assert not list(folder.glob(".gyroflux-job-*"))
        # A job that had stored everything before it lost the folder has not failed.
        assert LOST in errors and first.returncode == 1 or "gyroflux: " not in errors, errors
    assert change >= least_changes


@pytest.mark.parametrize("ranks_per_case", [1, 2])
def test_a_rank_that_wakes_leaves_the_running_job_alone(
    gyroflux: Gyroflux, ranks_per_case: int
) -> None:
    # Rank zero stays suspended, so it cannot be what ends the other rank.
    write_run(gyroflux, NAME, ENDLESS, m=[1, 2])
    folder = gyroflux.folder / NAME
    split = ("--set", f"parallel.ranks_per_case={ranks_per_case}")
    first = start_until_checkpoint(gyroflux, NAME, *split, ranks=2)
    wait_for(lambda: len(checkpoints(folder)) == 2 // ranks_per_case, first)
    ranks = rank_processes(first)
    for process in ranks.values():
        os.kill(process, signal.SIGSTOP)
    wait_for(lambda: all(map(is_suspended, ranks.values())))
    move_to_silent_host(folder)
    second = start_until_checkpoint(gyroflux, NAME, *split, ranks=2)
    for rank in range(2 - ranks_per_case, 2):
        os.kill(ranks[rank], signal.SIGCONT)
    assert LOST in end_of(first, 1)
    second.send_signal(signal.SIGUSR1)
    assert "all work saved" in end_of(second, 75)
    briefly = ("--set", "output.walltime=0:01")
    assert "damaged" not in gyroflux.run("run", f"{NAME}.yaml", *briefly, code=75).stderr
