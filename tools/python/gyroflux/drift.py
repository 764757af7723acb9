"""How an orbit drifts under interpolated fluxes, for a mass ratio of one.

The independent variable s is ln x, or the logarithm of the gap between p and the separatrix, in
which the equations stay regular up to the end. dt/ds falls by many powers of ten on the way, so the
way is cut into legs, and each has a Chebyshev series of its own.
"""

from dataclasses import dataclass, replace

import numpy as np

from . import chebyshev
from .chebyshev import Array
from .points import pointwise
from .errors import GyrofluxError
from .interpolant import FluxInterpolant
from .regions import BoundOrbits, from_unit, to_unit

# At the nodes of one leg. The time and the phases count from its start.
Solution = dict[str, Array]
# By the name of each way to end: how far off that is, in units of its own rounding.
Margins = dict[str, Array]

LONGEST_LEG = 1.0
FIRST_DEGREE, HIGHEST_DEGREE = 32, 256
ROUNDING = 1e-13


@dataclass(frozen=True)
class Leg:
    """A stretch of s, with the eccentricity at its start."""

    start: float
    end: float
    e: float = 0
    degree: int = FIRST_DEGREE

    def s(self, at: Array | None = None) -> Array:
        return from_unit(chebyshev.nodes(self.degree) if at is None else at, self.start, self.end)


def orbits_of(model: FluxInterpolant, **place: Array) -> dict[str, Array]:
    orbits = pointwise("orbit", **model.body, **place, check=False)  # type: ignore[arg-type]
    if (absent := orbits["status"] != "ok").any():
        raise GyrofluxError(f"the inspiral meets a place with no orbit: "
                            f"{orbits['message'][absent][0]}")
    return orbits


@dataclass(frozen=True)
class CircleDrift:
    """dE/dt = -F along the circles."""

    model: FluxInterpolant

    rates = ("flux",)

    def slope(self, leg: Leg, s: Array) -> Array:
        """-dE/ds, from a stretch of circles that is long enough to differentiate."""
        stretch = replace(leg, start=min(leg.start, leg.end - 0.05))
        energy = orbits_of(self.model, x=np.exp(stretch.s()))["binding_energy"]
        slope = chebyshev.resampled(chebyshev.derivative(-energy),
                                    to_unit(s, stretch.start, stretch.end))
        return 2 * slope / (stretch.end - stretch.start)

    def solve(self, leg: Leg, biased: str = "") -> Solution:
        """The rate `biased` is off by all that the model's error allows."""
        x = np.exp(leg.s())
        omega, fluxes = x**1.5, self.model(x)
        flux = fluxes["flux_infinity"] * (1 + 2 * self.model.error * (biased == "flux"))
        pace = (leg.end - leg.start) / 2 * self.slope(leg, leg.s()) / (
            flux + fluxes["flux_horizon"])
        return {"t": chebyshev.integral(pace), "phase": chebyshev.integral(omega * pace),
                "omega": omega}

    def margins(self, leg: Leg, at: Array) -> Margins:
        """Negative where the energy no longer falls inward. Far out, the slope is x/2."""
        return {"least_energy": self.slope(leg, leg.s(at)) / np.exp(leg.s(at)) / 1e-7}


@dataclass(frozen=True)
class BoundDrift:
    """The model's dp/dt and de/dt, by Picard's iteration on e."""

    model: FluxInterpolant
    region: BoundOrbits
    last_p: float

    rates = ("dp_dt", "de_dt")

    def inside(self, gap: Array, e: Array) -> dict[str, Array]:
        """An iterate may stray outside the model, and then takes the rates of its edge."""
        e = np.clip(e, *self.region.e)
        return {"p": self.region.separatrix(e) + np.clip(gap, *self.region.gaps(e)), "e": e}

    def course(self, leg: Leg, biased: str = "") -> tuple[Array, Array]:
        """e, and the rate of t over the leg's own variable from -1 to 1."""
        gap = np.exp(leg.s())
        e = np.full_like(gap, leg.e)
        for _ in range(300):
            place = self.inside(gap, e)
            rates = self.model(p=place["p"], e=place["e"])
            bias = self.model.error * rates["dp_dt"]
            dp_dt = rates["dp_dt"] + bias * (biased == "dp_dt")
            de_dt = rates["de_dt"] + bias / place["p"] * (biased == "de_dt")
            closing = dp_dt - self.region.separatrix_slope(place["e"]) * de_dt
            pace = (leg.end - leg.start) / 2 * gap / closing
            e, last = leg.e + chebyshev.integral(de_dt * pace), e
            if np.abs(e - last).max() < 1e-14 and closing.max() < 0:
                return e, pace
        raise GyrofluxError("this orbit does not steadily approach the separatrix")

    def solve(self, leg: Leg, biased: str = "") -> Solution:
        e, pace = self.course(leg, biased)
        place = self.inside(np.exp(leg.s()), e)
        orbits = orbits_of(self.model, **place)
        return {"t": chebyshev.integral(pace), "omega": orbits["omega_phi"],
                "phase": chebyshev.integral(orbits["omega_phi"] * pace),
                "radial_phase": chebyshev.integral(orbits["omega_r"] * pace), **place}

    def margins(self, leg: Leg, at: Array) -> Margins:
        """Negative below the last p, and outside the model. No orbit leaves through e = 0."""
        e, gap = chebyshev.resampled(self.course(leg)[0], at), np.exp(leg.s(at))
        low, high = self.region.e
        within = np.clip(e, low, high)
        p = self.region.separatrix(within) + gap
        margins = {"until": 1 - self.last_p / p,
                   "edge_of_p": (gap - self.region.gaps(within)[0]) / p,
                   "edge_of_e": np.minimum(high - e, e - low if low > 0 else 1)}
        return {name: margin / ROUNDING for name, margin in margins.items()}


