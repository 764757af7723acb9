"""No signal, read error or dead node costs work, and the user's own files are never touched."""

import csv
import fcntl
import json
import os
import signal
import subprocess
import time

import h5py
import pytest
from conftest import EXECUTABLE, Gyroflux
from runs import (
    ENDLESS,
    FREQUENCY,
    TINY,
    checkpoints,
    contents,
    cpu_seconds,
    end_of,
    kill,
    preloaded,
    start_until_checkpoint,
    wait_for,
    write_run,
)

RARELY = ("--set", "output.checkpoint_every=10:00:00")
BRIEFLY = ("--set", "output.walltime=0:01")


def signal_at_work(job, how: signal.Signals, seconds: float = 1) -> None:
    wait_for(lambda: cpu_seconds(job.pid) > seconds, job)
    job.send_signal(how)


@pytest.mark.parametrize("how", [signal.SIGHUP, signal.SIGUSR2, signal.SIGXCPU])
def test_every_stop_signal_writes_a_checkpoint(gyroflux: Gyroflux, how) -> None:
    job = gyroflux.start("run", write_run(gyroflux, "a", ENDLESS), *RARELY)
    signal_at_work(job, how, 0.6)
    assert f"stopped by the signal {how.name[3:]}" in end_of(job, 75)
    assert len(checkpoints(gyroflux.folder / "a")) == 1


def test_a_job_under_nohup_goes_on_after_a_hangup(gyroflux: Gyroflux) -> None:
    command = ["nohup", EXECUTABLE, "run", write_run(gyroflux, "a", ENDLESS)]
    job = subprocess.Popen(command, cwd=gyroflux.folder, stdout=subprocess.PIPE,
                           stderr=subprocess.PIPE, text=True, start_new_session=True)
    gyroflux.started.append(job)
    signal_at_work(job, signal.SIGHUP, 0.5)
    signal_at_work(job, signal.SIGUSR1, 0.8)
    assert "stopped by the signal USR1" in end_of(job, 75)


@pytest.mark.parametrize("command", [
    "flux --r 6:7:400 --m 2 --tolerance 1e-3",
    "flux --a 0.9 --r 2:2.1:300 --m all --method frequency",
    "run nofolder.yaml",
    "isco --a -0.9:0.9:300 --sigma -0.9:0.9:300",
    "trajectory --r 8:9:100 --orbits 300 --kick 0.01",
])
def test_an_interrupt_prints_the_rows_that_are_done(gyroflux: Gyroflux, command: str) -> None:
    gyroflux.write("nofolder.yaml", "orbits: {r: {from: 6, to: 7, count: 400}}\nmodes: {m: 2}")
    job = gyroflux.start(*command.split(), "--format", "json")
    reader = subprocess.Popen(["cat"], stdin=job.stdout, stdout=open(gyroflux.folder / "out", "w"))
    signal_at_work(job, signal.SIGINT, 1.5)
    assert job.wait(timeout=60) == 75 and reader.wait() == 0
    statuses = [row["status"] for row in json.loads((gyroflux.folder / "out").read_text())]
    assert "ok" in statuses and set(statuses) <= {"ok", "pending", "no_orbit"}


def test_an_interrupt_ends_the_planning_too(gyroflux: Gyroflux) -> None:
    job = gyroflux.start("flux", "--a=0:0.9:300", "--sigma=0:0.9:300", "--r", 9, "--format", "csv")
    signal_at_work(job, signal.SIGINT, 1.5)
    output, errors = job.communicate(timeout=60)
    assert job.returncode == 75 and "before any work" in errors
    assert not list(csv.DictReader(output.splitlines()))


def test_a_read_error_stops_the_job_and_keeps_both_checkpoints(gyroflux: Gyroflux) -> None:
    shim = preloaded("failing_read", gyroflux.folder)
    write_run(gyroflux, "a", ENDLESS)
    job = start_until_checkpoint(gyroflux, "a")
    job.send_signal(signal.SIGUSR1)
    end_of(job, 75)
    before = contents(gyroflux.folder / "a" / "checkpoints")
    assert len(before) == 2
    # In the signature, in the metadata, and in the field.
    for read, ranks in ((1, 2), (4, None), (12, 2)):
        failing = {**shim, "FAILING_RANK": "1", "FAILING_READ": str(read)}
        split = ("--set", f"parallel.ranks_per_case={ranks or 1}")
        result = gyroflux.run("run", "a.yaml", *split, *BRIEFLY, ranks=ranks, env=failing, code=1)
        assert "Input/output error" in result.stderr and "damaged" not in result.stderr
        assert contents(gyroflux.folder / "a" / "checkpoints") == before


