"""The orbits that an interpolant covers, and their coordinates from -1 to 1."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebval
from numpy.typing import ArrayLike

from .chebyshev import Array
from .errors import InputError

Interval = tuple[float, float]
Place = Mapping[str, Array]

# A point may miss the range by this much of a coordinate, as one on its edge does by rounding.
EDGE = 1e-9


def to_unit(value: Any, low: Any, high: Any) -> Array:
    return np.asarray((2 * value - low - high) / (high - low))


def from_unit(unit: Any, low: Any, high: Any) -> Array:
    return np.asarray((low * (1 - unit) + high * (1 + unit)) / 2)


@dataclass(frozen=True)
class Circles:
    """Circles between two x. The coordinate is linear in ln x."""

    x: Interval

    names = ("x",)

    def place(self, coordinates: Sequence[Array]) -> Place:
        return {"x": np.exp(from_unit(coordinates[0], *np.log(self.x)))}

    def coordinates(self, place: Place) -> list[Array]:
        return [to_unit(np.log(place["x"]), *np.log(self.x))]

    def weakness(self, place: Place) -> Array:
        """M/r in the weak field, over its largest value in the region."""
        return place["x"] / self.x[1]

    def __str__(self) -> str:
        return f"x from {self.x[0]:.10g} to {self.x[1]:.10g}"


@dataclass(frozen=True)
class BoundOrbits:
    """Orbits between two e, and two values of p or of its gap to the separatrix.

    The coordinates are linear in the logarithms of that gap and of e plus an offset. The fluxes are
    even in e, so the separatrix has a mirror image at e = -gap/4, which slows a series in e itself.
    """

    radial: Interval
    is_gap: bool
    e: Interval
    separatrix_series: Sequence[float]

    names = ("p", "e")

    def separatrix(self, e: ArrayLike) -> Array:
        return np.asarray(chebval(to_unit(e, *self.e), self.separatrix_series))

    def separatrix_slope(self, e: Array) -> Array:
        slope = chebval(to_unit(e, *self.e), chebder(self.separatrix_series))
        return np.asarray(2 * slope / (self.e[1] - self.e[0]))

    def gaps(self, e: Array) -> list[Array]:
        """The least and the greatest at this e."""
        offset = np.zeros_like(e) if self.is_gap else self.separatrix(e)
        return [end - offset for end in self.radial]

    def stretched(self, e: ArrayLike) -> Array:
        return np.asarray(np.log1p(np.divide(e, self.e_offset)))

    @cached_property
    def e_offset(self) -> float:
        return float(self.gaps(np.array(self.e[0]))[0] / 4)

    def place(self, coordinates: Sequence[Array]) -> Place:
        e = self.e_offset * np.expm1(from_unit(coordinates[1], *self.stretched(self.e)))
        e = np.clip(e, *self.e)
        gap = np.exp(from_unit(coordinates[0], *np.log(self.gaps(e))))
        return {"p": self.separatrix(e) + gap, "e": e}

    def coordinates(self, place: Place) -> list[Array]:
        e = np.clip(place["e"], *self.e)
        return [to_unit(np.log(place["p"] - self.separatrix(e)), *np.log(self.gaps(e))),
                to_unit(self.stretched(place["e"]), *self.stretched(self.e))]

    def weakness(self, place: Place) -> Array:
        """M/p, over its largest value at that e."""
        e = place["e"]
        return np.asarray((self.separatrix(e) + self.gaps(e)[0]) / place["p"])

    def __str__(self) -> str:
        return (f"p from {self.radial[0]:.10g} to {self.radial[1]:.10g}"
                f"{' above the separatrix' * self.is_gap}, and e from {self.e[0]:.10g} to "
                f"{self.e[1]:.10g}")


Region = Circles | BoundOrbits


def real_array(name: str, values: ArrayLike) -> Array:
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "fiu":
        raise InputError(f"{name} must be real numbers")
    return array.astype(float)


def place_in(region: Region, **given: ArrayLike | None) -> Place:
    """The arguments as arrays of one shape. Refuses a point outside the region."""
    arrays = {name: real_array(name, values) for name, values in given.items()
              if values is not None}
    if set(arrays) != set(region.names):
        raise InputError(f"give {' and '.join(region.names)}: this interpolant covers {region}")
    try:
        place = dict(zip(arrays, np.broadcast_arrays(*arrays.values())))
    except ValueError:
        raise InputError("the shapes of p and e do not broadcast together") from None
    with np.errstate(all="ignore"):
        inside = np.all(np.abs(region.coordinates(place)) <= 1 + EDGE, axis=0)
    if not inside.all():
        first = ", ".join(f"{name} = {values[~inside][0]:.10g}" for name, values in place.items())
        raise InputError(f"{first} is outside the interpolant, which covers {region}")
    return place
