"""The slow checks of durability:  python3 -m pytest tests/validation/test_durability.py"""

import os
import random
import shutil
import signal
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import h5py
import pytest
from conftest import EXECUTABLE, ROOT, Gyroflux
from runs import (
    ENDLESS,
    FREQUENCY,
    SLOW,
    TINY,
    UNSETTLED,
    assert_same_run,
    end_of,
    kill,
    start_until_checkpoint,
    write_run,
)

pytest_plugins = ["conftest"]

BRIEF = {"grid": {"ny": 400, "ntheta": 48, "order": 4}, "final_time": 30}
CAMPAIGNS = {
    "two groups": (BRIEF, "1", {"m": [1, 2], "r": [6, 7, 8]}),
    "one group": (BRIEF, "2", {"m": [1, 2], "r": [6, 8]}),
    "frequency": (FREQUENCY, "1", {"m": "all", "r": {"from": 5, "to": 20, "count": 300}}),
}


@pytest.mark.parametrize("campaign", CAMPAIGNS)
def test_kill_at_twenty_moments(gyroflux: Gyroflux, campaign: str) -> None:
    solver, per_case, cases = CAMPAIGNS[campaign]
    options = ("--quiet", "--set", f"parallel.ranks_per_case={per_case}")
    # Checkpoints so frequent that many kills land inside one.
    options += ("--set", "output.checkpoint_every=0:0.01")
    code = UNSETTLED if solver is BRIEF else 0
    started = time.monotonic()
    straight = write_run(gyroflux, "straight", solver, **cases)
    gyroflux.run("run", straight, *options, ranks=2, code=code)
    duration = time.monotonic() - started

    file = write_run(gyroflux, "a", solver, **cases)
    moments = random.Random(1609)
    kills = in_progress = 0
    while kills < 20:
        job = gyroflux.start("run", file, *options, ranks=2)
        try:
            job.wait(moments.uniform(0.1, 1) * duration)
            duration *= 0.9  # it finished first: the machine has become quieter
        except subprocess.TimeoutExpired:
            kill(job)
            kills += 1
            if (gyroflux.folder / "a" / "catalog.h5").exists():
                rows = gyroflux.rows("export", "a")
                in_progress += any(row["status"] == "pending" for row in rows)
        assert "damaged" not in gyroflux.run("run", file, *options, ranks=2, code=code).stderr
        assert_same_run(gyroflux.folder / "a", gyroflux.folder / "straight")
        shutil.rmtree(gyroflux.folder / "a")
    print(f"{campaign}: {in_progress} of {kills} kills left cases pending")
    assert in_progress >= 5


@pytest.mark.parametrize("per_case", ["[4, 4]", "[2, 2]", "3", "1"])
def test_sixteen_ranks(gyroflux: Gyroflux, per_case: str) -> None:
    solver = {"grid": {"ny": 96, "ntheta": 32, "order": 6}, "final_time": 10}
    cases = {"m": [1, 2, 3], "r": [6, 8]}
    gyroflux.run("run", write_run(gyroflux, "straight", solver, **cases), code=UNSETTLED)
    file = write_run(gyroflux, "a", solver, **cases)
    split = ("--set", f"parallel.ranks_per_case={per_case}")
    gyroflux.run("run", file, *split, ranks=16, code=UNSETTLED)
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "straight", tolerance=1e-10)


def test_a_checkpoint_of_sixteen_ranks_resumes_on_one(gyroflux: Gyroflux) -> None:
    gyroflux.run("run", write_run(gyroflux, "straight", SLOW), code=UNSETTLED)
    file = write_run(gyroflux, "a", SLOW)
    job = start_until_checkpoint(gyroflux, "a", "--set", "parallel.ranks_per_case=[4, 4]", ranks=16)
    job.send_signal(signal.SIGUSR1)
    end_of(job, 75)
    assert "damaged" not in gyroflux.run("run", file, code=UNSETTLED).stderr
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "straight", tolerance=1e-10)


@pytest.fixture
def small_disk(gyroflux: Gyroflux) -> Iterator[Path]:
    """A file system of 8 MB. It is mounted in a private namespace, and seen from outside it
    through /proc, so it needs no privileges and leaves nothing behind."""
    point = gyroflux.folder / "disk"
    point.mkdir()
    script = 'mount -t tmpfs -o size=8m tmpfs "$0" && echo mounted && read -r _'
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, str(point)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("this system allows no private mounts")
        yield Path(f"/proc/{holder.pid}/root{point}")


