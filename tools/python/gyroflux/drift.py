"""How an orbit drifts under its fluxes, for a mass ratio of one.

The independent variable s is ln x, or the logarithm of the gap between p and the separatrix, in
which the equations stay regular up to the end. dt/ds falls by many powers of ten on the way, so the
way is cut into legs, and each has a Chebyshev series of its own.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from . import chebyshev
from .chebyshev import Array
from .errors import GyrofluxError
from .regions import from_unit

# At the nodes of one leg. The time and the phases count from its start.
Solution = dict[str, Array]
# By the name of each way to end: how far off that is, in units of its own rounding.
Margins = dict[str, Array]

LONGEST_LEG = 1.0
FIRST_DEGREE, HIGHEST_DEGREE = 32, 256
ROUNDING = 1e-13
FREQUENCIES = {"phase": "omega", "polar_phase": "omega_theta", "radial_phase": "omega_r"}


@dataclass(frozen=True)
class Leg:
    """A stretch of s, with the drift's other variables at its start. Time may run either way."""

    start: float
    end: float
    shape: tuple[float, ...] = ()
    degree: int = FIRST_DEGREE

    def s(self, at: Array | None = None) -> Array:
        return from_unit(chebyshev.nodes(self.degree) if at is None else at, self.start, self.end)


class Drift(ABC):
    """The equations of an inspiral."""

    rates: tuple[str, ...]  # those that have an error
    variables: tuple[str, ...] = ()  # the columns of a solution that a leg's shape holds
    error: float  # about the relative error of the rates

    @abstractmethod
    def solve(self, leg: Leg, biased: str = "") -> Solution:
        """The rate `biased` is off by all that its error allows."""

    @abstractmethod
    def margins(self, leg: Leg, at: Array) -> Margins:
        """Negative where the inspiral must have ended."""

    def last_shape(self, solution: Solution) -> tuple[float, ...]:
        return tuple(float(solution[name][-1]) for name in self.variables)


class BoundDrift(Drift):
    """The gap to the separatrix closes, and the shape follows by Picard's iteration."""

    @abstractmethod
    def flow(self, gap: Array, shape: Array, biased: str) -> tuple[Array, Array]:
        """The derivatives by s of t and of the shape."""

    @abstractmethod
    def orbit(self, gap: Array, shape: Array) -> Solution:
        """The elements, the frequencies and the variables."""

    @abstractmethod
    def room(self, gap: Array, shape: Array) -> Margins:
        """The margins, as relative numbers."""

    def course(self, leg: Leg, biased: str = "") -> tuple[Array, Array]:
        """The shape, and the rate of t over the leg's own variable from -1 to 1."""
        gap, half = np.exp(leg.s()), (leg.end - leg.start) / 2
        shape = first = np.outer(leg.shape, np.ones_like(gap))
        for _ in range(300):
            pace, slopes = self.flow(gap, shape, biased)
            shape, last = first + [half * chebyshev.integral(slope) for slope in slopes], shape
            if np.all(abs(shape - last) < 1e-14 * np.maximum(abs(first), 1)) and pace.max() < 0:
                return shape, half * pace
        raise GyrofluxError("this orbit does not steadily approach the separatrix")

    def solve(self, leg: Leg, biased: str = "") -> Solution:
        shape, pace = self.course(leg, biased)
        return with_phases(self.orbit(np.exp(leg.s()), shape), pace)

    def margins(self, leg: Leg, at: Array) -> Margins:
        shape = chebyshev.curves(chebyshev.fit_curves(self.course(leg)[0]), at)
        return {name: margin / ROUNDING
                for name, margin in self.room(np.exp(leg.s(at)), shape).items()}


class Stage(NamedTuple):
    """A leg that has been solved."""

    drift: Drift
    leg: Leg
    solution: Solution


def with_phases(orbit: Solution, pace: Array) -> Solution:
    return {**orbit, "t": chebyshev.integral(pace),
            **{phase: chebyshev.integral(orbit[omega] * pace)
               for phase, omega in FREQUENCIES.items() if omega in orbit}}


def elapsed(stages: Sequence[Stage]) -> float:
    return abs(sum(float(stage.solution["t"][-1]) for stage in stages))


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
    aim = min(1e-10, drift.error / 100) * max(1, abs(span / (leg.end - leg.start)) / 100)
    while True:
        fine, coarse = drift.solve(leg), coarser(drift, leg)
        if leg.degree == HIGHEST_DEGREE or all(
                np.abs(fine[name] - coarse[name]).max() <= aim * abs(fine[name][-1])
                for name in ("t", "phase")):
            return leg, fine
        leg = replace(leg, degree=2 * leg.degree)


def followed(drift: Drift, way: Leg, duration: float) -> tuple[list[Stage], str | None]:
    """The stages of a way, and what cut it short. The last may go on beyond the `duration`."""
    stages: list[Stage] = []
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
                return stages, crossing[1]
        stages.append(Stage(drift, *converged(drift, leg, span)))
        if elapsed(stages) >= duration:
            return stages, "duration"
        way = replace(way, start=leg.end, shape=drift.last_shape(stages[-1].solution))
    return stages, None


def phase_errors(stages: Sequence[Stage]) -> list[Solution]:
    """For each stage, bounds on the errors of the phases at equal time, to first order.

    A "drift_error" leaves out the rounding of the leg's own series. It is that of a phase that is
    integrated afresh from the frequencies.
    """
    phases = {phase: omega for phase, omega in FREQUENCIES.items() if phase in stages[0].solution}
    errors: list[Solution] = []
    for count, (_, _, solution) in enumerate(stages, 1):
        rounding = ROUNDING * elapsed(stages[:count])
        errors.append({f"{phase}_{kind}": share * rounding * solution[omega]
                       for phase, omega in phases.items()
                       for kind, share in (("error", 1), ("drift_error", 0))})
    for biased in ("", *stages[0].drift.rates):
        shape = stages[0].leg.shape
        ahead, worst = ({name: np.zeros(1) for name in ("t", *phases)} for _ in range(2))
        for (drift, leg, solution), error in zip(stages, errors):
            leg = replace(leg, shape=shape)
            other = drift.solve(leg, biased) if biased else coarser(drift, leg)
            ahead = {name: so_far[-1] + (other[name] - solution[name])
                     for name, so_far in ahead.items()}
            for phase, omega in phases.items():
                change = np.abs(ahead[phase] - solution[omega] * ahead["t"])
                worst[phase] = np.maximum(worst[phase][-1], np.maximum.accumulate(change))
                error[f"{phase}_error"] += 2 * worst[phase] if biased else worst[phase][-1]
                error[f"{phase}_drift_error"] += 2 * worst[phase]
            shape = drift.last_shape(other)
    for phase in phases:
        errors[0][f"{phase}_drift_error"][0] = 0
    return errors
