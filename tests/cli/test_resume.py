"""Stopped, killed and damaged runs end as the straight run does."""

import os
import shutil
import signal
from collections.abc import Iterator
from pathlib import Path

import h5py
import pytest
from conftest import EXECUTABLE, Gyroflux
from runs import (
    ENDLESS,
    FREQUENCY,
    SLOW,
    UNSETTLED,
    assert_same_run,
    checkpoints,
    end_of,
    kill,
    rank_processes,
    start_until_checkpoint,
    wait_for,
    write_run,
)

RARELY = ("--set", "output.checkpoint_every=10:00:00")


def split(ranks: str) -> tuple[str, str]:
    return "--set", f"parallel.ranks_per_case={ranks}"


@pytest.fixture(scope="module")
def straight(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Path]:
    runner = Gyroflux(tmp_path_factory.mktemp("straight"))
    runner.run("run", write_run(runner, "a", SLOW), *RARELY, code=UNSETTLED)
    yield runner.folder / "a"
    runner.end_jobs()


def stop_once(
    gyroflux: Gyroflux, how: signal.Signals, *options: object, ranks: int | None = None
) -> None:
    job = start_until_checkpoint(gyroflux, "a", *options, ranks=ranks)
    job.send_signal(how)
    assert f"stopped by the signal {how.name[3:]}" in end_of(job, 75)
    [row] = gyroflux.rows("status", "a")
    assert row["status"] == "pending" and row["checkpoint"]


def test_stopped_twice_on_one_rank(gyroflux: Gyroflux, straight: Path) -> None:
    file = write_run(gyroflux, "a", SLOW)
    stop_once(gyroflux, signal.SIGTERM)
    stop_once(gyroflux, signal.SIGINT)
    gyroflux.run("run", file, *RARELY, code=UNSETTLED)
    assert_same_run(gyroflux.folder / "a", straight)


def test_stopped_twice_on_the_same_split(gyroflux: Gyroflux) -> None:
    other = write_run(gyroflux, "b", SLOW)
    gyroflux.run("run", other, *split("[2, 1]"), *RARELY, ranks=2, code=UNSETTLED)
    file = write_run(gyroflux, "a", SLOW)
    for _ in range(2):
        stop_once(gyroflux, signal.SIGUSR1, *split("[2, 1]"), ranks=2)
    gyroflux.run("run", file, *split("[2, 1]"), *RARELY, ranks=2, code=UNSETTLED)
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "b")


def test_stopped_twice_on_other_splits(gyroflux: Gyroflux, straight: Path) -> None:
    file = write_run(gyroflux, "a", SLOW)
    stop_once(gyroflux, signal.SIGUSR1, *split("[3, 1]"), ranks=3)
    stop_once(gyroflux, signal.SIGUSR1, *split("[1, 2]"), ranks=2)
    gyroflux.run("run", file, *RARELY, code=UNSETTLED)
    assert_same_run(gyroflux.folder / "a", straight, tolerance=1e-10)


def test_a_resumed_run_goes_on_from_its_checkpoint(gyroflux: Gyroflux) -> None:
    # Starting over would give the straight run's numbers too, but would rewrite this snapshot.
    file = write_run(gyroflux, "a", SLOW)
    snapshots = ("--set", "output.snapshot_every=1")
    job = gyroflux.start("run", file, *snapshots, *RARELY)
    first = gyroflux.folder / "a" / "snapshots" / "T_a0_sigma0.5_r6_m2" / "000001.h5"
    wait_for(first.exists, job)
    job.send_signal(signal.SIGUSR1)
    end_of(job, 75)
    written = first.stat().st_mtime_ns
    gyroflux.run("run", file, *snapshots, *RARELY, code=UNSETTLED)
    assert first.stat().st_mtime_ns == written and len(list(first.parent.iterdir())) == 30


