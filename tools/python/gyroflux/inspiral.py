"""The adiabatic inspiral of a body on any orbit. doc/inspirals.md has the equations."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import EllipsisType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .amplitudes import Amplitudes
from .chebyshev import Array
from .courses import Course, computed, driven
from .drift import FREQUENCIES
from .errors import InputError
from .history import History
from .interpolant import FluxInterpolant
from .library import check_threads
from .regions import number, positive, real_array
from .rows import matches
from .virtual import ELEMENTS

SAMPLES = 501
SPINLESS_BODY = {"dynamics": "T", "a": 0.0, "sigma": 0.0, "quadrupole": 0.0}


@dataclass(frozen=True, eq=False)
class Inspiral:
    """Samples of an inspiral. `adiabatic_inspiral` makes one.

    Attributes:
        t: The time, in units of the hole's mass. It rises strictly, and is zero at the orbit
            that was given.
        phase: The integral of `omega`, in radians. A wave of azimuthal number m has m times it.
        phase_error: Bounds the numerical error of `phase` at each time.
        omega: The mean angular speed.
        x: `omega` to the power 2/3.
        p: The semilatus rectum; None on circles.
        e: The eccentricity; None on circles.
        radial_phase: The integral of the radial frequency; None on circles.
        ended: Why it stopped: "isco", "separatrix", "until", "duration", "least_energy", or at the
            edge of a range "edge_of_x", "edge_of_p", "edge_of_e" or "edge_of_cos_inclination".
        cos_inclination: The cosine of the inclination; None on circles.
        polar_phase: The integral of the polar frequency. It is None on circles, and under an
            interpolant for the equator.
        radial_phase_error: Bounds the error of `radial_phase`.
        polar_phase_error: Bounds the error of `polar_phase`.
        mass_ratio: mu / M.
        body: Its `dynamics`, `a`, `sigma` and `quadrupole`.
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
    _waves: Amplitudes = field(repr=False)
    cos_inclination: Array | None
    polar_phase: Array | None
    radial_phase_error: Array | None
    polar_phase_error: Array | None
    mass_ratio: float
    body: Mapping[str, Any]

    def at(self, t: ArrayLike) -> "Inspiral":
        """The same inspiral at other times. A time outside it raises InputError."""
        times, (first, last) = real_array("t", t), self._waves.history.span
        if not np.all((times >= first * (1 + 1e-13)) & (times <= last * (1 + 1e-13))):
            raise InputError(f"t must be from {first:.10g} to {last:.10g}, where the inspiral ends")
        return sampled(self._waves, times, self.ended, self.mass_ratio)


@dataclass(frozen=True, eq=False)
class Dephasing:
    """The orbital phase by which one inspiral leads another, and a bound on its error."""

    t: Array
    phase: Array
    error: Array


def sampled(waves: Amplitudes, times: Array, ended: str, mass_ratio: float) -> Inspiral:
    found = waves.history.at(times)
    if "e" in found:
        found["e"] = np.maximum(found["e"], 0)
        found["cos_inclination"] = np.clip(found.get("cos_inclination", np.ones_like(times)), -1, 1)
    columns: dict[str, Any] = {
        name: found.get(name)
        for name in (*ELEMENTS, *FREQUENCIES, *(f"{phase}_error" for phase in FREQUENCIES))}
    return Inspiral(t=times, omega=found["omega"], x=found["omega"] ** (2 / 3), ended=ended,
                    _waves=waves, mass_ratio=mass_ratio, body=waves.body, **columns)


def for_body(model: Any, named: Mapping[str, Any], tolerance: float | None) -> FluxInterpolant:
    """The model, if it agrees with the other arguments."""
    if not isinstance(model, FluxInterpolant):
        raise InputError("the model must be what interpolate_flux returns, or be left out")
    model = model.with_sigma(named["sigma"]) if "sigma" in named else model
    for name, value in named.items():
        if not matches(model.body[name], value):
            raise InputError(f"{name} is {value!r}, but the model has {model.body[name]!r}")
    if tolerance is not None and not model.error <= number("tolerance", tolerance):
        raise InputError(f"tolerance is {tolerance}, but the model's error is {model.error:.1e}")
    return model


