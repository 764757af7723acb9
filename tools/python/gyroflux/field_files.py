"""Waveforms and snapshots of time-domain cases."""

from dataclasses import MISSING, dataclass, fields
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .hdf5 import array, attribute, open_file


@dataclass(frozen=True)
class Case:
    """The orbit, the mode and the grid that a file belongs to."""

    dynamics: str
    a: float
    sigma: float
    r: float
    x: float
    omega: float
    m: int
    ny: int
    ntheta: int
    order: int
    scri: float
    p: float | None = None  # these three only for an orbit given by p, whose r is NaN
    e: float | None = None
    omega_r: float | None = None
    quadrupole: float = 0.0
    path: str = "orbit"
    inner_rows: int = 0  # of the ny, those inside the horizon


@dataclass(frozen=True, eq=False)
class Waveform:
    """The multipoles at scri, samples x multipoles. `strain` holds once the signal has settled.

    `final` is whether it belongs to its case's result, and not to a grid on the way there. A file
    of release 1.0 does not say, and then it is None unless a Run has read it. If a fit ended the
    run, the samples blend into the fitted wave, and from u = `settled_from` on they are that wave.
    """

    case: Case
    u: NDArray[np.float64]
    l: NDArray[np.int32]  # noqa: E741
    psi4: NDArray[np.complex128]
    strain: NDArray[np.complex128]
    final: bool | None = None
    settled_from: float | None = None

    def column(self, degree: int) -> int:
        """Where the multipole l = degree is: waveform.strain[:, waveform.column(3)]."""
        if degree not in self.l:
            raise InputError(f"there is no l = {degree}, only {self.l[0]} to {self.l[-1]}")
        return int(np.flatnonzero(self.l == degree)[0])


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The field and its time derivative at the time tau, ny x ntheta.

    `final` is whether its grid gave the case's result. Only a Run knows that.
    """

    case: Case
    tau: float
    y: NDArray[np.float64]
    theta: NDArray[np.float64]
    psi: NDArray[np.complex128]
    pi: NDArray[np.complex128]
    final: bool | None = None


def case_of(file: Any) -> Case:
    names = [each.name for each in fields(Case)
             if each.default is MISSING or each.name in file.attrs]
    return Case(**{name: attribute(file, name) for name in names})


def final_mark(file: Any) -> bool | None:
    return bool(attribute(file, "final")) if "final" in file.attrs else None


def read_final_mark(path: Path) -> bool | None:
    with open_file(path, "waveform") as file:
        return final_mark(file)


def read_case(path: Path, kind: str) -> Case:
    with open_file(path, kind) as file:
        return case_of(file)


def read_waveform(path: str | PathLike[str]) -> Waveform:
    with open_file(Path(path), "waveform") as file:
        data = {name: array(file[name]) for name in ("u", "l", "psi4", "strain")}
        settled = attribute(file, "settled_from") if "settled_from" in file.attrs else None
        return Waveform(case_of(file), final=final_mark(file), settled_from=settled, **data)


def read_snapshot(path: str | PathLike[str]) -> Snapshot:
    with open_file(Path(path), "snapshot") as file:
        data = {name: array(file[name]) for name in ("y", "theta", "psi", "pi")}
        return Snapshot(case_of(file), attribute(file, "tau"), final=None, **data)
