"""The columns of an interpolant, and what the error of each is relative to.

Each column has a measure, which is a column that keeps its sign. Its error is relative to that
measure times its unit. A series holds the logarithm of a measure over its Newtonian value, or the
ratio of another column to its measure and its scale, so that all are of order one.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .chebyshev import Array, lebesgue_constant, tail
from .regions import BoundOrbits, Circles, InclinedOrbits, Place, Region

OF_CIRCLES = {
    "flux_infinity": "flux_infinity",
    "flux_horizon": "flux_infinity",
    "angular_momentum_flux_infinity": "angular_momentum_flux_infinity",
    "angular_momentum_flux_horizon": "angular_momentum_flux_infinity",
}
ON_THE_EQUATOR = {**OF_CIRCLES, "dp_dt": "dp_dt", "de_dt": "dp_dt"}
# The rate of angular momentum changes its sign near a polar orbit.
OFF_THE_EQUATOR = {
    **dict.fromkeys([*OF_CIRCLES, "carter_rate_infinity", "carter_rate_horizon"], "flux_infinity"),
    **dict.fromkeys(["dp_dt", "de_dt", "dcos_inclination_dt"], "dp_dt"),
}
SHORT_ERROR_NAMES = {
    "flux_infinity": "error",
    "flux_horizon": "error_horizon",
    "angular_momentum_flux_infinity": "error_angular_momentum_infinity",
    "angular_momentum_flux_horizon": "error_angular_momentum_horizon",
    "carter_rate_infinity": "error_carter_infinity",
    "carter_rate_horizon": "error_carter_horizon",
}


def slope_of(name: str) -> str:
    return f"d{name}_dsigma"


def error_of(name: str) -> str:
    """The column that has the relative error of this one."""
    return SHORT_ERROR_NAMES.get(name, f"error_{name.removesuffix('_dsigma')}")


def measures_of(region: Region) -> dict[str, str]:
    if isinstance(region, InclinedOrbits):
        return {**OFF_THE_EQUATOR,
                **{slope_of(name): measure for name, measure in OFF_THE_EQUATOR.items()}}
    return ON_THE_EQUATOR if isinstance(region, BoundOrbits) else OF_CIRCLES


def units(region: Region, place: Place) -> dict[str, Any]:
    found: dict[str, Any] = dict.fromkeys(measures_of(region), 1)
    if isinstance(region, BoundOrbits):
        found["de_dt"] = 1 / place["p"]
    if isinstance(region, InclinedOrbits):
        p = place["p"]
        found["dcos_inclination_dt"] = 1 / p
        for boundary in ("infinity", "horizon"):
            found[f"angular_momentum_flux_{boundary}"] = p**1.5
            found[f"carter_rate_{boundary}"] = p**2
        # A spin moves the separatrix.
        steepness = 1 + 1 / region.gap(place)
        found.update({slope_of(name): found[name] * steepness for name in OFF_THE_EQUATOR})
    return found


def newtonian(region: Region, place: Place) -> dict[str, Array]:
    if isinstance(region, Circles):
        x = place["x"]
        return {"flux_infinity": 6.4 * x**5, "angular_momentum_flux_infinity": 6.4 * x**3.5}
    # Peters, Phys. Rev. 136, B1224, with the pole that dp/dt has at the separatrix.
    p, e = place["p"], place["e"]
    common = 6.4 * (1 - e**2) ** 1.5
    torque = common * (1 + 7 / 8 * e**2) / p**3.5
    return {"flux_infinity": common * (1 + 73 / 24 * e**2 + 37 / 96 * e**4) / p**5,
            "angular_momentum_flux_infinity": torque,
            "dp_dt": -2 * torque * p**1.5 / region.gap(place)}


def scales(region: Region, place: Place) -> dict[str, Array]:
    """The leading behaviour of each column, or of its ratio to its measure."""
    # The horizon's share falls at least as x^(5/2).
    horizon = region.weakness(place) ** 2.5
    leading, unit = newtonian(region, place), units(region, place)
    if isinstance(region, InclinedOrbits):
        lever = leading["angular_momentum_flux_infinity"] / leading["flux_infinity"]
        for name in ("angular_momentum_flux_infinity", "carter_rate_infinity"):
            unit[name] = unit[name] * lever / place["p"] ** 1.5
    return {name: leading[name] if measure == name
            else unit[name] * (horizon if "horizon" in name else 1)
            for name, measure in measures_of(region).items()}


def reduced(region: Region, columns: Mapping[str, Array]) -> dict[str, Array]:
    """What the series stand for."""
    scale = scales(region, columns)
    return {name: np.log(columns[name] / scale[name]) if measure == name
            else columns[name] / columns[measure] / scale[name]
            for name, measure in measures_of(region).items()}


def misfits(region: Region, found: Mapping[str, Array], exact: Any) -> dict[str, float]:
    """The largest distance of each column from the exact one, as FluxInterpolant.error has it."""
    measures, unit = measures_of(region), units(region, exact)
    return {name: float(np.max(np.abs((values - exact[name]) / exact[measures[name]] / unit[name])))
            for name, values in found.items()}


@dataclass(frozen=True)
class ErrorBudget:
    """The parts of the error of some series, which pass through a catalog's columns."""

    tails: list[float]  # along each axis
    noise: float  # from the solver
    growth: float  # a ratio takes on the error of its measure too

    @classmethod
    def of(cls, region: Region, columns: Any, series: Mapping[str, Array]) -> "ErrorBudget":
        def relative(name: str) -> Array:
            # On a circle, the rate of angular momentum is that of energy over Omega.
            own = name.removeprefix("angular_momentum_") if isinstance(region, Circles) else name
            # A rate that vanishes by symmetry has no relative error.
            return np.where(columns[name] == 0, 0, columns[error_of(own)])

        measures, unit = measures_of(region), units(region, columns)
        values, shape = reduced(region, columns), next(iter(series.values())).shape
        solver = np.max([relative(name) if measures[name] == name
                         else np.abs(values[name]) * (relative(name) + relative(measures[name]))
                         for name in series])
        shares = [np.abs(columns[name] / columns[measures[name]] / unit[name]).max()
                  for name in series if measures[name] != name]
        return cls([2 * max(tail(each, axis) for each in series.values())
                    for axis in range(len(shape))],
                   float(solver * np.prod([lebesgue_constant(size - 1) for size in shape])),
                   1 + float(max(shares, default=0)))

    @property
    def total(self) -> float:
        return float(np.expm1(sum(self.tails) + self.noise) * self.growth)
