"""A frozen rank hangs no job, and a slow one is not taken for frozen. tests/hosts cuts networks."""

import json
import os
import signal
import time

import pytest
from conftest import Gyroflux
from runs import (
    ENDLESS,
    FREQUENCY,
    SLOW,
    Job,
    checkpoints,
    cpu_seconds,
    end_of,
    preloaded,
    rank_processes,
    wait_for,
    write_run,
)

IMPATIENT = {"GYROFLUX_PATIENCE": "1"}
RARELY = ("--set", "output.checkpoint_every=10:00:00")


def split(ranks: int) -> tuple[str, str]:
    return "--set", f"parallel.ranks_per_case={ranks}"


def at_work(job: Job, ranks: int) -> dict[int, int]:
    wait_for(lambda: len(rank_processes(job)) == ranks, job)
    processes = rank_processes(job)
    wait_for(lambda: all(cpu_seconds(process) > 0.7 for process in processes.values()), job)
    return processes


@pytest.mark.parametrize("ranks_per_case, frozen", [(1, 1), (1, 0), (2, 1)])
def test_a_signal_saves_the_groups_that_are_whole(
    gyroflux: Gyroflux, ranks_per_case: int, frozen: int
) -> None:
    file = write_run(gyroflux, "a", ENDLESS, m=[1, 2])
    word = gyroflux.folder / "word"
    job = gyroflux.start("run", file, *split(ranks_per_case), *RARELY, ranks=2 * ranks_per_case,
                         env={**IMPATIENT, "GYROFLUX_STOP_FILE": str(word)})
    wait_for((gyroflux.folder / "a" / "checkpoints").exists, job)
    processes = at_work(job, 2 * ranks_per_case)
    os.kill(processes[frozen], signal.SIGSTOP)
    # With two ranks a case, rank zero is now stuck in its own grid, and has the signal alone.
    os.kill(processes[1 - frozen], signal.SIGUSR1)
    # Counted now, since mpirun wakes a frozen rank to end it, which may then save its own.
    wait_for(word.exists)
    assert checkpoints(gyroflux.folder / "a")
    errors = end_of(job, 75)
    assert f"no word from rank {frozen} on " in errors
    assert f"stopped by the signal USR1, without rank {frozen} on " in errors


def test_a_result_is_stored_while_rank_zero_is_stuck(gyroflux: Gyroflux) -> None:
    # Rank zero's group takes the costlier case.
    file = write_run(gyroflux, "a", SLOW, m=[1, 40])
    job = gyroflux.start("run", file, *split(2), ranks=4, env=IMPATIENT)
    wait_for(lambda: len(checkpoints(gyroflux.folder / "a")) == 2, job)
    os.kill(rank_processes(job)[1], signal.SIGSTOP)
    wait_for(lambda: list(gyroflux.folder.glob("a/waveforms/*_m1.h5")), job)
    job.send_signal(signal.SIGUSR1)
    end_of(job, 75)
    assert [row["status"] != "pending" for row in gyroflux.rows("export", "a")] == [True, False]


def test_a_long_silence_ends_a_job_with_no_folder_and_prints_its_rows(gyroflux: Gyroflux) -> None:
    flux = "flux --a 0.9 --r 2.5:3:3000 --m all --method frequency --by orbit --format json"
    job = gyroflux.start(*flux.split(), ranks=2, env={"GYROFLUX_PATIENCE": "0.25"})
    os.kill(at_work(job, 2)[1], signal.SIGSTOP)
    output, errors = job.communicate(timeout=300)
    assert job.returncode == 75 and "stopped by a long silence, without rank 1" in errors
    assert {row["status"] for row in json.loads(output)} == {"ok", "pending"}


def test_a_slow_disk_is_waited_for(gyroflux: Gyroflux) -> None:
    slow = {**preloaded("slow_disk", gyroflux.folder), "SLOW_MILLISECONDS": "2500"}
    run = ("run", write_run(gyroflux, "a", ENDLESS, m=[1, 2]), *split(1), *RARELY)
    errors = gyroflux.run(*run, "--set", "output.walltime=0:01", ranks=2, code=75,
                          env={**slow, **IMPATIENT}).stderr
    assert "with all work saved" in errors and "no word" not in errors
    assert len(checkpoints(gyroflux.folder / "a")) == 2


def test_a_job_may_be_suspended_as_a_whole(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", ENDLESS, m=[1, 2])
    job = gyroflux.start("run", file, *split(1), ranks=2, env=IMPATIENT)
    wait_for(lambda: len(checkpoints(gyroflux.folder / "a")) == 2, job)
    for how, seconds in ((signal.SIGSTOP, 2), (signal.SIGCONT, 0.3), (signal.SIGUSR1, 0)):
        for process in rank_processes(job).values():
            os.kill(process, how)
        time.sleep(seconds)
    errors = end_of(job, 75)
    assert "with all work saved" in errors and "no word" not in errors


def test_the_watch_may_be_turned_off_but_not_misspelt(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", FREQUENCY)
    gyroflux.run("run", file, ranks=2, env={"GYROFLUX_PATIENCE": "off"})
    errors = gyroflux.run("run", file, ranks=2, env={"GYROFLUX_PATIENCE": "1 min"}, code=2).stderr
    assert "GYROFLUX_PATIENCE is '1 min'" in errors