def rising(times: Array) -> Array:
    """Moves each time that rounding has left no earlier than the next to the number before it."""
    times = times.copy()
    for i in reversed(range(len(times) - 1)):
        times[i] = min(times[i], np.nextafter(times[i + 1], -np.inf))
    return times


def adiabatic_inspiral(
    model: FluxInterpolant | EllipsisType = ..., *, mass_ratio: float, x: float | None = None,
    p: float | None = None, e: float | None = None, cos_inclination: float | None = None,
    until: float | None = None, duration: float | None = None, backward: bool = False,
    dynamics: str | None = None, a: float | None = None, sigma: float | None = None,
    quadrupole: float | None = None, tolerance: float | None = None, threads: int = 1,
    progress: bool | None = None, check: bool = True,
) -> Inspiral:
    """The inspiral of a body that is on the circle x, or on the orbit p, e and cos_inclination.

    With a `model`, that gives the body and its fluxes; one over inclination takes any `sigma`.
    Without one, give the body and the hole. The fluxes along the way are then computed to the
    `tolerance`, which is 1e-6 by default. If that is missed it raises CasesFailed, unless `check`
    is false.

    It ends at the ISCO, next to the separatrix, at the edge of the model, where x or p reaches
    `until`, or after the `duration` in M, and `ended` says which. With `backward` it is the
    inspiral that leads to this orbit, and its times are negative. A RuntimeWarning says if it lasts
    so long that its end is lost in the rounding of t.
    """
    if not 0 < number("mass_ratio", mass_ratio) <= 0.25:
        raise InputError(f"mass_ratio is {mass_ratio}, but must be above 0 and at most 0.25")
    check_threads(threads)
    span = np.inf if duration is None else positive("duration", duration)
    course = Course(bool(backward), None if until is None else positive("until", until),
                    span * mass_ratio)
    given = {"x": x, "p": p, "e": e, "cos_inclination": cos_inclination}
    if dynamics is not None and not isinstance(dynamics, str):
        raise InputError(f"dynamics is {dynamics!r}, but must be one name")
    named: dict[str, Any] = {"dynamics": dynamics, "a": a, "sigma": sigma, "quadrupole": quadrupole}
    named = {name: value if name == "dynamics" else number(name, value)
             for name, value in named.items() if value is not None}
    if model is ...:
        body = {**SPINLESS_BODY, **named}
        stages, reason = computed(body, given, course, tolerance, threads, progress, check)
    else:
        model = for_body(model, named, tolerance)
        body = dict(model.body)
        stages, reason = driven(model, given, course)
    if not stages or abs(stages[-1].leg.end - stages[0].leg.start) < 1e-8:
        leaves = ("the solver's range" if model is ...
                  else f"the interpolant, which covers {model.region}")
        raise InputError("the inspiral would end where it starts: the orbit is unstable, or leaves "
                         + leaves)
    with np.errstate(over="ignore", invalid="ignore"):
        history = History.of(stages, mass_ratio, span)
        if not np.isfinite(history.joints).all():
            raise InputError(f"mass_ratio is {mass_ratio}, at which t overflows")
    even = history.even_times(SAMPLES)
    path = sampled(Amplitudes(history, body), rising(even), reason, float(mass_ratio))
    if len(moved := np.flatnonzero(path.t != even)):
        name = "x" if path.p is None else "p"
        warnings.warn(
            f"the inspiral beyond {name} = {getattr(path, name)[moved[0]]:.3g} is poorly sampled: "
            f"it is lost in the rounding of t, which is {np.spacing(history.end_time):.2g} M. To "
            "resolve it, start another inspiral further in", RuntimeWarning, stacklevel=2)
    return path


def dephasing(inspiral: Inspiral, reference: Inspiral, t: ArrayLike | None = None) -> Dephasing:
    """The phase of `inspiral` less that of `reference`, at equal times while both last.

    With a reference that has sigma = 0, this is the shift that the body's spin causes.
    """
    if not isinstance(inspiral, Inspiral) or not isinstance(reference, Inspiral):
        raise InputError("dephasing takes two results of adiabatic_inspiral")
    if t is None:
        t = min(inspiral.t, reference.t, key=lambda times: np.max(abs(times), initial=0))
    first, second = inspiral.at(t), reference.at(t)
    return Dephasing(first.t, first.phase - second.phase, first.phase_error + second.phase_error)
