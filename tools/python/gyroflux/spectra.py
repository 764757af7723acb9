"""The strain of single orbits, as the amplitudes H of spherical modes (l, m, k, n) with m >= 0.

The mirror (l, -m, -k, -n) of each has the amplitude (-1)^(l + k) H*, and is not listed.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import library
from .chebyshev import Array
from .commands import flux
from .errors import GyrofluxError
from .harmonics import largest_harmonics
from .progress import Progress
from .virtual import LARGEST_P, VIRTUAL_ELEMENTS, records

Complex = NDArray[np.complex128]
Keys = NDArray[np.int64]

STRAIN_MODE = np.dtype([("l", "i4"), ("m", "i4"), ("k", "i4"), ("n", "i4"), ("amplitude", "c16")])
# A key holds m, k, n and l, each in so many bits and with an offset. Keys sort in that order.
BITS = (11, 12, 22, 10)
CIRCLE_TOLERANCE, HIGHEST_CIRCLE_M = 1e-12, 500


def packed(*indices: Any) -> Keys:
    keys: Any = np.int64(0)
    for values, bits in zip(indices, BITS):
        keys = (keys << bits) + (np.asarray(values, dtype=np.int64) + (1 << bits - 1))
    return np.asarray(keys)


def unpacked(keys: Keys) -> list[Keys]:
    return [(keys >> sum(BITS[place + 1:]) & (1 << bits) - 1) - (1 << bits - 1)
            for place, bits in enumerate(BITS)]


@dataclass(frozen=True, eq=False)
class Spectrum:
    """`size` bounds |h| in any direction, and `error` the part of it that is wrong or left out."""

    keys: Keys
    amplitudes: Complex
    size: float
    error: float

    @property
    def typical(self) -> float:
        """The root mean square of |h|, over directions and times."""
        return float(np.linalg.norm(self.amplitudes) / np.sqrt(2 * np.pi))


def circle_spectrum(body: Mapping[str, Any], x: float, tolerance: float) -> Spectrum:
    keys, amplitudes, sizes, error = [], [], [], 0.0
    for first in range(1, HIGHEST_CIRCLE_M, 4):
        rows = flux(**body, x=x, m=range(first, first + 4), method="frequency", by="lm",
                    tolerance=CIRCLE_TOLERANCE, progress=False, check=False)
        own = rows["h_re"] + 1j * rows["h_im"]
        if np.isnan(own).any():
            raise GyrofluxError(f"the circle x = {x} has no waves: {rows['message'][-1]}")
        keys.append(packed(rows["m"], 0, 0, rows["l"]))
        amplitudes.append(own)
        pairs = (rows["m"] - first) // 2
        sizes += np.bincount(pairs, largest_harmonics(rows["l"]) * abs(own)).tolist()
        # The multipoles that are not listed have under a hundredth of the tolerance on the flux.
        error = 2 * np.sqrt(CIRCLE_TOLERANCE / 100) * sum(sizes)
        ratio = (sizes[-1] / sizes[-2]) ** 0.8
        rest = 2 * sizes[-1] * ratio / (1 - ratio) if ratio < 1 else np.inf
        if first > 1 and rest <= tolerance * sum(sizes) / 10:
            break
    return Spectrum(np.concatenate(keys), np.concatenate(amplitudes), sum(sizes), error + rest)


def bound_spectrum(solved: tuple[bytes, float, float], factor: float, is_mirror: bool) -> Spectrum:
    """Each mode keeps its name along an inspiral: through the pole, and through omega = 0."""
    listed, size, error = solved
    modes = np.frombuffer(listed, STRAIN_MODE)
    l, m, k, n = (modes[name] for name in "lmkn")  # noqa: E741
    amplitudes = factor * modes["amplitude"]
    if is_mirror:
        k, n, amplitudes = -k - 2 * m, -n, amplitudes.conj()
    swaps = (m == 0) & ((k < 0) | (k == 0) & (n < 0))
    return Spectrum(packed(m, np.where(swaps, -k, k), np.where(swaps, -n, n), l),
                    np.where(swaps, (1 - 2 * ((l + k) & 1)) * amplitudes.conj(), amplitudes),
                    factor * size, factor * error)


def spectra_of(
    body: Mapping[str, Any], orbits: Mapping[str, Array], tolerance: float, threads: int,
    progress: Progress,
) -> list[Spectrum]:
    """`orbits` has the columns of an inspiral. The tolerance is relative to each size."""
    if "p" not in orbits:
        return [circle_spectrum(body, omega ** (2 / 3), tolerance) for omega in orbits["omega"]]
    is_virtual = VIRTUAL_ELEMENTS[0] in orbits
    p, e, tilt = ([orbits[name] for name in VIRTUAL_ELEMENTS] if is_virtual
                  else [orbits["p"], orbits["e"], np.ones_like(orbits["p"])])
    # As in virtual.py: H goes as 1 / p, and so becomes exp(-z) [(1 + z) H + sigma dH/dsigma].
    z, within = np.log(orbits["p"] / p), np.minimum(p, LARGEST_P)
    factors = np.exp(-z) * (1 + z) * within / p
    spins = (0, body["sigma"] / (1 + z)) if is_virtual else (body["sigma"], 0)
    wanted = records(np.where(tilt < 0, -1, 1) * body["a"], within, np.where(e < 1e-12, 0, e),
                     np.minimum(abs(tilt), 1), *spins)
    try:
        found = library.call("strain_spectra", wanted, tolerance, int(threads), progress.update,
                             work="the amplitudes of this inspiral")
    finally:
        progress.clear()
    return [bound_spectrum(found.pop(0), factor, own < 0) for factor, own in zip(factors, tilt)]