def test_a_damaged_journal_is_read_as_far_as_it_can_be_and_kept(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", FREQUENCY, m="all", r={"from": 4, "to": 9, "count": 100})
    journal = gyroflux.folder / "a" / "journal"
    job = gyroflux.start("run", file, "--quiet")
    wait_for(lambda: journal.exists() and journal.stat().st_size > 20000, job)
    kill(job)
    damaged = bytearray(journal.read_bytes())
    damaged[5000] ^= 1
    journal.write_bytes(damaged)
    assert "set aside" in gyroflux.run("run", file, "--quiet").stderr
    assert (gyroflux.folder / "a" / "damaged" / "journal").read_bytes() == damaged


def test_a_job_takes_over_from_a_dead_node_that_still_holds_the_flock(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", FREQUENCY)
    gyroflux.run("run", file)
    lock = gyroflux.write("a/lock", "node7 4242 0badc0de 17\n")
    os.utime(lock, (time.time() - 7200,) * 2)
    with open(lock) as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert len(gyroflux.rows("run", file, "--set", "orbits.r=6,7")) == 2


@pytest.mark.parametrize("lock", ["mine\n", "", "host 12 notes\n"])
def test_the_users_own_files_are_left_as_they_are(gyroflux: Gyroflux, lock: str) -> None:
    own = ["waveforms/mine.h5", "checkpoints/model.h5", "checkpoints/model.h5.previous",
           "snapshots/T_a0_sigma0.5_r6_m2/notes.txt", "shards/keep", "damaged/keep"]
    for name in own:
        (gyroflux.folder / "a" / name).parent.mkdir(parents=True, exist_ok=True)
        gyroflux.write(f"a/{name}", "data")
    written = gyroflux.write("a/lock", lock).stat().st_mtime_ns
    before = contents(gyroflux.folder / "a")
    file = write_run(gyroflux, "a", TINY)
    for radii in ("6", "6,7"):
        gyroflux.run(
            "run", file, "--set", "output.snapshot_every=100", "--set", f"orbits.r={radii}"
        )
    assert before.items() <= contents(gyroflux.folder / "a").items()
    assert (gyroflux.folder / "a" / "lock").stat().st_mtime_ns == written
    assert "0 checkpoints" in gyroflux.run("status", "a").stderr


def test_beside_the_users_lock_a_second_job_is_still_kept_out(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", ENDLESS)
    (gyroflux.folder / "a").mkdir()
    gyroflux.write("a/lock", "")
    job = start_until_checkpoint(gyroflux, "a")
    assert f"process {job.pid}" in gyroflux.refusal("run", file)


@pytest.mark.parametrize("command, name", [
    ("run", "journal"), ("run", "catalog.h5"), ("run", "waveforms"),
    ("converge", "convergence/convergence.csv"),
])
def test_a_name_that_is_needed_and_taken_is_refused(gyroflux: Gyroflux, command, name) -> None:
    (gyroflux.folder / "a" / name).parent.mkdir(parents=True)
    own = gyroflux.write(f"a/{name}", "my notes\n")
    message = gyroflux.refusal(command, write_run(gyroflux, "a", TINY))
    assert name in message and "remove" not in message
    assert own.read_text() == "my notes\n"


@pytest.mark.parametrize("library", ["romio321", "ompio"])
def test_a_colon_in_the_folder_does_not_upset_parallel_files(gyroflux: Gyroflux, library) -> None:
    folder = "out/2026-01-05T12:30:00"
    options = ("--set", f"output.directory={folder}", "--set", "parallel.ranks_per_case=2",
               "--set", "output.snapshot_every=0.05", "--set", "output.walltime=0:02")
    run = ("run", write_run(gyroflux, "a", ENDLESS), *options)
    ended = gyroflux.run(*run, ranks=2, env={"OMPI_MCA_io": library}, code=None)
    if "A requested component was not found" in ended.stderr:
        pytest.skip(f"this Open MPI was built without {library}")
    assert ended.returncode == 75, ended.stderr
    assert checkpoints(gyroflux.folder / folder)
    with h5py.File(min((gyroflux.folder / folder).glob("snapshots/*/*.h5"))) as snapshot:
        assert snapshot["psi"].shape == (400, 64)
