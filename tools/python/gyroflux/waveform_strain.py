"""The strain of a time-domain waveform: its multipoles, summed for one observer and resampled."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from .chebyshev import Array
from .errors import IncompleteResults, InputError
from .harmonics import spin_harmonics
from .passages import Multipole, multipoles
from .rows import Rows
from .run_folder import Run
from .signals import Observation, Samples
from .spectra import Complex

POINTS = 10  # of the polynomial that interpolates
BLOCK = 1 << 16


def multipoles_of(source: Any) -> list[Multipole]:
    """Those of one path, in the order of |m|."""
    if isinstance(source, Run):
        if unfinished := source.rows().select(status=["pending", "failed"]):
            raise IncompleteResults(f"{source.folder} has cases with no waves yet "
                                    f"({unfinished.summary()}); its `multipoles` are the others")
        source = source.multipoles()
    elif isinstance(source, Rows):
        source = multipoles(source)
    if not (isinstance(source, Sequence) and all(isinstance(own, Multipole) for own in source)):
        raise InputError("the source must be an adiabatic inspiral, or the rows by time, the Run "
                         "or the multipoles of a waveform")
    if not source or min(len(own.u) for own in source) < 2 * POINTS:
        raise InputError(f"a waveform needs at least {2 * POINTS} samples of each multipole")
    rows = Rows.from_records([own.row for own in source])
    names = [*rows.path_names(), *["rung"] * ("rung" in rows)]
    indices = {(own.l, own.m) for own in source}
    if len(rows.groups(names)) > 1 or len(indices) < len(source):
        raise InputError("these are the waves of several paths; pick one, as with "
                         "rows.select(sigma=0.5) or run.multipoles(sigma=0.5)")
    for own in source:
        if (own.l, -own.m) not in indices:
            raise InputError(f"the multipole l = {own.l}, m = {own.m} lacks its partner with "
                             f"m = {-own.m}, and is no wave by itself")
        if np.ptp(np.diff(own.u)) > 1e-6 * np.diff(own.u).min():
            raise InputError("the samples of a waveform must be evenly spaced, with none left out")
    return sorted(source, key=lambda own: abs(own.m))


def interpolated(u: Array, values: Complex, at: Array, points: int = POINTS) -> Complex:
    """By Lagrange's polynomial through the nearest of these evenly spaced samples."""
    found = np.zeros(len(at), dtype=complex)
    for start in range(0, len(at), BLOCK):
        place = (at[start:start + BLOCK] - u[0]) * (len(u) - 1) / (u[-1] - u[0])
        first = np.clip(place.astype(int) + 1 - points // 2, 0, len(u) - points)
        offsets = place - first - np.arange(points)[:, None]
        for node in range(points):
            others = np.delete(np.arange(points), node)
            found[start:start + BLOCK] += values[first + node] * (
                np.prod(offsets[others], axis=0) / np.prod(node - others))
    return found


def continued(sizes: Sequence[float]) -> float:
    """Twice the rest of a series whose last two pairs of terms set its decay."""
    padded = [0, 0, *sizes]
    last, before = sum(padded[-2:]), sum(padded[-4:-2])
    ratio = min(last / before, 0.8) if len(sizes) >= 4 and before > 0 else 0.25
    return 2 * last * ratio / (1 - ratio)


@dataclass(frozen=True, eq=False)
class Order:
    """The multipoles of one +m and -m, which share their samples, as one observer sees them."""

    m: int
    u: Array
    strain: Complex
    psi4: Complex
    size: float
    error: float  # of the waveform itself, with the l that are not listed
    unresolved: float  # the size of the multipoles that turn too far between two samples
    peak_frequencies: Array  # for each multipole: its size, its frequency at its peak, and when

    @classmethod
    def of(cls, parts: list[Multipole], seen: Observation) -> "Order":
        u = parts[0].u
        if any(not np.array_equal(own.u, u) for own in parts):
            raise InputError("the multipoles of one m must have the same samples")
        degrees = np.array([own.l for own in parts])
        weights = spin_harmonics(degrees, [own.m for own in parts], seen.theta, seen.phi)
        strains, psi4s = np.array([[own.strain, own.psi4] for own in parts]).swapaxes(0, 1)
        peaks = abs(strains).max(axis=1)
        # h'' = -2 psi4
        speeds = np.sqrt(2 * abs(psi4s).max(axis=1) / np.maximum(peaks, 1e-300))
        # A harmonic that is left out is about as large as any, whatever the direction.
        by_l = np.bincount(degrees - degrees.min(), peaks).tolist()
        error = (parts[0].row.get("error_strain", np.nan) * peaks.max() * abs(weights).sum()
                 + continued(by_l) / 2)
        sizes = abs(weights) * peaks
        return cls(abs(parts[0].m), u, weights @ strains, weights @ psi4s, sum(by_l) / 2, error,
                   float(sizes @ (speeds * (u[1] - u[0]) > 2)),
                   np.c_[sizes, speeds, u[abs(psi4s).argmax(axis=1)]])


def highest_frequency(orders: list[Order], span: Array, wanted: Array, allowed: float) -> float:
    """Above it, the signal is within `allowed` between the two times that are wanted."""
    spacing = min(own.u[1] - own.u[0] for own in orders)
    u = np.linspace(span[0], span[1], 1 + int(np.ptp(span) / spacing))
    strain = np.sum([interpolated(own.u, own.strain, u) for own in orders], axis=0)
    psi4 = abs(np.sum([interpolated(own.u, own.psi4, u) for own in orders], axis=0))
    # A taper spreads the spectrum, so it is long unless the waves have died down at that end.
    rise = np.linspace(0, 1, len(u))
    is_quiet = psi4[-len(u) // 10:].max() < 1e-2 * psi4.max()
    strain = strain - (strain[-1] if is_quiet else strain.mean())
    for share in (rise / 0.4, rise[::-1] / (0.1 if is_quiet else 0.4)):
        strain *= np.interp(share, np.linspace(0, 1, 1 << 14), taper())
    spectrum, omega = np.fft.fft(strain), abs(2 * np.pi * np.fft.fftfreq(len(u), u[1] - u[0]))
    is_wanted = (u >= wanted[0] - spacing) & (u <= wanted[1] + spacing)
    low, high = 0.0, float(omega.max())
    while high - low > 3e-3 * high and high > omega[1]:
        middle = (low + high) / 2
        rest = abs(np.fft.ifft(spectrum * (omega > middle)))[is_wanted].max()
        low, high = (middle, high) if rest > allowed else (low, middle)
    # What the tapers hide still has the frequency of each multipole at its peak.
    sizes, speeds, times = np.vstack([own.peak_frequencies for own in orders]).T
    counts = (sizes > 10 * allowed) & (times >= wanted[0]) & (times <= wanted[1])
    return max(high, speeds[counts].max(initial=0))


def taper() -> Array:
    steps = np.cumsum(np.kaiser(1 << 14, 13))
    return np.asarray(steps / steps[-1])


def waveform_samples(parts: list[Multipole], seen: Observation) -> Samples:
    orders = [Order.of(list(own), seen) for _, own in groupby(parts, lambda own: abs(own.m))]
    span = np.array([max(own.u[0] for own in orders), min(own.u[-1] for own in orders)])
    seconds = seen.times(*span)
    times = seconds / seen.unit
    strain, rougher = (np.sum([interpolated(own.u, own.strain, times, points) for own in orders],
                              axis=0) for points in (POINTS, POINTS - 2))
    peak = max(float(abs(own.strain).max()) for own in orders)
    unresolved = sum(own.unresolved for own in orders)
    if unresolved > peak / 10:
        raise InputError("the samples of this waveform are too far apart to interpolate; use a "
                         "smaller sample_every")
    seen.check_step(highest_frequency(orders, span, times[[0, -1]], seen.tolerance * peak))
    error = sum(own.error for own in orders) + 2 * (abs(strain - rougher).max() + unresolved)
    # A list that runs from m = 0 or 1 stands for all m.
    if len(orders) >= 4 and orders[-1].m <= len(orders):
        error += continued([own.size for own in orders])
    return Samples(seconds, strain.real.copy(), -strain.imag, error, error, len(parts))
