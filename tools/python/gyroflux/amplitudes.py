"""The amplitudes of an inspiral's modes, as Chebyshev series along its legs.

They are computed when a signal first needs them, and then serve every observer.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import chebyshev
from .chebyshev import Array
from .harmonics import largest_harmonics, spin_harmonics
from .history import History
from .progress import Progress
from .regions import Interval, from_unit
from .spectra import BITS, Complex, Keys, Spectrum, packed, spectra_of, unpacked

# Of the tolerance: for the single orbits, the ends of the series, and the terms that are dropped.
ORBIT_SHARE, TAIL_SHARE, DROPPED_SHARE = 0.16, 0.16, 0.08
FIRST_DEGREE, HIGHEST_DEGREE = 3, 48


def terms_that_matter(sizes: Array, allowed: float) -> tuple[NDArray[np.bool_], float]:
    """Of series along the last axis, which are cut short where least is lost; and that loss."""
    rest = np.cumsum(sizes[:, ::-1], axis=1)[:, ::-1]
    # The ends are ranked in steps of 9%.
    ranks = np.clip(8 * np.log2(rest / allowed + 1e-30) + 400, 0, 401).astype(np.int16)
    lost = np.cumsum(np.bincount(ranks.ravel(), sizes.ravel()))
    first_kept = int(np.searchsorted(lost, allowed, "right"))
    return ranks >= first_kept, float(lost[first_kept - 1]) if first_kept > 0 else 0.0


@dataclass(frozen=True, eq=False)
class Piece:
    """The modes on a stretch of one leg. Its own variable u runs from -1 to 1 over `places`."""

    leg: int
    places: Interval
    tolerance: float
    keys: Keys
    # For each order of the series: the modes that have that term, and its coefficients.
    terms: list[tuple[NDArray[np.int32], Complex]]
    error: float  # of h, in any direction

    def lines(self, theta: float, phi: float) -> tuple[Keys, Complex]:
        """The m, k and n of each line that one observer sees, mirrors too, and its series."""
        m, k, n, l = unpacked(self.keys)  # noqa: E741
        is_first = np.diff(self.keys >> BITS[-1], prepend=-1) > 0
        line_of, count = np.cumsum(is_first) - 1, int(is_first.sum())
        direct = spin_harmonics(l, m, theta, phi)
        mirror = spin_harmonics(l, -m, theta, phi) * (1 - 2 * ((l + k) & 1))
        series = np.zeros((2, count, len(self.terms)), dtype=complex)
        for order, (modes, values) in enumerate(self.terms):
            for side, seen in enumerate([values * direct[modes], values.conj() * mirror[modes]]):
                series[side, :, order] = (np.bincount(line_of[modes], seen.real, count)
                                          + 1j * np.bincount(line_of[modes], seen.imag, count))
        indices = np.array([m, k, n])[:, is_first]
        indices = np.hstack([indices, -indices])
        ranking = np.argsort(packed(*indices))
        return indices[:, ranking].T, series.reshape(2 * count, -1)[ranking]


def series_of(spectra: list[Spectrum]) -> tuple[Keys, Complex]:
    """A mode that an orbit does not list is zero there, within that orbit's error."""
    keys = spectra[0].keys
    for spectrum in spectra[1:]:
        keys = np.union1d(keys, spectrum.keys)
    values = np.zeros((len(keys), len(spectra)), dtype=complex)
    for node, spectrum in enumerate(spectra):
        values[np.searchsorted(keys, spectrum.keys), node] = spectrum.amplitudes
    for start in range(0, len(keys), 4096):
        values[start:start + 4096] = values[start:start + 4096] @ chebyshev.transform(
            len(spectra) - 1).T
    return keys, values


@dataclass(frozen=True, eq=False)
class Amplitudes:
    """An inspiral as a source of waves, with the pieces that have been computed so far."""

    history: History
    body: Mapping[str, Any]
    pieces: list[Piece] = field(default_factory=list)

    def piece(
        self, leg: int, places: Interval, tolerance: float, threads: int, progress: Progress
    ) -> Piece:
        """One that covers these places. Its error is under half the tolerance on a typical |h|."""
        for piece in self.pieces:
            if (piece.leg == leg and piece.tolerance <= tolerance
                    and piece.places[0] <= places[0] and places[1] <= piece.places[1]):
                return piece
        # A little more, so that it also serves a signal whose samples end elsewhere.
        spare = 1e-4 + (places[1] - places[0]) / 20
        places = max(places[0] - spare, -1), min(places[1] + spare, 1)
        self.pieces.append(self._computed(leg, places, tolerance, threads, progress))
        return self.pieces[-1]

    def _computed(
        self, leg: int, places: Interval, tolerance: float, threads: int, progress: Progress
    ) -> Piece:
        def solved(at: Array, accuracy: float) -> list[Spectrum]:
            progress.begin(f"the amplitudes of leg {leg + 1} of {len(self.history.legs)}")
            orbits = self.history.on_leg(leg, from_unit(at, *places), self.history.nodes[leg])
            return spectra_of(self.body, orbits, accuracy, threads, progress)

        ends = solved(np.array([-1.0, 1.0]), 0.03)
        allowed = tolerance * min(spectrum.typical for spectrum in ends)
        accuracy = ORBIT_SHARE * allowed / chebyshev.lebesgue_constant(12) / max(
            spectrum.size for spectrum in ends)
        spectra = solved(chebyshev.nodes(degree := FIRST_DEGREE), accuracy)
        while True:
            keys, series = series_of(spectra)
            sizes: Array = np.abs(series)
            sizes *= largest_harmonics(unpacked(keys)[-1])[:, None]
            tail = 2 * chebyshev.tail(sizes.sum(axis=0), 0)
            noise = chebyshev.lebesgue_constant(degree) * max(own.error for own in spectra)
            if tail + noise <= (TAIL_SHARE + ORBIT_SHARE) * allowed or tail < noise / 4 or (
                    degree == HIGHEST_DEGREE):
                break
            del series, sizes
            degree *= 2
            added = solved(chebyshev.nodes(degree)[1::2], accuracy)
            spectra = [*(own for pair in zip(spectra, added) for own in pair), spectra[-1]]
        del spectra
        is_kept, dropped = terms_that_matter(sizes, DROPPED_SHARE * allowed)
        keys, series, is_kept = (values[is_kept[:, 0]] for values in (keys, series, is_kept))
        terms = [(np.flatnonzero(own).astype(np.int32), series[own, order])
                 for order, own in enumerate(is_kept.T) if own.any()]
        return Piece(leg, places, tolerance, keys, terms, tail + noise + dropped)
