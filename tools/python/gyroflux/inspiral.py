"""The adiabatic inspiral of a body on any orbit. doc/inspirals.md has the equations."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import EllipsisType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .chebyshev import Array
from .amplitudes import Amplitudes
from .drift import FREQUENCIES, Leg, Stage, followed
from .errors import CasesFailed, InputError
from .history import History
from .interpolant import FluxInterpolant
from .interpolation import interpolate_flux
from .library import check_threads
from .model_drifts import CircleDrift, EquatorialDrift, InclinedDrift
from .points import pointwise
from .regions import EDGE, Circles, InclinedOrbits, number, place_in, real_array
from .rows import Rows, matches
from .tube import own_stages
from .virtual import ELEMENTS, VirtualBody

SAMPLES = 501
TIGHTEST_TOLERANCE = 1e-9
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


@dataclass(frozen=True)
class Course:
    """Which way an inspiral is followed, and how far."""

    is_backward: bool
    until: float | None
    duration: float  # for a mass ratio of one

    def check_until(self, name: str, start: float, last: float | None) -> None:
        rises = (name == "x") != self.is_backward
        if last is not None and not (start < last if rises else start > last):
            way = "followed backward " * self.is_backward
            raise InputError(f"{name} is {start:.10g}, but the inspiral {way}ends at {last:.10g}")


def isco_of(body: Mapping[str, Any]) -> float:
    return float(pointwise("isco", **body, check=False)["x"])


def driven(
    model: FluxInterpolant, given: Mapping[str, Any], course: Course
) -> tuple[list[Stage], str]:
    """The stages under an interpolant, and why they end."""
    region = model.region
    start = {name: np.array(number(name, value))
             for name, value in place_in(region, **given).items()}
    if isinstance(region, Circles):
        ends = ({"until": course.until, "edge_of_x": region.x[0]} if course.is_backward else
                {"until": course.until, "isco": isco_of(model.body), "edge_of_x": region.x[1]})
        known = {name: x for name, x in ends.items() if x is not None and not np.isnan(x)}
        last = (max if course.is_backward else min)(known.values())
        course.check_until("x", float(start["x"]), last)
        reason = next(name for name, x in known.items() if abs(x - last) <= EDGE * last)
        stages, margin = followed(CircleDrift(model), Leg(float(np.log(start["x"])), np.log(last)),
                                  course.duration)
        return stages, margin or reason
    course.check_until("p", float(start["p"]), course.until)
    kind = InclinedDrift if isinstance(region, InclinedOrbits) else EquatorialDrift
    drift = kind(model, region, course.until, course.is_backward)
    stages, margin = followed(drift, drift.way_from(start), course.duration)
    return stages, margin or "edge_of_p"


def circles_along(
    body: Mapping[str, Any], x: float, course: Course, **settings: Any
) -> FluxInterpolant:
    """The circles are all the way that there is."""
    pointwise("orbit", **body, x=x)
    # By the quadrupole formula x^-4 falls at 256/5. In a weak field, three times that is a bound.
    fall = 3 * 256 / 5 * course.duration
    if course.is_backward:
        last = (x**-4 + fall) ** -0.25 / 1.5 if course.until is None else course.until
    else:
        last = float(np.fmin(np.nan if course.until is None else course.until, isco_of(body)))
        if np.isnan(last):
            raise InputError("this body has no ISCO, so give the last x as `until`")
        if x**-4 - fall > (last / 3) ** -4:
            last = 1.01 * (x**-4 - fall) ** -0.25
    course.check_until("x", x, last)
    return interpolate_flux(x=(min(x, last), max(x, last)), **body, **settings)


def along_own_way(
    body: dict[str, Any], given: Mapping[str, Any], course: Course, tolerance: float,
    **settings: Any,
) -> tuple[list[Stage], str]:
    """A negative cosine of the inclination changes the sign of the body's a, as in the rows."""
    if not TIGHTEST_TOLERANCE <= tolerance <= 0.1:
        raise InputError(f"tolerance is {tolerance}, but must be from {TIGHTEST_TOLERANCE} to 0.1")
    start = {name: number(name, default if given[name] is None else given[name])
             for name, default in zip(ELEMENTS, (None, 0, 1))}
    if start["cos_inclination"] < 0:
        body["a"], start["cos_inclination"] = -body["a"], -start["cos_inclination"]
    if body["dynamics"].upper() != "T" or body["quadrupole"] != 0:
        raise InputError("an inspiral given by p needs the dynamics T and no quadrupole; the "
                         "circles of any body are given by x")
    first = pointwise("flux", a=body["a"], **start,  # type: ignore[arg-type]
                      m=2, tolerance=0.1, check=False)
    if np.isnan(first["flux_infinity"]):
        raise InputError(f"the inspiral cannot start there: {first['message']}")
    course.check_until("p", start["p"], course.until)
    return own_stages(VirtualBody(body["a"], body["sigma"]), np.array(list(start.values())),
                      course.until, course.duration, course.is_backward, tolerance, **settings)


def computed(
    body: dict[str, Any], given: Mapping[str, Any], course: Course, tolerance: float | None,
    threads: int, progress: bool | None, check: bool,
) -> tuple[list[Stage], str]:
    """The stages with no interpolant, and why they end."""
    names = {name for name, value in given.items() if value is not None}
    if names != {"x"} and ("p" not in names or "x" in names):
        raise InputError("give x, or p with any e and cos_inclination")
    if course.is_backward and course.until is None and course.duration == np.inf:
        raise InputError("an inspiral has no beginning, so give `until` or `duration`")
    tolerance = 1e-6 if tolerance is None else number("tolerance", tolerance)
    settings: dict[str, Any] = {"tolerance": tolerance, "threads": threads, "progress": progress}
    if names == {"x"}:
        model = circles_along(body, number("x", given["x"]), course, **settings, check=check)
        return driven(model, given, course)
    stages, reason = along_own_way(body, given, course, **settings)
    if check and not (error := max((own.drift.error for own in stages), default=0)) <= tolerance:
        raise CasesFailed(f"the fluxes of this inspiral can only be found to {error:.1e}, above "
                          f"the tolerance of {tolerance:g}; ask for less", Rows({}))
    return stages, reason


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


def positive(name: str, value: Any) -> float:
    if not number(name, value) > 0:
        raise InputError(f"{name} is {value!r}, but must be positive")
    return float(value)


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
