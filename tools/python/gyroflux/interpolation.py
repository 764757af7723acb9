"""Builds a flux interpolant, on a grid that doubles until its error is within the tolerance."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import chebyshev
from .chebyshev import Array
from .calls import VOID_STATUSES, checked
from .points import pointwise
from .errors import CasesFailed, InputError
from .interpolant import MEASURES, FluxInterpolant, columns_of, misfits, reduced, scales
from .regions import BoundOrbits, Circles, Interval, Region, from_unit, real_array
from .rows import Rows

Columns = Mapping[str, NDArray[Any]]
Solver = Callable[[Sequence[Array]], Columns]

# By the number of coordinates.
FIRST_DEGREES = {1: [8], 2: [8, 4]}
HIGHEST_DEGREE = {1: 512, 2: 64}
TIGHTEST_TOLERANCE = {1: 1e-10, 2: 1e-8}
SOLVER_SHARE = {1: 0.02, 2: 0.01}
SEPARATRIX_DEGREE = 48
# Between the nodes of every degree: near both ends, where a series is worst, and inside.
PROBES = {1: [[-0.9993, -0.93, -0.41, 0.13, 0.67, 0.96, 0.9993]],
          2: [[-0.993, -0.96, -0.41, 0.13, 0.67, 0.96], [0.96, -0.93, 0.67, -0.41, 0.993, 0.13]]}
ERROR_COLUMNS = {
    "flux_infinity": "error",
    "flux_horizon": "error_horizon",
    "angular_momentum_flux_infinity": "error_angular_momentum_infinity",
    "angular_momentum_flux_horizon": "error_angular_momentum_horizon",
    "dp_dt": "error_dp_dt",
    "de_dt": "error_de_dt",
}


def interpolate_flux(
    *, x: tuple[float, float | str] | None = None, p: Interval | None = None,
    above_separatrix: Interval | None = None, e: Interval | None = None, dynamics: str = "T",
    a: float = 0, sigma: float = 0, quadrupole: float = 0, tolerance: float = 1e-6,
    threads: int = 1, progress: bool | None = None, check: bool = True,
) -> FluxInterpolant:
    """The total fluxes of one body, interpolated to a tolerance over a range of orbits.

    Each range is a pair. Give `x` for circles, whose upper end may be "isco". Give `e`, with `p` or
    `above_separatrix`, for eccentric orbits on the equator. A range that holds an impossible orbit
    raises InputError at once. If the tolerance is missed it raises CasesFailed; with `check=False`
    it returns the interpolant, whose `error` says how good it is.
    """
    if not isinstance(dynamics, str):
        raise InputError(f"dynamics is {dynamics!r}, but must be one name")
    body: dict[str, Any] = {"dynamics": dynamics, "a": number("a", a),
                            "sigma": number("sigma", sigma),
                            "quadrupole": number("quadrupole", quadrupole)}
    region = region_of(body, x, p, above_separatrix, e)
    dimensions = len(region.names)
    if not TIGHTEST_TOLERANCE[dimensions] <= number("tolerance", tolerance) <= 0.1:
        raise InputError(f"tolerance is {tolerance}, but over {' and '.join(region.names)} it must "
                         f"be from {TIGHTEST_TOLERANCE[dimensions]:g} to 0.1")
    check_range(body, region)
    solve = partial(fluxes, region, **body, tolerance=SOLVER_SHARE[dimensions] * tolerance,
                    threads=threads, progress=progress)
    model = refined(body, region, solve, tolerance)
    if check and not model.error <= tolerance:
        raise CasesFailed(
            f"the interpolant's error is {model.error:.1e}, above the tolerance of {tolerance:g}; "
            "ask for less, or keep further from where the orbits end", model.rows)
    return model


def number(name: str, value: Any) -> float:
    array = real_array(name, value)
    if array.shape != () or not np.isfinite(array):
        raise InputError(f"{name} is {value!r}, but must be one finite number")
    return float(array)


def interval(name: str, pair: Any) -> Interval:
    ends = real_array(name, pair)
    if ends.shape != (2,) or not 0 <= ends[0] < ends[1] < np.inf or (ends[0] == 0 and name != "e"):
        raise InputError(f"{name} is {pair!r}, but must be two positive numbers, the lower first")
    return float(ends[0]), float(ends[1])


def region_of(body: Mapping[str, Any], x: Any, p: Any, gap: Any, e: Any) -> Region:
    if [x is None, p is None, gap is None].count(False) != 1 or (x is None) == (e is None):
        raise InputError("give a range of x, or one of e with one of p or above_separatrix")
    if x is not None:
        if isinstance(x, (tuple, list)) and len(x) == 2 and str(x[1]).lower() == "isco":
            x = (x[0], float(pointwise("isco", **body)["x"]))
        return Circles(interval("x", x))
    radial = interval("p", p) if gap is None else interval("above_separatrix", gap)
    e = interval("e", e)
    wide = pointwise("orbit", **body, p=1e6, check=False,
                     e=from_unit(chebyshev.nodes(SEPARATRIX_DEGREE), *e))
    if (refused := wide["status"] == "out_of_range").any():
        raise InputError(str(wide["message"][refused][-1]))
    edge = wide["separatrix"]
    if not np.isfinite(edge).all():
        raise InputError("this body has no separatrix for some of these e")
    if gap is None and radial[0] <= edge.max():
        raise InputError(f"p starts at {radial[0]:g}, but the separatrix reaches "
                         f"{edge.max():.10g}; start above it, or give above_separatrix")
    return BoundOrbits(radial, gap is not None, e, chebyshev.fit(edge).tolist())


def as_rows(columns: Columns) -> Rows:
    return Rows({name: values.ravel() for name, values in columns.items()})


def at_orbits(
    quantity: Literal["flux", "orbit"], region: Region, coordinates: Sequence[Array],
    **settings: Any,
) -> Columns:
    """Refuses a place that has no orbit, or is out of range."""
    place = region.place(coordinates)
    columns = pointwise(quantity, **settings, **place, check=False)  # type: ignore[arg-type]
    if (absent := np.isin(columns["status"], VOID_STATUSES)).any():
        where = ", ".join(f"{name} = {values[absent][0]:.10g}" for name, values in place.items())
        has = "has no orbit" if columns["status"][absent][0] == "no_orbit" else "is out of range"
        raise InputError(f"the range holds {where}, which {has}: {columns['message'][absent][0]}")
    return columns


def check_range(body: Mapping[str, Any], region: Region) -> None:
    """Refuses a range at once, since the orbits next to an impossible one cost the most.

    It tries the orbits of the finest grid along the inner edge and of the first grid elsewhere, and
    then one rough mode at the corners, for the solver's own limits.
    """
    dimensions = len(region.names)
    finest = chebyshev.nodes(HIGHEST_DEGREE[2])
    at_orbits("orbit", region, [*[-np.ones_like(finest)] * (dimensions - 1), finest], **body)
    at_orbits("orbit", region, first_grid(dimensions), **body)
    corners = np.meshgrid(*[np.array([-1.0, 1.0])] * dimensions)
    rows = as_rows(at_orbits("flux", region, corners, **body, m=2, tolerance=0.1, progress=False))
    if np.isnan(rows["flux_infinity"]).any():
        checked(rows[np.isnan(rows["flux_infinity"])])


def first_grid(dimensions: int) -> Sequence[Array]:
    return np.meshgrid(*map(chebyshev.nodes, FIRST_DEGREES[dimensions]), indexing="ij")


def fluxes(region: Region, coordinates: Sequence[Array], **settings: Any) -> Columns:
    """A flux that missed its tolerance serves too, since its error is counted."""
    columns = at_orbits("flux", region, coordinates, **settings)
    rows = as_rows(columns)
    if not np.isfinite([rows[name] for name in (*columns_of(region), "error")]).all():
        checked(rows)
    with np.errstate(all="ignore"):
        if not np.isfinite(list(reduced(region, columns).values())).all():
            raise CasesFailed("a flux at infinity, or dp_dt, changes its sign in this range", rows)
    return columns


def solver_error(region: Region, columns: Columns) -> float:
    """The largest error of what the series pass through."""
    def relative(name: str) -> Array:
        # On a circle, the rate of angular momentum is that of energy over Omega.
        own = name.removeprefix("angular_momentum_") if isinstance(region, Circles) else name
        return np.asarray(columns[ERROR_COLUMNS[own]])

    return max(
        float(np.max(relative(name) if MEASURES[name] == name
                     else np.abs(value) * (relative(name) + relative(MEASURES[name]))))
        for name, value in reduced(region, columns).items())


def doubled(columns: Columns, axis: int, solve: Solver) -> Columns:
    """With a new node between each two along the axis."""
    axes = [chebyshev.nodes(size - 1) for size in columns["status"].shape]
    old = len(axes[axis])
    axes[axis] = chebyshev.nodes(2 * old - 2)[1::2]
    added = solve(np.meshgrid(*axes, indexing="ij"))
    order = np.argsort(np.r_[0:2 * old:2, 1:2 * old - 1:2])
    return {name: np.take(np.concatenate([values, added[name]], axis), order, axis)
            for name, values in columns.items()}


def probed_error(model: FluxInterpolant, probes: Columns) -> float:
    found = model(**{name: probes[name] for name in model.region.names})
    return max(misfits(model.region, found, probes).values())


def refined(
    body: Mapping[str, Any], region: Region, solve: Solver, tolerance: float
) -> FluxInterpolant:
    dimensions = len(region.names)
    columns = solve(first_grid(dimensions))
    probes = solve(list(np.array(PROBES[dimensions])))
    while True:
        degrees = [size - 1 for size in columns["status"].shape]
        values = reduced(region, columns)
        series = {name: chebyshev.fit(value) for name, value in values.items()}
        tails = [2 * max(chebyshev.tail(each, axis) for each in series.values())
                 for axis in range(dimensions)]
        noise = solver_error(region, columns) * float(
            np.prod([chebyshev.lebesgue_constant(degree) for degree in degrees]))
        # A ratio takes on the error of its measure too.
        scale = scales(region, columns)
        share = max(np.abs(value * (1 if name == "de_dt" else scale[name])).max()
                    for name, value in values.items() if MEASURES[name] != name)
        model = FluxInterpolant(body, region, series, np.inf, as_rows(columns))
        error = max(float(np.expm1(sum(tails) + noise) * (1 + share)),
                    3 * probed_error(model, probes))
        axis = int(np.argmax(tails))
        is_hopeless = noise > tolerance and sum(tails) < noise
        if error <= tolerance or is_hopeless or degrees[axis] >= HIGHEST_DEGREE[dimensions]:
            return replace(model, error=error)
        columns = doubled(columns, axis, solve)
