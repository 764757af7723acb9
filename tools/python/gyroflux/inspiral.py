"""The adiabatic inspiral that a flux interpolant drives. doc/inspirals.md has the equations."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .chebyshev import Array
from .points import pointwise
from .drift import BoundDrift, CircleDrift, Drift, Leg, followed, phase_errors
from .errors import InputError
from .history import History
from .interpolant import FluxInterpolant
from .interpolation import number
from .regions import EDGE, Circles, place_in, real_array

SAMPLES = 501


@dataclass(frozen=True, eq=False)
class Inspiral:
    """Samples of an inspiral. `adiabatic_inspiral` makes one.

    Attributes:
        t: The time, in units of the hole's mass. It rises strictly.
        phase: The integral of `omega`, in radians. A wave of azimuthal number m has m times it.
        phase_error: Bounds the numerical error of `phase` at each time.
        omega: The mean angular speed.
        x: `omega` to the power 2/3.
        p: The semilatus rectum; None on circles.
        e: The eccentricity; None on circles.
        radial_phase: The integral of the radial frequency; None on circles.
        ended: Why it stopped: "isco", "until", "least_energy", or at the edge of the interpolant
            "edge_of_x", "edge_of_p" or "edge_of_e".
    """

    t: Array
    phase: Array
    phase_error: Array
    omega: Array
    x: Array
    p: Array | None
    e: Array | None
    radial_phase: Array | None
    ended: str
    _history: History = field(repr=False)

    def at(self, t: ArrayLike) -> "Inspiral":
        """The same inspiral at other times. A time outside it raises InputError."""
        times, end = real_array("t", t), self._history.duration
        if not np.all((times >= 0) & (times <= end * (1 + 1e-13))):
            raise InputError(f"t must be from 0 to {end:.10g}, where the inspiral ends")
        return sampled(self._history, times, self.ended)


@dataclass(frozen=True, eq=False)
class Dephasing:
    """The orbital phase by which one inspiral leads another, and a bound on its error."""

    t: Array
    phase: Array
    error: Array


def sampled(history: History, times: Array, ended: str) -> Inspiral:
    found = history.at(times)
    e = np.maximum(found["e"], 0) if "e" in found else None
    return Inspiral(times, found["phase"], found["phase_error"], found["omega"],
                    found["omega"] ** (2 / 3), found.get("p"), e, found.get("radial_phase"), ended,
                    history)


def planned(
    model: FluxInterpolant, start: Mapping[str, float], until: float | None
) -> tuple[Drift, Leg, str]:
    """The drift, the furthest that it may go, and why it would end there."""
    region = model.region
    if isinstance(region, Circles):
        isco = float(pointwise("isco", **model.body, check=False)["x"])
        ends = {"until": until, "isco": isco, "edge_of_x": region.x[1]}
        known = {name: x for name, x in ends.items() if x is not None and not np.isnan(x)}
        last = min(known.values())
        if not start["x"] < last:
            raise InputError(f"x is {start['x']:.10g}, but the inspiral ends at {last:.10g}")
        reason = next(name for name, x in known.items() if x <= last * (1 + EDGE))
        return CircleDrift(model), Leg(np.log(start["x"]), np.log(last)), reason
    if until is not None and not until < start["p"]:
        raise InputError(f"p is {start['p']:.10g}, but the inspiral ends at {until:.10g}")
    e = float(np.clip(start["e"], *region.e))
    gap = start["p"] - region.separatrix(e)
    least = min(gap, region.gaps(np.linspace(*region.e, 33))[0].min())
    return BoundDrift(model, region, until or 0), Leg(np.log(gap), np.log(least), e), "edge_of_p"


def rising(times: Array) -> Array:
    """Moves each time that rounding has left no earlier than the next to the number before it."""
    times = times.copy()
    for i in reversed(range(len(times) - 1)):
        times[i] = min(times[i], np.nextafter(times[i + 1], 0))
    return times


def adiabatic_inspiral(
    model: FluxInterpolant, *, mass_ratio: float, x: float | None = None, p: float | None = None,
    e: float | None = None, until: float | None = None,
) -> Inspiral:
    """The inspiral from x, or from p and e, of the model's body.

    It ends at the ISCO, at the edge of the model, or where x or p reaches `until`, and `ended` says
    which. A RuntimeWarning says if it lasts so long that its end is lost in the rounding of t.
    """
    if not isinstance(model, FluxInterpolant):
        raise InputError("the model must be what interpolate_flux returns")
    if not 0 < number("mass_ratio", mass_ratio) <= 0.25:
        raise InputError(f"mass_ratio is {mass_ratio}, but must be above 0 and at most 0.25")
    start = {name: number(name, value)
             for name, value in place_in(model.region, x=x, p=p, e=e).items()}
    drift, way, reason = planned(model, start, None if until is None else number("until", until))
    legs, solutions, margin = followed(drift, way)
    if not legs or abs(legs[-1].end - way.start) < 1e-8:
        raise InputError("the inspiral would end where it starts: the orbit is unstable, or leaves "
                         f"the interpolant, which covers {model.region}")
    with np.errstate(over="ignore", invalid="ignore"):
        history = History.of(legs, solutions, phase_errors(drift, legs, solutions), mass_ratio)
    if not np.isfinite(history.duration):
        raise InputError(f"mass_ratio is {mass_ratio}, at which t overflows")
    even = history.even_times(SAMPLES)
    path = sampled(history, rising(even), margin or reason)
    if len(moved := np.flatnonzero(path.t != even)):
        name = model.region.names[0]
        warnings.warn(
            f"the inspiral beyond {name} = {getattr(path, name)[moved[0]]:.3g} is poorly sampled: "
            f"it is lost in the rounding of t, which is {np.spacing(history.duration):.2g} M. To "
            "resolve it, start another inspiral further in", RuntimeWarning, stacklevel=2)
    return path


def dephasing(inspiral: Inspiral, reference: Inspiral, t: ArrayLike | None = None) -> Dephasing:
    """The phase of `inspiral` less that of `reference`, at equal times while both last.

    With a reference that has sigma = 0, this is the shift that the body's spin causes.
    """
    if not isinstance(inspiral, Inspiral) or not isinstance(reference, Inspiral):
        raise InputError("dephasing takes two results of adiabatic_inspiral")
    if t is None:
        t = min(inspiral.t, reference.t, key=lambda times: np.max(times, initial=0))
    first, second = inspiral.at(t), reference.at(t)
    return Dephasing(first.t, first.phase - second.phase, first.phase_error + second.phase_error)
