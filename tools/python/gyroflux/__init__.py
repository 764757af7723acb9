"""Orbits, fluxes, inspirals and waveforms of a spinning body around a black hole."""

from .commands import energetics, flux, isco, orbit, run, trajectory, waveform, worldline
from .errors import (
    CasesFailed,
    ExecutableNotFound,
    FormatError,
    GyrofluxError,
    IncompleteResults,
    InputError,
    Interrupted,
    MissingOrbits,
    NewerFormatError,
)
from .few_adapter import few_ode
from .field_files import Case, Snapshot, Waveform, read_snapshot, read_waveform
from .inspiral import Dephasing, Inspiral, adiabatic_inspiral, dephasing
from .interpolant import FluxInterpolant
from .interpolation import interpolate_flux
from .passages import Multipole, multipoles
from .points import pointwise
from .rows import Rows
from .run_folder import Run
from .signals import Polarisations, mismatch
from .strain import polarisations
from .version import __version__ as __version__  # noqa: F401

__all__ = [
    "Case",
    "CasesFailed",
    "Dephasing",
    "ExecutableNotFound",
    "FluxInterpolant",
    "FormatError",
    "GyrofluxError",
    "IncompleteResults",
    "InputError",
    "Inspiral",
    "Interrupted",
    "MissingOrbits",
    "Multipole",
    "NewerFormatError",
    "Polarisations",
    "Rows",
    "Run",
    "Snapshot",
    "Waveform",
    "adiabatic_inspiral",
    "dephasing",
    "energetics",
    "few_ode",
    "flux",
    "interpolate_flux",
    "isco",
    "mismatch",
    "multipoles",
    "orbit",
    "pointwise",
    "polarisations",
    "read_snapshot",
    "read_waveform",
    "run",
    "trajectory",
    "waveform",
    "worldline",
]
