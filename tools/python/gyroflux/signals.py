"""The two polarisations in physical units, and the mismatch between two such signals."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .chebyshev import Array
from .errors import GyrofluxError, InputError

# G M_sun / c^3 in seconds, from the IAU's nominal G M_sun, and a megaparsec in light-seconds.
SOLAR_TIME = 1.3271244e20 / 299792458.0**3
MEGAPARSEC = 648e9 / np.pi * 149597870700.0 / 299792458.0
MOST_SAMPLES = 500_000_000


@dataclass(frozen=True, eq=False)
class Polarisations:
    """What `polarisations` returns.

    Attributes:
        t: The retarded time in seconds, at steps of `dt`.
        plus: h+, along the directions in which theta and phi grow.
        cross: hx.
        error: Bounds the numerical error of h+ - i hx at any sample, relative to the largest
            |h+ - i hx| of the signal.
        error_amplitudes: The same without the error of an inspiral's phases, which is set by the
            tolerance of that inspiral and grows with time.
        modes: How many modes were summed for each sample, on average. Those of an inspiral are
            lines (m, k, n), each summed over l beforehand.
        dt: In seconds.
    """

    t: Array
    plus: Array
    cross: Array
    error: float
    error_amplitudes: float
    modes: float
    dt: float

    def to_pycbc(self) -> tuple[Any, Any]:
        """h+ and hx as PyCBC's TimeSeries."""
        try:
            from pycbc.types import TimeSeries
        except ImportError:
            raise GyrofluxError("this needs PyCBC: pip install pycbc") from None
        plus, cross = (TimeSeries(values, delta_t=self.dt, epoch=float(self.t[0]))
                       for values in (self.plus, self.cross))
        return plus, cross


@dataclass(frozen=True)
class Observation:
    """The arguments of `polarisations`. Its times are in seconds, and `unit` is M in seconds."""

    unit: float
    theta: float
    phi: float
    dt: float
    start: float | None
    duration: float | None
    tolerance: float

    def times(self, first: float, last: float, keeps_end: bool = False) -> Array:
        """Those of the samples, of a source that lasts between two times in M."""
        first, last = first * self.unit, last * self.unit
        slack = 1e-12 * max(abs(first), abs(last))
        start = first if self.start is None else self.start
        span = last - start if self.duration is None else self.duration
        if not (first - slack <= start <= last + slack and start + span <= last + slack):
            raise InputError(f"the source lasts from {first:.10g} to {last:.10g} s, so a signal "
                             f"cannot run from {start:.10g} to {start + span:.10g} s")
        if not span / self.dt < MOST_SAMPLES:
            raise InputError(f"{span:.4g} s at steps of {self.dt:g} s are more than "
                             f"{MOST_SAMPLES:,} samples; give a shorter duration")
        count = (int(max(span, 0) / self.dt * (1 + 1e-14)) + 1 if self.duration is None
                 else int(np.ceil(span / self.dt * (1 - 1e-14))))
        if keeps_end and self.start is None:
            return last + self.dt * np.arange(1.0 - count, 1)
        return start + self.dt * np.arange(float(count))

    def check_step(self, highest_omega: float) -> None:
        """Refuses a dt that would alias. The frequency is per M."""
        if self.dt * highest_omega <= np.pi * self.unit:
            return
        longest = np.pi * self.unit / highest_omega
        digit = 10 ** (np.floor(np.log10(longest)) - 2)
        offered = np.floor(0.99 * longest / digit) * digit
        raise InputError(
            f"dt = {self.dt:g} s would alias: at the tolerance {self.tolerance:g} this signal "
            f"reaches {0.5 / longest:.3g} Hz. Give dt = {offered:.3g} s or less")


@dataclass(frozen=True, eq=False)
class Samples:
    """r h / mu at the times t, with absolute errors."""

    t: Array
    plus: Array
    cross: Array
    error_amplitudes: float
    error: float
    modes: float


def mismatch(
    first: Polarisations, second: Polarisations, noise: Callable[[Array], ArrayLike] | None = None
) -> float:
    """One less the overlap of two signals, with both polarisations, at equal times and phases.

    `noise` gives a detector's power spectral density at positive frequencies in Hz, and may be
    infinite outside its band. Without it the noise is white. With it, the first and the last
    twentieth of both signals are tapered, so that their ends do not leak into the band.
    """
    if not isinstance(first, Polarisations) or not isinstance(second, Polarisations):
        raise InputError("mismatch takes two results of polarisations")
    if first.t.shape != second.t.shape or abs(first.t - second.t).max() > 1e-9 * first.dt:
        raise InputError("the signals must have the same times: give both one dt and duration")
    signals = [np.array([own.plus, own.cross]) for own in (first, second)]
    if noise is not None:
        frequencies = np.fft.rfftfreq(len(first.t), first.dt)[1:]
        density = np.broadcast_to(np.asarray(noise(frequencies), dtype=float), frequencies.shape)
        if not (np.all(density > 0) and np.isfinite(density).any()):
            raise InputError("the noise must be positive at every frequency, and finite at some")
        edge = 20 * np.minimum(rise := np.linspace(0, 1, len(first.t)), rise[::-1])
        taper = np.sin(np.pi / 2 * np.minimum(edge, 1)) ** 2
        signals = [np.fft.rfft(taper * own)[:, 1:] / np.sqrt(density) for own in signals]
    one, other = (own / np.linalg.norm(own) for own in signals)
    return float(np.linalg.norm(one - other) ** 2 / 2)
