"""From the start of an inspiral to its stages: which drift it follows, and how far."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .drift import Leg, Stage, followed
from .errors import CasesFailed, InputError
from .interpolant import FluxInterpolant
from .interpolation import interpolate_flux
from .model_drifts import CircleDrift, EquatorialDrift, InclinedDrift
from .points import pointwise
from .regions import EDGE, Circles, InclinedOrbits, number, place_in
from .rows import Rows
from .tube import own_stages
from .virtual import ELEMENTS, VirtualBody

TIGHTEST_TOLERANCE = 1e-9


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
    if (first := pointwise("orbit", **body, x=x, check=False))["status"] != "ok":
        raise InputError(f"the inspiral cannot start there: {first['message']}")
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
