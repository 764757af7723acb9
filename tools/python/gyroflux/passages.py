"""Waveforms of paths that do not repeat. doc/waveforms.md describes the paths and the columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import comb
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .commands import waveform as waveform, worldline as worldline  # noqa: F401
from .errors import InputError
from .rows import Rows

Path = Literal["encounter", "inspiral", "free", "file"]


@dataclass(frozen=True, eq=False)
class Multipole:
    """r psi4 and r h of one l and signed m, per unit of the body's mass. `row` names its path."""

    l: int  # noqa: E741
    m: int
    u: NDArray[np.float64]
    psi4: NDArray[np.complex128]
    strain: NDArray[np.complex128]
    row: Mapping[str, Any]
    known_frequency: NDArray[np.float64] | None = field(default=None, repr=False)

    @property
    def frequency(self) -> NDArray[np.float64]:
        """The omega of h ~ exp(-i omega u), at each sample.

        From rows without the column `frequency` it is the slope of the phase, and samples that are
        too far apart for that are refused.
        """
        if self.known_frequency is not None:
            return self.known_frequency
        # h'' = -2 psi4. At two samples a period, the second difference is down to 0.4 of that.
        slopes = np.diff(self.strain) / np.diff(self.u)
        bends = 2 * np.diff(slopes) / (self.u[2:] - self.u[:-2])
        if len(bends) > 0 and abs(bends).max() < 0.6 * 2 * abs(self.psi4[1:-1]).max():
            raise InputError("the samples are too far apart to give a frequency; keep the column "
                             "`frequency` of the rows, or use a smaller sample_every")
        phase = np.unwrap(np.angle(self.strain))
        return np.asarray(-np.gradient(phase, self.u, edge_order=2))


def frequency_of_dense(strain: NDArray[np.complex128], spacing: float) -> NDArray[np.float64]:
    """-Im(h' / h) by centred differences of order 12, for samples that resolve the wave."""
    half = 6
    weights = [(-1)**(k + 1) * comb(2 * half, half + k) / (k * comb(2 * half, half))
               for k in range(1, half + 1)]
    slope = sum(weight * (np.roll(strain, -k) - np.roll(strain, k))
                for k, weight in enumerate(weights, 1)) / spacing
    with np.errstate(invalid="ignore", divide="ignore"):
        frequency: NDArray[np.float64] = -np.imag(slope / strain)
    frequency[:half] = frequency[-half:] = np.nan
    return frequency


def multipoles(rows: Rows) -> list[Multipole]:
    """The rows by time, as arrays."""
    if "u" not in rows:
        raise InputError('multipoles are made from the rows with by="time"')
    rows = rows[np.isfinite(rows["u"])]
    names = [*rows.path_names(), *(name for name in ("rung", "l", "m") if name in rows)]
    return [
        Multipole(own[0]["l"], own[0]["m"], own["u"], own["psi4_re"] + 1j * own["psi4_im"],
                  own["h_re"] + 1j * own["h_im"],
                  {name: own[0][name] for name in (*names, "error_strain", "status", "message")
                   if name in own},
                  own["frequency"] if "frequency" in own else None)
        for own in rows.groups(names)
    ]