def fill(disk: Path, free_bytes: int) -> Path:
    ballast = disk / "ballast"
    space = os.statvfs(disk)
    ballast.write_bytes(bytes(space.f_bavail * space.f_frsize - free_bytes))
    return ballast


@pytest.mark.parametrize("free_bytes", [0, 8192, 100_000, 350_000, 500_000, 1_200_000])
@pytest.mark.parametrize("per_case", [1, 2])
def test_a_disk_that_fills_with_checkpoints(
    gyroflux: Gyroflux, small_disk: Path, free_bytes: int, per_case: int
) -> None:
    folder = small_disk / "a"
    options = ("--set", f"output.directory={folder}")
    options += ("--set", f"parallel.ranks_per_case={per_case}")
    file = write_run(gyroflux, "a", SLOW)
    rarely = ("--set", "output.checkpoint_every=600")
    earlier = gyroflux.rows("run", file, *options, *rarely, code=UNSETTLED)
    ballast = fill(small_disk, free_bytes)
    options += ("--set", "orbits.r=6,8")
    errors = gyroflux.run("run", file, *options, ranks=2, code=1, timeout=60).stderr
    assert "No space left on device" in errors
    assert gyroflux.rows("export", folder)[:1] == earlier
    ballast.unlink()
    assert "damaged" not in gyroflux.run("run", file, *options, code=UNSETTLED).stderr


def test_a_disk_that_fills_with_the_journal(gyroflux: Gyroflux, small_disk: Path) -> None:
    file = write_run(gyroflux, "a", FREQUENCY, m="all", r={"from": 6, "to": 20, "count": 100})
    options = ("--set", f"output.directory={small_disk / 'a'}")
    ballast = fill(small_disk, 600_000)
    errors = gyroflux.run("run", file, *options, ranks=2, code=1, timeout=60).stderr
    assert "journal: No space left on device" in errors
    saved = [row for row in gyroflux.rows("export", small_disk / "a") if row["status"] == "ok"]
    ballast.unlink()
    final = gyroflux.rows("run", file, *options)
    assert saved and all(row in final for row in saved)


def test_a_folder_that_is_removed_under_a_running_job(gyroflux: Gyroflux) -> None:
    write_run(gyroflux, "a", ENDLESS)
    job = start_until_checkpoint(gyroflux, "a", "--set", "parallel.ranks_per_case=2", ranks=2)
    (gyroflux.folder / "a").rename(gyroflux.folder / "moved")
    assert "gyroflux: rank" in end_of(job, 1)
    assert gyroflux.rows("status", "moved")[0]["status"] == "pending"


def test_a_folder_without_permission(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", TINY)
    earlier = gyroflux.rows("run", file)
    (gyroflux.folder / "a").chmod(0o555)
    # In a user namespace of its own even root obeys the permissions.
    command = ["unshare", "--user"] if os.geteuid() == 0 else []
    command += [str(EXECUTABLE), "run", file, "--set", "orbits.r=6,8"]
    result = subprocess.run(command, cwd=gyroflux.folder, capture_output=True, text=True)
    (gyroflux.folder / "a").chmod(0o755)
    assert result.returncode == 2 and "Permission denied" in result.stderr
    assert gyroflux.rows("export", "a") == earlier


def test_the_grid_of_the_paper_stops_and_resumes(gyroflux: Gyroflux) -> None:
    run = ("run", ROOT / "parfiles" / "paper_grid.yaml", "--set", "solver.final_time=1")
    run += ("--set", "output.snapshot_every=1")
    gyroflux.run(*run, "--set", "output.directory=straight", ranks=2, code=UNSETTLED)
    run += ("--set", "output.directory=resumed")
    gyroflux.run(*run, "--set", "output.walltime=0:04", ranks=2, code=75)
    assert "1 from a checkpoint" in gyroflux.run(*run, ranks=2, code=UNSETTLED).stderr
    fields = []
    for folder in ("straight", "resumed"):
        [snapshot] = gyroflux.folder.glob(f"{folder}/snapshots/*/*.h5")
        with h5py.File(snapshot) as file:
            fields.append(file["psi"][:])
    assert fields[0].shape == (4800, 400) and fields[0].any() and (fields[0] == fields[1]).all()
