"""The legs of an inspiral, joined into functions of time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from . import chebyshev
from .chebyshev import Array
from .drift import FREQUENCIES, Leg, Solution, Stage, phase_errors
from .regions import to_unit


def place_where(values: Array, wanted: Array) -> Array:
    """Where the rising series through these values takes each wanted one, by bisection."""
    series = chebyshev.fit(values)
    place, step = np.zeros_like(wanted), 0.5
    while step > 1e-16:
        place = place + np.where(chebyshev.evaluate(series, [place]) < wanted, step, -step)
        step /= 2
    return np.where(wanted <= values[0], -1, np.where(wanted >= values[-1], 1, place))


@dataclass(frozen=True)
class History:
    """The columns at the nodes of each leg, of which "t" counts from the end, and is negative.

    The last legs can be shorter than the rounding of a time that counts from the start. The
    legs are in the order of time, whichever way they were followed.
    """

    legs: Sequence[Leg]
    nodes: Sequence[Solution]
    end_time: float  # of the last leg, on the clock that reads zero at the given orbit
    span: tuple[float, float]  # the times that are wanted, on that clock

    @classmethod
    def of(cls, stages: Sequence[Stage], mass_ratio: float, duration: float) -> "History":
        legs = [stage.leg for stage in stages]
        nodes = [{name: values / mass_ratio if name == "t" or "phase" in name else values
                  for name, values in {**stage.solution, **errors}.items()}
                 for stage, errors in zip(stages, phase_errors(stages))]
        for earlier, later in zip(nodes, nodes[1:]):
            for name in later.keys() & FREQUENCIES.keys():
                later[name] = earlier[name][-1] + later[name]
        if is_backward := nodes[0]["t"][-1] < 0:
            legs = [replace(leg, start=leg.end, end=leg.start) for leg in reversed(legs)]
            nodes = [{name: values[::-1] for name, values in own.items()} for own in nodes[::-1]]
        start = 0.0
        for own in reversed(nodes):
            own["t"] = start + (own["t"] - own["t"][-1])
            start = float(own["t"][0])
        if is_backward:
            return cls(legs, nodes, 0, (max(start, -duration), 0))
        return cls(legs, nodes, -start, (0, min(-start, duration)))

    @property
    def joints(self) -> Array:
        """The times at which the legs start, and the last one ends."""
        return self.end_time + np.array([*(nodes["t"][0] for nodes in self.nodes), 0])

    def even_times(self, count: int) -> Array:
        """At equal steps of the legs' variable, or of the time if that has set an end."""
        if self.span != tuple(self.joints[[0, -1]]):
            return np.linspace(*self.span, count)
        s = np.linspace(self.legs[0].start, self.legs[-1].end, count)
        times = np.zeros(count)
        for leg, nodes in zip(self.legs, self.nodes):
            own = (s - leg.start) * (s - leg.end) <= 0
            times[own] = self.end_time + chebyshev.resampled(
                nodes["t"], to_unit(s[own], leg.start, leg.end))
        times[0], times[-1] = self.span
        return times

    def place_in(self, index: int, times: Array) -> Array:
        """Where these times are in a leg, from -1 to 1."""
        return place_where(self.nodes[index]["t"], np.asarray(times - self.end_time))

    def on_leg(self, index: int, place: Array, names: Iterable[str]) -> dict[str, Array]:
        def column(name: str) -> Array:
            values = self.nodes[index][name]
            if name.endswith("_error"):
                return np.asarray(np.interp(place, chebyshev.nodes(len(values) - 1), values))
            if np.ptp(values) == 0:
                return np.full_like(place, values[0])
            return np.select([place == -1, place == 1], [values[0], values[-1]],
                             chebyshev.resampled(values, place))

        return {name: column(name) for name in names}

    def at(self, times: Array) -> dict[str, Array]:
        """The other columns."""
        owners = np.searchsorted([nodes["t"][0] for nodes in self.nodes[1:]],
                                 times - self.end_time, "right")
        found = {name: np.zeros_like(times) for name in self.nodes[0] if name != "t"}
        for index in np.unique(owners):
            own = owners == index
            for name, values in self.on_leg(index, self.place_in(index, times[own]), found).items():
                found[name][own] = values
        return found
