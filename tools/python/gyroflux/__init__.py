"""Reads the folders that gyroflux writes, and calls its executable. The physics is all in there."""

from .commands import energetics, flux, isco, orbit, run, trajectory
from .errors import (
    CasesFailed,
    ExecutableNotFound,
    FormatError,
    GyrofluxError,
    IncompleteResults,
    InputError,
    Interrupted,
    NewerFormatError,
)
from .field_files import Case, Snapshot, Waveform, read_snapshot, read_waveform
from .passages import Multipole, multipoles, waveform, worldline
from .rows import Rows
from .run_folder import Run
from .version import __version__ as __version__  # noqa: F401

__all__ = [
    "Case",
    "CasesFailed",
    "ExecutableNotFound",
    "FormatError",
    "GyrofluxError",
    "IncompleteResults",
    "InputError",
    "Interrupted",
    "Multipole",
    "NewerFormatError",
    "Rows",
    "Run",
    "Snapshot",
    "Waveform",
    "energetics",
    "flux",
    "isco",
    "multipoles",
    "orbit",
    "read_snapshot",
    "read_waveform",
    "run",
    "trajectory",
    "waveform",
    "worldline",
]
