"""The orbits that an interpolant covers, and their coordinates from -1 to 1."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.polynomial.chebyshev import chebder
from numpy.typing import ArrayLike

from .chebyshev import Array, evaluate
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
    separatrix_series: Sequence[Any]

    names: ClassVar[tuple[str, ...]] = ("p", "e")

    @property
    def ranges(self) -> list[Interval]:
        """Of the orbit's shape, which is all of its elements but p."""
        return [self.e]

    def shape_of(self, place: Place) -> list[Array]:
        return [place[name] for name in self.names[1:]]

    def clipped(self, shape: Sequence[Array]) -> list[Array]:
        return [np.clip(values, *ends) for values, ends in zip(shape, self.ranges)]

    def _on_shape(self, series: ArrayLike, shape: Sequence[ArrayLike]) -> Array:
        return evaluate(np.asarray(series), [to_unit(values, *ends)
                                             for values, ends in zip(shape, self.ranges)])

    def separatrix(self, *shape: ArrayLike) -> Array:
        return self._on_shape(self.separatrix_series, shape)

    def separatrix_slopes(self, *shape: Array) -> list[Array]:
        return [2 * self._on_shape(chebder(self.separatrix_series, axis=axis), shape) / (high - low)
                for axis, (low, high) in enumerate(self.ranges)]

    def gaps(self, *shape: Array) -> list[Array]:
        """The least and the greatest at this shape."""
        offset = np.zeros_like(shape[0]) if self.is_gap else self.separatrix(*shape)
        return [end - offset for end in self.radial]

    @cached_property
    def extreme_gaps(self) -> Interval:
        least, greatest = self.gaps(*np.meshgrid(*[np.linspace(*ends, 33) for ends in self.ranges]))
        return float(least.min()), float(greatest.max())

    def stretched(self, e: ArrayLike) -> Array:
        return np.asarray(np.log1p(np.divide(e, self.e_offset)))

    @cached_property
    def e_offset(self) -> float:
        return float(self.gaps(*np.meshgrid([self.e[0]], *self.ranges[1:]))[0].min() / 4)

    def shape_at(self, coordinates: Sequence[Array]) -> list[Array]:
        return [self.e_offset * np.expm1(from_unit(coordinates[0], *self.stretched(self.e))),
                *(from_unit(unit, *ends) for unit, ends in zip(coordinates[1:], self.ranges[1:]))]

    def place(self, coordinates: Sequence[Array]) -> Place:
        shape = self.clipped(self.shape_at(coordinates[1:]))
        gap = np.exp(from_unit(coordinates[0], *np.log(self.gaps(*shape))))
        return dict(zip(self.names, [self.separatrix(*shape) + gap, *shape]))

    def coordinates(self, place: Place) -> list[Array]:
        """They are analytic, so the place may be complex."""
        shape = self.shape_of(place)
        return [to_unit(np.log(self.gap(place)), *np.log(self.gaps(*shape))),
                to_unit(self.stretched(shape[0]), *self.stretched(self.e)),
                *(to_unit(values, *ends) for values, ends in zip(shape[1:], self.ranges[1:]))]

    def gap(self, place: Place) -> Array:
        return place["p"] - self.separatrix(*self.shape_of(place))

    def weakness(self, place: Place) -> Array:
        """M/p, over its largest value at that shape."""
        shape = self.shape_of(place)
        return np.asarray((self.separatrix(*shape) + self.gaps(*shape)[0]) / place["p"])

    def __str__(self) -> str:
        spans = [f"{name} from {low:.10g} to {high:.10g}"
                 for name, (low, high) in zip(self.names, [self.radial, *self.ranges])]
        spans[0] += " above the separatrix" * self.is_gap
        return f"{', '.join(spans[:-1])}, and {spans[-1]}"


@dataclass(frozen=True)
class InclinedOrbits(BoundOrbits):
    """The same between two inclinations, with a third coordinate that is linear in their cosine.

    The separatrix is that of geodesics.
    """

    cos_inclination: Interval

    names: ClassVar[tuple[str, ...]] = ("p", "e", "cos_inclination")

    @property
    def ranges(self) -> list[Interval]:
        return [self.e, self.cos_inclination]


Region = Circles | BoundOrbits


def listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def real_array(name: str, values: ArrayLike) -> Array:
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "fiu":
        raise InputError(f"{name} must be real numbers")
    return array.astype(float)


def number(name: str, value: Any) -> float:
    array = real_array(name, value)
    if array.shape != () or not np.isfinite(array):
        raise InputError(f"{name} is {value!r}, but must be one finite number")
    return float(array)


def positive(name: str, value: Any) -> float:
    if not number(name, value) > 0:
        raise InputError(f"{name} is {value!r}, but must be positive")
    return float(value)


def place_in(region: Region, **given: ArrayLike | None) -> Place:
    """The arguments as arrays of one shape. Refuses a point outside the region."""
    arrays = {name: real_array(name, values) for name, values in given.items()
              if values is not None}
    if set(arrays) != set(region.names):
        raise InputError(f"give {listed(region.names)}: this interpolant covers {region}")
    try:
        place = dict(zip(arrays, np.broadcast_arrays(*arrays.values())))
    except ValueError:
        raise InputError(
            f"the shapes of {listed(region.names)} do not broadcast together") from None
    with np.errstate(all="ignore"):
        inside = np.all(np.abs(region.coordinates(place)) <= 1 + EDGE, axis=0)
    if not inside.all():
        first = ", ".join(f"{name} = {values[~inside][0]:.10g}" for name, values in place.items())
        raise InputError(f"{first} is outside the interpolant, which covers {region}")
    return place
