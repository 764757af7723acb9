"""The parts of a saved interpolant. Each reader raises ValueError for a value that is invalid."""

import reprlib
from typing import Any

import numpy as np

from .chebyshev import Array
from .regions import BoundOrbits, Circles, InclinedOrbits, Interval, Region


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(entries := dict(pairs)) < len(pairs):
        names = [name for name, _ in pairs]
        raise ValueError(f"it has {next(name for name in names if names.count(name) > 1)} twice")
    return entries


def finite(name: str, value: Any, dimensions: int = 0) -> Array:
    cells = np.array(value, dtype=object)
    if (cells.ndim != dimensions or cells.size == 0
            or not all(type(cell) in (int, float) and np.isfinite(float(cell))
                       for cell in cells.flat)):
        kind = ("a finite number", "a list of finite numbers", "a table of finite numbers",
                "a list of tables of finite numbers")
        raise ValueError(f"{name} is {reprlib.repr(value)}, but must be {kind[dimensions]}")
    return cells.astype(float)


def stored_interval(name: str, value: Any) -> Interval:
    ends = finite(name, value, 1)
    if len(ends) != 2 or not {"e": 0 <= ends[0] < ends[1] < 1,
                              "cos_inclination": 0 <= ends[0] < ends[1] <= 1,
                              }.get(name, 0 < ends[0] < ends[1]):
        raise ValueError(f"the range of {name} is {reprlib.repr(value)}, which holds no orbits")
    return float(ends[0]), float(ends[1])


def stored_body(fields: dict[str, Any]) -> dict[str, Any]:
    if not isinstance(fields["dynamics"], str):
        raise ValueError(f"dynamics is {reprlib.repr(fields['dynamics'])}, but must be one name")
    return {"dynamics": fields["dynamics"],
            **{name: float(finite(name, fields[name])) for name in ("a", "sigma", "quadrupole")}}


def stored_region(fields: dict[str, Any], is_inclined: bool) -> Region:
    if "x" in fields and not is_inclined:
        return Circles(stored_interval("x", fields["x"]))
    if not isinstance(fields["is_gap"], bool):
        raise ValueError(f"is_gap is {reprlib.repr(fields['is_gap'])}, but must be true or false")
    common = (stored_interval("p", fields["radial"]), fields["is_gap"],
              stored_interval("e", fields["e"]),
              finite("separatrix_series", fields["separatrix_series"], 1 + is_inclined).tolist())
    if not is_inclined:
        return BoundOrbits(*common)
    return InclinedOrbits(*common, stored_interval("cos_inclination", fields["cos_inclination"]))
