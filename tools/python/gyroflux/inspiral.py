"""The adiabatic inspiral that a flux interpolant drives. doc/inspirals.md has the equations."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from . import chebyshev
from .chebyshev import Array
from .drift import BoundDrift, CircleDrift, Drift, followed
from .errors import InputError
from .interpolant import FluxInterpolant
from .interpolation import number
from .points import pointwise
from .regions import Circles, place_in, real_array

SAMPLES = 501


@dataclass(frozen=True, eq=False)
class Inspiral:
    """Samples of an inspiral. `adiabatic_inspiral` makes one.

    Attributes:
        t: The time, in units of the hole's mass.
        phase: The integral of `omega`, in radians. A wave of azimuthal number m has m times it.
        phase_error: Bounds the numerical error of `phase` at each time.
        omega: The mean angular speed.
        x: `omega` to the power 2/3.
        p: The semilatus rectum; None on circles.
        e: The eccentricity; None on circles.
        radial_phase: The integral of the radial frequency; None on circles.
    """

    t: Array
    phase: Array
    phase_error: Array
    omega: Array
    x: Array
    p: Array | None
    e: Array | None
    radial_phase: Array | None
    _nodes: Mapping[str, Array] = field(repr=False)

    def at(self, t: ArrayLike) -> "Inspiral":
        """The same inspiral at other times. A time outside it raises InputError."""
        times, end = real_array("t", t), self._nodes["t"][-1]
        if not np.all((times >= 0) & (times <= end * (1 + 1e-13))):
            raise InputError(f"t must be from 0 to {end:.10g}, where the inspiral ends")
        series = chebyshev.fit(self._nodes["t"])
        place, step = np.zeros_like(times), 0.5
        while step > 1e-16:
            place = place + np.where(chebyshev.evaluate(series, [place]) < times, step, -step)
            step /= 2
        return sampled(self._nodes, place, times)


@dataclass(frozen=True, eq=False)
class Dephasing:
    """The orbital phase by which one inspiral leads another, and a bound on its error."""

    t: Array
    phase: Array
    error: Array


def sampled(nodes: Mapping[str, Array], place: Array, times: Array | None = None) -> Inspiral:
    found = {name: chebyshev.evaluate(chebyshev.fit(values), [place])
             for name, values in nodes.items()}
    error = np.interp(place, chebyshev.nodes(len(nodes["t"]) - 1), nodes["phase_error"])
    if times is None:
        times = np.clip(found["t"], 0, nodes["t"][-1])
    e = np.maximum(found["e"], 0) if "e" in found else None
    return Inspiral(times, found["phase"], error, found["omega"], found["omega"] ** (2 / 3),
                    found.get("p"), e, found.get("radial_phase"), nodes)


def drift_of(model: FluxInterpolant, start: Mapping[str, float], until: float | None) -> Drift:
    region = model.region
    if isinstance(region, Circles):
        isco = float(pointwise("isco", **model.body, check=False)["x"])
        last = np.nanmin([region.x[1], isco, np.nan if until is None else until])
        if not start["x"] < last:
            raise InputError(f"x is {start['x']:.10g}, but the inspiral ends at {last:.10g}")
        return CircleDrift(model, np.log(start["x"]), np.log(last))
    if until is not None and not until < start["p"]:
        raise InputError(f"p is {start['p']:.10g}, but the inspiral ends at {until:.10g}")
    least = region.gaps(np.linspace(*region.e, 33))[0].min()
    return BoundDrift(model, np.log(start["p"] - region.separatrix(start["e"])), np.log(least),
                      region, start["e"], until or 0)


def adiabatic_inspiral(
    model: FluxInterpolant, *, mass_ratio: float, x: float | None = None, p: float | None = None,
    e: float | None = None, until: float | None = None,
) -> Inspiral:
    """The inspiral from x, or from p and e, of the model's body.

    It ends at the ISCO, at the edge of the model, or where x or p reaches `until`.
    """
    if not isinstance(model, FluxInterpolant):
        raise InputError("the model must be what interpolate_flux returns")
    if not 0 < number("mass_ratio", mass_ratio) <= 0.25:
        raise InputError(f"mass_ratio is {mass_ratio}, but must be above 0 and at most 0.25")
    start = {name: number(name, value)
             for name, value in place_in(model.region, x=x, p=p, e=e).items()}
    drift = drift_of(model, start, None if until is None else number("until", until))
    solution, error = followed(drift)
    nodes = {name: values / mass_ratio if name == "t" or "phase" in name else values
             for name, values in {**solution, "phase_error": error}.items()}
    return sampled(nodes, np.linspace(-1, 1, SAMPLES))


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
