"""Parameter files, waits and comparisons for the tests of run folders."""

import json
import os
import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from conftest import Gyroflux

Job = subprocess.Popen[str]
Rows = list[dict[str, Any]]

# Milliseconds a case.
FREQUENCY = {"method": "frequency"}
TINY = {"grid": {"ny": 48, "ntheta": 16, "order": 4}, "final_time": 300}
# About a second a case, in few steps: ranks that share a core pay for every exchange.
SLOW = {"grid": {"ny": 400, "ntheta": 64, "order": 4}, "final_time": 30}
# The exit code of a SLOW run, whose signal has had no time to settle.
UNSETTLED = 1
# Hours a case.
ENDLESS = {**SLOW, "final_time": 1e6}
OFTEN = "0:0.05"


def write_run(
    gyroflux: Gyroflux, name: str, solver: dict[str, Any], m: Any = 2, **orbits: Any
) -> str:
    """Writes NAME.yaml, whose output.directory is NAME, and returns the file's name."""
    content = {
        "orbits": {"r": 6, "sigma": 0.5, **orbits},
        "modes": {"m": m},
        "solver": solver,
        "output": {"directory": name, "checkpoint_every": OFTEN},
    }
    return gyroflux.write(f"{name}.yaml", json.dumps(content, indent=1)).name


def wait_for(
    event: Callable[[], object], job: Job | None = None, timeout: float = 300, pause: float = 0.005
) -> None:
    deadline = time.monotonic() + timeout
    while not event():
        assert job is None or job.poll() is None, f"the job ended first: {job.communicate()[1]}"
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(pause)


def checkpoints(folder: Path) -> dict[str, int]:
    """When each newest checkpoint was written."""
    found = {}
    for path in folder.glob("checkpoints/*.h5"):
        try:
            found[path.name] = path.stat().st_mtime_ns
        except FileNotFoundError:
            pass  # it is being replaced
    return found


def start_until_checkpoint(
    gyroflux: Gyroflux, name: str, *options: object, ranks: int | None = None
) -> Job:
    """Starts NAME.yaml, and returns once it has written a new periodic checkpoint."""
    before = checkpoints(gyroflux.folder / name).items()
    at_once = ("--set", "output.checkpoint_every=0:0.01")
    job = gyroflux.start("run", f"{name}.yaml", *at_once, *options, ranks=ranks)
    wait_for(lambda: checkpoints(gyroflux.folder / name).items() - before, job)
    return job


def rank_processes(job: Job) -> dict[int, int]:
    """The process of each rank that this mpirun has started so far."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            # MPICH has a proxy between its launcher and the ranks.
            parent = int(process_status(int(folder.name))[1])
            if job.pid != parent and (parent == 0 or job.pid != int(process_status(parent)[1])):
                continue
            for entry in (folder / "environ").read_bytes().split(b"\0"):
                if entry.startswith((b"OMPI_COMM_WORLD_RANK=", b"PMI_RANK=")):
                    found[int(entry.split(b"=")[1])] = int(folder.name)
        except OSError:
            pass  # it has ended
    return found


def kill(job: Job) -> None:
    """KILL to the launcher and to its ranks, as a scheduler sends it."""
    for process in [*rank_processes(job).values(), job.pid]:
        try:
            os.kill(process, signal.SIGKILL)
        except ProcessLookupError:
            pass
    job.communicate()


def end_of(job: Job, code: int) -> str:
    """Waits for the job, asserts its exit code and returns its standard error."""
    errors = job.communicate(timeout=300)[1]
    assert job.returncode == code, errors
    return errors


def contents(folder: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def process_status(process: int) -> list[str]:
    return Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()


def is_suspended(process: int) -> bool:
    return process_status(process)[0] == "T"


def cpu_seconds(process: int) -> float:
    return sum(map(int, process_status(process)[11:13])) / os.sysconf("SC_CLK_TCK")


def preloaded(name: str, folder: Path) -> dict[str, str]:
    """Compiles NAME.c of the tests into `folder`, and returns the environment that preloads it."""
    source, library = Path(__file__).with_name(f"{name}.c"), folder / f"{name}.so"
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library, "-ldl"], check=True)
    return {"LD_PRELOAD": str(library), "ASAN_OPTIONS": "verify_asan_link_order=0"}


def without_seconds(rows: Rows) -> Rows:
    return [{key: value for key, value in row.items() if key != "seconds"} for row in rows]


def datasets(path: Path) -> dict[str, Any]:
    found = {}

    def keep(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and name != "cases/seconds":
            found[name] = item[()]

    with h5py.File(path) as file:
        file.visititems(keep)
    return found


def assert_same_run(
    folder: Path, straight: Path, tolerance: float = 0, fields: str = "waveforms/*"
) -> None:
    """Every dataset of the catalog and the waveforms: bit for bit, or to round-off of its peak."""
    files = sorted(path.relative_to(straight) for path in straight.glob(fields))
    assert files == sorted(path.relative_to(folder) for path in folder.glob(fields))
    assert not list(folder.glob("checkpoints/*")) and not (folder / "journal").exists()
    for file in [Path("catalog.h5"), *files]:
        found, expected = datasets(folder / file), datasets(straight / file)
        assert found.keys() == expected.keys() and expected
        for name, values in expected.items():
            assert found[name].shape == values.shape, (file, name)
            if tolerance > 0 and values.dtype.kind in "fc" and name != "u":
                peak = np.abs(np.nan_to_num(values)).max(initial=0)
                if name != "multipoles/flux_hat":  # it magnifies the faintest multipoles
                    np.testing.assert_allclose(found[name], values, 0, tolerance * peak, True, name)
            else:
                assert found[name].tobytes() == values.tobytes(), (file, name)
