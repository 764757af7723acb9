"""How an orbit drifts under interpolated fluxes, for a mass ratio of one.

The independent variable runs from -1 to 1. It is linear in ln x, or in the logarithm of the gap
between p and the separatrix, in which the equations stay regular up to the end.
"""

from dataclasses import dataclass, replace

import numpy as np

from . import chebyshev
from .chebyshev import Array
from .errors import GyrofluxError, InputError
from .interpolant import FluxInterpolant
from .points import pointwise
from .regions import EDGE, BoundOrbits, from_unit

Solution = dict[str, Array]  # at the nodes of one degree


@dataclass(frozen=True)
class CircleDrift:
    """dE/dt = -F along the circles."""

    model: FluxInterpolant
    start: float
    end: float

    rates = ("flux",)

    def solve(self, degree: int, biased: str = "") -> Solution:
        """The rate `biased` is off by all that the model's error allows."""
        x = np.exp(from_unit(chebyshev.nodes(degree), self.start, self.end))
        orbits, fluxes = pointwise("orbit", **self.model.body, x=x), self.model(x)
        flux = fluxes["flux_infinity"] * (1 + 2 * self.model.error * (biased == "flux"))
        slope = chebyshev.derivative(-orbits["binding_energy"])
        pace: Array = slope / (flux + fluxes["flux_horizon"])
        return {"t": chebyshev.integral(pace), "phase": chebyshev.integral(orbits["omega"] * pace),
                "omega": orbits["omega"], "slope": slope}

    def margin(self, solution: Solution, at: Array) -> Array:
        """Negative where the energy no longer falls inward."""
        slope = solution["slope"]
        return chebyshev.evaluate(chebyshev.fit(slope), [at]) / np.abs(slope).max() + 1e-7


@dataclass(frozen=True)
class BoundDrift:
    """The model's dp/dt and de/dt, by Picard's iteration on e."""

    model: FluxInterpolant
    start: float
    end: float
    region: BoundOrbits
    first_e: float
    last_p: float

    rates = ("dp_dt", "de_dt")

    def solve(self, degree: int, biased: str = "") -> Solution:
        gap = np.exp(from_unit(chebyshev.nodes(degree), self.start, self.end))
        e = np.full_like(gap, self.first_e)
        for _ in range(300):
            # An iterate may stray outside the model, and then takes the rates of its edge.
            inside = {"e": np.clip(e, *self.region.e)}
            inside["p"] = self.region.separatrix(inside["e"]) + np.clip(
                gap, *self.region.gaps(inside["e"]))
            rates = self.model(p=inside["p"], e=inside["e"])
            bias = self.model.error * rates["dp_dt"]
            dp_dt = rates["dp_dt"] + bias * (biased == "dp_dt")
            de_dt = rates["de_dt"] + bias / inside["p"] * (biased == "de_dt")
            closing = dp_dt - self.region.separatrix_slope(inside["e"]) * de_dt
            pace = (self.end - self.start) / 2 * gap / closing
            e, last = self.first_e + chebyshev.integral(de_dt * pace), e
            if np.abs(e - last).max() < 1e-14:
                break
        if not (np.abs(e - last).max() < 1e-14 and pace.min() > 0):
            raise GyrofluxError("this orbit does not steadily approach the separatrix")
        orbits = pointwise("orbit", **self.model.body, p=inside["p"], e=inside["e"])
        return {"t": chebyshev.integral(pace), "omega": orbits["omega_phi"],
                "phase": chebyshev.integral(orbits["omega_phi"] * pace),
                "radial_phase": chebyshev.integral(orbits["omega_r"] * pace),
                "p": self.region.separatrix(inside["e"]) + gap, "e": e}

    def margin(self, solution: Solution, at: Array) -> Array:
        """Negative outside the model, and below the last p."""
        e = chebyshev.evaluate(chebyshev.fit(solution["e"]), [at])
        p = self.region.separatrix(np.clip(e, *self.region.e)) + np.exp(
            from_unit(at, self.start, self.end))
        inside = 1 - np.abs(self.region.coordinates({"p": p, "e": e})).max(axis=0)
        return np.asarray(np.minimum(inside, 1 - self.last_p / p) + EDGE / 2)


Drift = CircleDrift | BoundDrift


def phase_change(solution: Solution, other: Solution) -> Array:
    """The distance between two solutions' phases at equal time, to first order."""
    late = other["t"] - solution["t"]
    return np.abs(other["phase"] - solution["phase"] - solution["omega"] * late)


def converged(drift: Drift) -> tuple[Solution, float]:
    """The solution, and the error of its phase that comes from integrating."""
    degree, coarse = 32, drift.solve(16)
    while True:
        fine = drift.solve(degree)
        between = {name: chebyshev.evaluate(chebyshev.fit(values), [chebyshev.nodes(degree)])
                   for name, values in coarse.items()}
        error = float(phase_change(fine, between).max())
        if degree == 256 or error <= min(1e-10, drift.model.error / 100) * abs(fine["phase"][-1]):
            return fine, error + 1e-13 * abs(fine["omega"][-1] * fine["t"][-1])
        degree, coarse = 2 * degree, fine


def to_the_edge(drift: Drift) -> tuple[Drift, Solution, float]:
    """Moves the end back to where the margin first vanishes, by the secant rule."""
    dense = np.linspace(-1, 1, 4097)
    furthest, inside = drift.end, None
    for _ in range(12):
        if abs(drift.end - drift.start) < 1e-8:
            break
        solution, error = converged(drift)
        margin = drift.margin(solution, dense)
        last = int(np.argmax(margin < 0)) if margin.min() < 0 else len(dense) - 1
        if margin[last] >= 0:
            inside = drift, solution, error
            if drift.end == furthest or margin[last] <= EDGE:
                break
        if last == 0 or margin[last - 1] <= margin[last]:
            break
        cells = (margin[last] - EDGE / 2) / (margin[last - 1] - margin[last])
        end = from_unit(dense[last] + cells * (dense[1] - dense[0]), drift.start, drift.end)
        low, high = sorted([drift.start, furthest])
        drift = replace(drift, end=float(np.clip(end, low, high)))
    if inside is None:
        raise InputError("the inspiral would end where it starts: the orbit is unstable, or leaves "
                         f"the interpolant, which covers {drift.model.region}")
    return inside


def followed(drift: Drift) -> tuple[Solution, Array]:
    """The solution, and a bound on its phase's error at equal time."""
    drift, solution, error = to_the_edge(drift)
    degree = len(solution["t"]) - 1
    changes = [np.maximum.accumulate(phase_change(solution, drift.solve(degree, rate)))
               for rate in drift.rates]
    return solution, error + 2 * np.sum(changes, axis=0)
