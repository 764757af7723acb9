"""The package is taken from the checkout, with the executable and the module of one build."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "tools" / "python"
sys.path.insert(0, str(PACKAGE))

EXECUTABLE = str(Path(os.environ.get("GYROFLUX_EXECUTABLE", ROOT / "build/gyroflux")).resolve())
os.environ["GYROFLUX_EXECUTABLE"] = EXECUTABLE
MODULE = os.environ.setdefault("GYROFLUX_MODULE", f"{Path(EXECUTABLE).parent}/python/_library.so")
os.environ["GYROFLUX_MPIRUN"] = (
    os.environ.get("GYROFLUX_MPIRUN", "mpirun") + " --oversubscribe --bind-to none"
    + (" --allow-run-as-root" if os.geteuid() == 0 else "")
)
os.environ.setdefault("OMPI_MCA_mpi_yield_when_idle", "1")
os.environ.setdefault("OMPI_MCA_pml", "ob1")

COARSE = {"grid": {"ny": 64, "ntheta": 16, "order": 6}, "final_time": 300}


def read_csv(path):
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def reference(name):
    return read_csv(ROOT / "tests" / "data" / name)


def run_python(*arguments, cwd=None, **environment):
    """In an interpreter of its own, which must end well. Returns what it printed."""
    result = subprocess.run(
        [sys.executable, "-B", *map(str, arguments)], cwd=cwd, text=True, capture_output=True,
        env={**os.environ, "PYTHONPATH": str(PACKAGE), **environment}, timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture
def without_module(monkeypatch):
    """As in a checkout where only the executable is built."""
    from gyroflux import library

    monkeypatch.setattr(library, "module", lambda: None)


@pytest.fixture(scope="session")
def time_run(tmp_path_factory):
    """Two cases and an orbit that does not exist, in a folder whose name a shell would mangle."""
    import gyroflux

    folder = tmp_path_factory.mktemp("runs") / "it's a; rün"
    gyroflux.run({
        "orbits": {"sigma": 0.9, "r": [6, 1]}, "modes": {"m": [1, 2]}, "solver": COARSE,
        "output": {"directory": folder, "snapshot_every": 140},
    })
    return gyroflux.Run(folder)


@pytest.fixture
def copied_run(time_run, tmp_path):
    return shutil.copytree(time_run.folder, tmp_path / "copy")


@pytest.fixture(scope="session")
def inclined():
    """An interpolant that reaches the circles and the equator."""
    import gyroflux

    return gyroflux.interpolate_flux(a=0.7, p=(24, 30), e=(0, 0.1), cos_inclination=(0.8, 1),
                                     tolerance=0.02)