Drift = CircleDrift | BoundDrift


def first_crossing(margins: Margins, at: Array) -> tuple[float, str] | None:
    """Where a margin first vanishes, and which. It is -1 if the leg starts there."""
    crossings = []
    for name, margin in margins.items():
        if margin.min() >= -1:
            continue
        before = margin[:int(np.argmax(margin < -1))]
        if before.max(initial=0) <= 1:
            return -1, name
        last = np.flatnonzero(before > 0)[-1]
        share = margin[last] / (margin[last] - margin[last + 1])
        crossings.append((float(at[last] + share * (at[last + 1] - at[last])), name))
    return min(crossings, default=None)


def coarser(drift: Drift, leg: Leg) -> Solution:
    """The solution of half the degree, at the leg's own nodes."""
    return {name: chebyshev.resampled(values, chebyshev.nodes(leg.degree))
            for name, values in drift.solve(replace(leg, degree=leg.degree // 2)).items()}


def converged(drift: Drift, leg: Leg, span: float) -> tuple[Leg, Solution]:
    """With a degree that suffices. A leg that is a small part of the `span` needs fewer digits."""
    aim = min(1e-10, drift.model.error / 100) * max(1, abs(span / (leg.end - leg.start)) / 100)
    while True:
        fine, coarse = drift.solve(leg), coarser(drift, leg)
        if leg.degree == HIGHEST_DEGREE or all(
                np.abs(fine[name] - coarse[name]).max() <= aim * abs(fine[name][-1])
                for name in ("t", "phase")):
            return leg, fine
        leg = replace(leg, degree=2 * leg.degree)


def last_e(solution: Solution) -> float:
    return float(solution["e"][-1]) if "e" in solution else 0


def followed(drift: Drift, way: Leg) -> tuple[list[Leg], list[Solution], str | None]:
    """The legs of a way and their solutions, and the name of a margin that cut it short."""
    legs: list[Leg] = []
    solutions: list[Solution] = []
    dense = chebyshev.nodes(2 * HIGHEST_DEGREE)
    span = way.end - way.start
    while abs(left := way.end - way.start) > ROUNDING:
        count = np.ceil(abs(left) / LONGEST_LEG)
        leg = replace(way, end=way.end - left * (count - 1) / count)
        # A leg that crosses an edge is inexact, and is cut back. If that leaves it a little short,
        # the next leg closes in.
        while crossing := first_crossing(drift.margins(leg, dense), dense):
            leg = replace(leg, end=float(leg.s(np.array(crossing[0]))))
            if abs(leg.end - leg.start) < ROUNDING / 10:
                return legs, solutions, crossing[1]
        leg, solution = converged(drift, leg, span)
        legs.append(leg)
        solutions.append(solution)
        way = replace(way, start=leg.end, e=last_e(solution))
    return legs, solutions, None


def phase_errors(drift: Drift, legs: list[Leg], solutions: list[Solution]) -> list[Array]:
    """For each leg, a bound on the error of the phase at equal time, to first order."""
    times = np.cumsum([solution["t"][-1] for solution in solutions])
    errors = [ROUNDING * t * solution["omega"] for t, solution in zip(times, solutions)]
    for biased in ("", *drift.rates):
        e, late, ahead, worst = legs[0].e, np.zeros(1), np.zeros(1), np.zeros(1)
        for leg, solution, error in zip(legs, solutions, errors):
            leg = replace(leg, e=e)
            other = drift.solve(leg, biased) if biased else coarser(drift, leg)
            late = late[-1] + (other["t"] - solution["t"])
            ahead = ahead[-1] + (other["phase"] - solution["phase"])
            change = np.abs(ahead - solution["omega"] * late)
            worst = np.maximum(worst[-1], np.maximum.accumulate(change))
            error += 2 * worst if biased else worst[-1]
            e = last_e(other)
    return errors
