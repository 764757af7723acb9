"""The legs of an inspiral, joined into functions of time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from . import chebyshev
from .chebyshev import Array
from .drift import Leg, Solution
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

    The last legs can be shorter than the rounding of a time that counts from the start.
    """

    legs: Sequence[Leg]
    nodes: Sequence[Solution]

    @classmethod
    def of(
        cls, legs: Sequence[Leg], solutions: Sequence[Solution], errors: Sequence[Array],
        mass_ratio: float,
    ) -> "History":
        nodes = [{name: values / mass_ratio if name == "t" or "phase" in name else values
                  for name, values in {**solution, "phase_error": error}.items()}
                 for solution, error in zip(solutions, errors)]
        for earlier, later in zip(nodes, nodes[1:]):
            for name in later.keys() & {"phase", "radial_phase"}:
                later[name] = earlier[name][-1] + later[name]
        end = 0.0
        for own in reversed(nodes):
            own["t"] = end + (own["t"] - own["t"][-1])
            end = own["t"][0]
        return cls(legs, nodes)

    @property
    def duration(self) -> float:
        return float(-self.nodes[0]["t"][0])

    def even_times(self, count: int) -> Array:
        """From the start, at equal steps of the legs' variable."""
        s = np.linspace(self.legs[0].start, self.legs[-1].end, count)
        times = np.zeros(count)
        for leg, nodes in zip(self.legs, self.nodes):
            own = (s - leg.start) * (s - leg.end) <= 0
            times[own] = self.duration + chebyshev.resampled(
                nodes["t"], to_unit(s[own], leg.start, leg.end))
        times[0], times[-1] = 0, self.duration
        return times

    def at(self, times: Array) -> dict[str, Array]:
        """The other columns, at times from the start."""
        from_end = np.asarray(times - self.duration)
        owners = np.searchsorted([nodes["t"][0] for nodes in self.nodes[1:]], from_end, "right")
        found = {name: np.zeros_like(from_end) for name in self.nodes[0] if name != "t"}
        for index in np.unique(owners):
            own, nodes = owners == index, self.nodes[index]
            place = place_where(nodes["t"], from_end[own])
            for name, values in found.items():
                values[own] = (
                    np.interp(place, chebyshev.nodes(self.legs[index].degree), nodes[name])
                    if name == "phase_error"
                    else np.where(place == -1, nodes[name][0],
                                  chebyshev.resampled(nodes[name], place)))
        return found
