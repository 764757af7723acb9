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
from .virtual import VIRTUAL_ELEMENTS, mirror_signs, records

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
            raise GyrofluxError(f"the circle x = {x} has no waves: {rows[np.isnan(own)][0]['message']}")
        keys.append(packed(rows["m"], 0, 0, rows["l"]))
        amplitudes.append(own)
        sizes += np.bincount((rows["m"] - first) // 2, largest_harmonics(rows["l"]) * abs(own)).tolist()
        # The multipoles that are not listed have less than a hundredth of the tolerance on the flux.
        error = 2 * np.sqrt(CIRCLE_TOLERANCE / 100) * sum(sizes)
        ratio = (sizes[-1] / sizes[-2]) ** 0.8
        rest = 2 * sizes[-1] * ratio / (1 - ratio) if ratio < 1 else np.inf
        if first > 1 and rest <= tolerance * sum(sizes) / 10:
            break
    return Spectrum(np.concatenate(keys), np.concatenate(amplitudes), sum(sizes), error + rest)


def bound_spectrum(modes: Any, size: float, error: float, is_mirrored: bool) -> Spectrum:
    """Each mode keeps its name along an inspiral: through the pole, and through omega = 0."""
    l, m, k, n, amplitudes = (modes[name] for name in STRAIN_MODE.names or ())  # noqa: E741
    if is_mirrored:
        k, n, amplitudes = -k - 2 * m, -n, amplitudes.conj()
    swaps = (m == 0) & ((k < 0) | (k == 0) & (n < 0))
    return Spectrum(packed(m, np.where(swaps, -k, k), np.where(swaps, -n, n), l),
                    np.where(swaps, (1 - 2 * ((l + k) & 1)) * amplitudes.conj(), amplitudes),
                    size, error)


def spectra_of(
    body: Mapping[str, Any], orbits: Mapping[str, Array], tolerance: float, threads: int,
    progress: Progress,
) -> list[Spectrum]:
    """`orbits` has the columns of an inspiral. The tolerance is relative to each size."""
    if "p" not in orbits:
        return [circle_spectrum(body, omega ** (2 / 3), tolerance) for omega in orbits["omega"]]
    if VIRTUAL_ELEMENTS[0] in orbits:
        elements, spins = np.array([orbits[name] for name in VIRTUAL_ELEMENTS]), (0, body["sigma"])
    else:
        elements = np.array([orbits["p"], orbits["e"], np.ones_like(orbits["p"])])
        spins = (body["sigma"], 0)
    signs = mirror_signs(elements)
    p, e, tilt = signs * elements
    wanted = records(body["a"] * signs[2], p, np.where(e < 1e-12, 0, e), np.minimum(tilt, 1))
    try:
        found = library.call("strain_spectra", wanted, *spins, tolerance, int(threads),
                             progress.update, work="the amplitudes of this inspiral")
    finally:
        progress.clear()
    spectra = []
    for sign in signs[2]:
        modes, size, error = found.pop(0)
        spectra.append(bound_spectrum(np.frombuffer(modes, STRAIN_MODE), size, error, sign < 0))
    return spectra
