"""Builds a flux interpolant, on a grid that doubles until its error is within the tolerance."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import chebyshev
from .chebyshev import Array
from .calls import VOID_STATUSES, File, checked
from .points import pointwise
from .catalog_folder import CatalogFolder
from .errors import CasesFailed, InputError, MissingOrbits
from .interpolant import FluxInterpolant, catalog_body, spin_factor
from .measures import ErrorBudget, measures_of, misfits, reduced
from .regions import (
    BoundOrbits, Circles, InclinedOrbits, Interval, Region, from_unit, listed, number, real_array,
)
from .rows import Rows

Columns = Mapping[str, NDArray[Any]]
Solver = Callable[[Sequence[Array]], Columns]

# By the number of coordinates.
FIRST_DEGREES = {1: [8], 2: [8, 4], 3: [4, 4, 4]}
HIGHEST_DEGREE = {1: 512, 2: 64, 3: 64}
TIGHTEST_TOLERANCE = {1: 1e-10, 2: 1e-8, 3: 1e-7}
SOLVER_SHARE = {1: 0.02, 2: 0.01, 3: 0.002}
SEPARATRIX_DEGREE = 48
# Between the nodes of every degree: near both ends, where a series is worst, and inside.
PROBES = {1: [[-0.9993, -0.93, -0.41, 0.13, 0.67, 0.96, 0.9993]],
          2: [[-0.993, -0.96, -0.41, 0.13, 0.67, 0.96], [0.96, -0.93, 0.67, -0.41, 0.993, 0.13]]}
PROBES[3] = [*PROBES[2], [0.93, -0.41, -0.96, 0.993, 0.13, -0.67]]


def interpolate_flux(
    *, x: tuple[float, float | str] | None = None, p: Interval | None = None,
    above_separatrix: Interval | None = None, e: Interval | None = None,
    cos_inclination: Interval | None = None, dynamics: str = "T", a: float = 0, sigma: float = 0,
    quadrupole: float = 0, tolerance: float = 1e-6, directory: File | None = None,
    threads: int = 1, progress: bool | None = None, check: bool = True,
) -> FluxInterpolant:
    """The total fluxes of one body, interpolated to a tolerance over a range of orbits.

    Each range is a pair. Give `x` for circles, whose upper end may be "isco". Give `e`, with `p` or
    `above_separatrix`, for eccentric orbits on the equator. With `cos_inclination` too, the orbits
    are inclined, and the interpolant is linear in sigma and serves every spin. A range that holds
    an impossible orbit raises InputError at once. If the tolerance is missed it raises CasesFailed.

    With a `directory`, the orbits come from that run's folder, and none is computed here. If some
    are missing, it writes the parameter file that computes them, and raises MissingOrbits.

    With `check=False` it returns the best interpolant that there is, whose `error` says how good
    that is.
    """
    if not isinstance(dynamics, str):
        raise InputError(f"dynamics is {dynamics!r}, but must be one name")
    body: dict[str, Any] = {"dynamics": dynamics, "a": number("a", a),
                            "sigma": number("sigma", sigma),
                            "quadrupole": number("quadrupole", quadrupole)}
    region = region_of(body, x, p, above_separatrix, e, cos_inclination)
    dimensions = len(region.names)
    if not TIGHTEST_TOLERANCE[dimensions] <= number("tolerance", tolerance) <= 0.1:
        raise InputError(f"tolerance is {tolerance}, but over {listed(region.names)} it must "
                         f"be from {TIGHTEST_TOLERANCE[dimensions]:g} to 0.1")
    solved = catalog_body(body, region)
    check_range(solved, region)
    settings = {"tolerance": SOLVER_SHARE[dimensions] * tolerance,
                "spin_derivative": isinstance(region, InclinedOrbits)}
    advice = "ask for less, or keep further from where the orbits end"
    solve: Solver = partial(fluxes, region, **solved, **settings, threads=threads,
                            progress=progress)
    if directory is not None:
        folder = CatalogFolder(directory, solved, **settings)
        solve = partial(stored_fluxes, region, folder)
        if folder.tolerance > settings["tolerance"]:
            advice = (f"the orbits in {folder.path} have the tolerance {folder.tolerance:g}, which "
                      "a folder cannot change, so give another directory")
    model = last_of(refinements(body, region, solve, tolerance, check), check)
    if check and not model.error <= tolerance:
        raise CasesFailed(f"the interpolant's error is {model.error:.1e}, above the tolerance of "
                          f"{tolerance:g}; {advice}", model.rows)
    return model


def last_of(models: Iterator[FluxInterpolant], check: bool) -> FluxInterpolant:
    model = next(models)
    try:
        for model in models:
            pass
    except MissingOrbits as missing:
        message = f"the interpolant's error is still {model.error:.1e}. {missing}"
        if check:
            raise MissingOrbits(message, missing.parameter_file) from None
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    return model


def interval(name: str, pair: Any) -> Interval:
    ends = real_array(name, pair)
    if name == "cos_inclination":
        if ends.shape != (2,) or not 0 <= ends[0] < ends[1] <= 1:
            raise InputError(f"{name} is {pair!r}, but must be two numbers from 0 to 1, the lower "
                             "first; retrograde orbits have a < 0")
    elif ends.shape != (2,) or not 0 <= ends[0] < ends[1] < np.inf or (
            ends[0] == 0 and name != "e"):
        raise InputError(f"{name} is {pair!r}, but must be two positive numbers, the lower first")
    return float(ends[0]), float(ends[1])


def region_of(body: Mapping[str, Any], x: Any, p: Any, gap: Any, e: Any, tilt: Any) -> Region:
    if [x is None, p is None, gap is None].count(False) != 1 or (x is None) == (e is None) or (
            e is None and tilt is not None):
        raise InputError("give a range of x, or one of e with one of p or above_separatrix, and "
                         "perhaps of cos_inclination")
    if x is not None:
        if isinstance(x, (tuple, list)) and len(x) == 2 and str(x[1]).lower() == "isco":
            x = (x[0], float(pointwise("isco", **body)["x"]))
        return Circles(interval("x", x))
    radial = interval("p", p) if gap is None else interval("above_separatrix", gap)
    ranges = {"e": interval("e", e)}
    if tilt is not None:
        ranges["cos_inclination"] = interval("cos_inclination", tilt)
        body = {**body, "sigma": 0}
    shapes = np.meshgrid(*[from_unit(chebyshev.nodes(SEPARATRIX_DEGREE), *ends)
                           for ends in ranges.values()], indexing="ij")
    wide = pointwise("orbit", **body, p=1e6, check=False,
                     **dict(zip(ranges, shapes)))  # type: ignore[arg-type]
    if (refused := wide["status"] == "out_of_range").any():
        raise InputError(str(wide["message"][refused][-1]))
    edge = wide["separatrix"]
    if not np.isfinite(edge).all():
        raise InputError("this body has no separatrix for some of these e")
    if gap is None and radial[0] <= edge.max():
        raise InputError(f"p starts at {radial[0]:g}, but the separatrix reaches "
                         f"{edge.max():.10g}; start above it, or give above_separatrix")
    series = chebyshev.fit(edge)
    if tilt is None:
        return BoundOrbits(radial, gap is not None, ranges["e"], series.tolist())
    return InclinedOrbits(radial, gap is not None, ranges["e"],
                          chebyshev.trimmed(series, 3e-14).tolist(), ranges["cos_inclination"])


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
    edge = [finest[:1], finest, finest[::16]][:dimensions] if dimensions > 1 else [finest]
    at_orbits("orbit", region, np.meshgrid(*edge), **body)
    at_orbits("orbit", region, first_grid(dimensions), **body)
    corners = np.meshgrid(*[np.array([-1.0, 1.0])] * dimensions)
    rows = as_rows(at_orbits("flux", region, corners, **body, m=2, tolerance=0.1, progress=False))
    if np.isnan(rows["flux_infinity"]).any():
        checked(rows[np.isnan(rows["flux_infinity"])])


def first_grid(dimensions: int) -> Sequence[Array]:
    return np.meshgrid(*map(chebyshev.nodes, FIRST_DEGREES[dimensions]), indexing="ij")


def fluxes(region: Region, coordinates: Sequence[Array], **settings: Any) -> Columns:
    return usable(region, at_orbits("flux", region, coordinates, **settings))


def stored_fluxes(region: Region, folder: CatalogFolder, coordinates: Sequence[Array]) -> Columns:
    at_orbits("orbit", region, coordinates, **folder.body)
    return usable(region, folder.columns_at(region.place(coordinates)))


def usable(region: Region, columns: Columns) -> Columns:
    """A flux that missed its tolerance serves too, since its error is counted."""
    rows = as_rows(columns)
    if not np.isfinite([rows[name] for name in (*measures_of(region), "error")]).all():
        checked(rows)
    with np.errstate(all="ignore"):
        if not np.isfinite(list(reduced(region, columns).values())).all():
            raise CasesFailed("a flux at infinity, or dp_dt, changes its sign in this range", rows)
    return columns


def doubled(columns: Columns, axes: Sequence[int], solve: Solver) -> Columns:
    """With a new node between each two, along these axes."""
    steps = [2 if axis in axes else 1 for axis in range(columns["status"].ndim)]
    grid = np.meshgrid(*[chebyshev.nodes(step * (size - 1))
                         for step, size in zip(steps, columns["status"].shape)], indexing="ij")
    is_new = np.ones(grid[0].shape, dtype=bool)
    is_new[tuple(slice(None, None, step) for step in steps)] = False
    added = solve([coordinate[is_new] for coordinate in grid])
    order = np.argsort(np.argsort(is_new.ravel(), kind="stable")).reshape(is_new.shape)
    return {name: np.append(values, added[name])[order] for name, values in columns.items()}


def probed_error(model: FluxInterpolant, probes: Columns) -> float:
    return max(misfits(model.region, model.catalog_columns(probes), probes).values())


def refinements(
    body: Mapping[str, Any], region: Region, solve: Solver, tolerance: float, is_strict: bool
) -> Iterator[FluxInterpolant]:
    """One interpolant after another. Each takes one call of `solve`, which may be a job.

    If the solver's own error is too large, they end at once when `is_strict`, and otherwise once
    nothing more is to be gained.
    """
    dimensions = len(region.names)
    grid = first_grid(dimensions)
    first = solve([np.append(nodes, probes) for nodes, probes in zip(grid, PROBES[dimensions])])
    columns: Columns = {name: values[:grid[0].size].reshape(grid[0].shape)
                        for name, values in first.items()}
    probes = {name: values[grid[0].size:] for name, values in first.items()}
    factor = spin_factor(region, body["sigma"])
    while True:
        degrees = [size - 1 for size in columns["status"].shape]
        series = {name: chebyshev.fit(value) for name, value in reduced(region, columns).items()}
        budget = ErrorBudget.of(region, columns, series)
        tails, noise, growth = budget.tails, budget.noise, factor * budget.growth
        model = FluxInterpolant(body, region, series, np.inf, as_rows(columns))
        error = factor * max(budget.total, 3 * probed_error(model, probes))
        yield replace(model, error=error)
        worst = int(np.argmax(tails))
        is_hopeless = noise * growth > tolerance and (is_strict or sum(tails) < noise)
        if error <= tolerance or is_hopeless or degrees[worst] >= HIGHEST_DEGREE[dimensions]:
            return
        columns = doubled(columns, [
            axis for axis, tail in enumerate(tails) if degrees[axis] < HIGHEST_DEGREE[dimensions]
            and (axis == worst or tail > max(tolerance / growth, noise))
        ], solve)