def test_the_wall_clock_stops_by_the_same_path(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", ENDLESS)
    result = gyroflux.run("run", file, "--set", "output.walltime=0:02", *RARELY, ranks=2, code=75)
    assert result.stderr.count("stopped by the wall clock") == 1
    assert len(checkpoints(gyroflux.folder / "a")) == 1


@pytest.mark.parametrize("rank", [1, 3, 5], ids=["beside rank zero", "elsewhere", "idle"])
def test_a_signal_to_one_rank_stops_all(gyroflux: Gyroflux, rank: int) -> None:
    file = write_run(gyroflux, "a", ENDLESS, m=[1, 2])
    job = gyroflux.start("run", file, *split("2"), ranks=6)
    wait_for(lambda: len(checkpoints(gyroflux.folder / "a")) == 2, job)
    os.kill(rank_processes(job)[rank], signal.SIGUSR1)
    assert end_of(job, 75).count("stopped by the signal USR1") == 1


@pytest.mark.parametrize("damage", ["truncated", "flipped", "both truncated"])
def test_a_damaged_checkpoint_is_passed_over(
    gyroflux: Gyroflux, straight: Path, damage: str
) -> None:
    file = write_run(gyroflux, "a", SLOW)
    stop_once(gyroflux, signal.SIGUSR1)
    newest, previous = sorted((gyroflux.folder / "a" / "checkpoints").iterdir())
    if damage == "flipped":
        with h5py.File(newest, "r+") as checkpoint:
            checkpoint["psi"][100, 30] *= 1 + 1e-12
    else:
        for path in [newest] if damage == "truncated" else [newest, previous]:
            os.truncate(path, path.stat().st_size // 2)
    damaged = newest.read_bytes()
    errors = gyroflux.run("run", file, *RARELY, code=UNSETTLED).stderr
    assert (gyroflux.folder / "a" / "damaged" / newest.name).read_bytes() == damaged
    assert errors.count("is damaged") == (2 if damage == "both truncated" else 1)
    assert_same_run(gyroflux.folder / "a", straight)


def test_a_damaged_checkpoint_never_displaces_the_good_one(gyroflux: Gyroflux) -> None:
    write_run(gyroflux, "a", ENDLESS)
    stop_once(gyroflux, signal.SIGUSR1)
    newest, previous = sorted((gyroflux.folder / "a" / "checkpoints").iterdir())
    good = previous.read_bytes()
    os.truncate(newest, 1000)
    gyroflux.run("run", "a.yaml", *RARELY, "--set", "output.walltime=0:01", code=75)
    assert previous.read_bytes() == good and newest.stat().st_size > 1000


def test_ranks_that_round_differently_write_a_sound_checkpoint(gyroflux: Gyroflux) -> None:
    solver = {"grid": {"ny": 100, "ntheta": 72}, "final_time": 1e6}
    run = ("run", write_run(gyroflux, "a", solver), *split("4"), *RARELY)
    run += ("--set", "output.walltime=0:02")
    # glibc then takes the sines and powers that an older processor would get.
    older = ("env", "GLIBC_TUNABLES=glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4", EXECUTABLE)
    gyroflux.run(*run, ":", "-n", 3, *older, *run, ranks=1, code=75)
    assert "damaged" not in gyroflux.run(*run, code=75).stderr


def test_killed_twice(gyroflux: Gyroflux, straight: Path) -> None:
    file = write_run(gyroflux, "a", SLOW)
    for _ in range(2):
        kill(start_until_checkpoint(gyroflux, "a"))
    gyroflux.run("run", file, *RARELY, code=UNSETTLED)
    assert_same_run(gyroflux.folder / "a", straight)


@pytest.mark.parametrize("how", ["signal", "kill"])
def test_finished_frequency_cases_survive(gyroflux: Gyroflux, how: str) -> None:
    radii = {"from": 5, "to": 9, "count": 200}
    file = write_run(gyroflux, "a", FREQUENCY, m="all", a=0.5, r=radii)
    journal = gyroflux.folder / "a" / "journal"
    job = gyroflux.start("run", file, "--quiet", ranks=2)
    wait_for(lambda: journal.exists() and journal.stat().st_size > 20000, job)
    if how == "kill":
        kill(job)
        os.truncate(journal, journal.stat().st_size - 7)
    else:
        os.kill(rank_processes(job)[1], signal.SIGUSR1)
        end_of(job, 75)
    rows = gyroflux.rows("export", "a")
    finished = [row for row in rows if row["status"] == "ok"]
    assert 10 < len(finished) < len(rows)

    final = {(row["r"], row["m"]): row for row in gyroflux.rows("run", file, ranks=2)}
    assert all(final[row["r"], row["m"]] == row for row in finished)
    shutil.move(gyroflux.folder / "a", gyroflux.folder / "resumed")
    gyroflux.run("run", file, "--quiet")
    assert_same_run(gyroflux.folder / "resumed", gyroflux.folder / "a")
