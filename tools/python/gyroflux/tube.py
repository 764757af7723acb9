"""An inspiral with no interpolant, which solves only orbits along its own way.

The way is cut into stretches of s. In each, the flow is a Chebyshev series along a guess at the
way, plus its gradient times the offset from that guess. The guess is improved with rough fluxes,
which are cheap, so that the last and costly ones lie within a hair of the true way.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from . import chebyshev
from .chebyshev import Array, curves, fit_curves
from .drift import BoundDrift, Leg, Margins, Solution, Stage, elapsed, followed
from .errors import GyrofluxError
from .model_drifts import room_until
from .progress import Progress
from .regions import to_unit
from .virtual import RATES, VirtualBody

LAST_GAP, WIDEST_GAP = 0.01, 9.999e5
# The e at which an inspiral ends, at which a stretch must have ended, and the solver's limit.
LAST_E, LAST_SOLVED_E, LARGEST_E = 0.94, 0.946, 0.95
LONGEST_STRETCH, SHORTEST_STRETCH = 2.4, 0.01
ROUGH_DEGREE, HIGHEST_DEGREE = 4, 64
# Tolerances of the solver: for the first guesses, for the gradient, and for a last guess.
ROUGH, FAIR, GOOD = 1e-2, (1e-4, 1e-3), 3e-6
SOLVER_SHARE = 0.03
# An error of the fluxes shifts the phases in proportion to the time for which it acts. So a stretch
# that is shorter than this share of the time before it is held to as much less, up to a limit.
BRIEF_SHARE, MOST_EASING = 0.1, 1000
# The gradient is a difference over this step, at most as far from the way, which costs it 10%.
STEP, GRADIENT_DOUBT = 0.03, 0.2


@dataclass(frozen=True)
class Problem:
    """The variables of the shape are ln(e / sqrt(1 - e^2)) and artanh(cos i).

    The flow hardly depends on them. One that cannot change is kept apart, and reads zero.
    """

    body: VirtualBody
    first_shape: tuple[float, float]
    until: float | None
    is_backward: bool

    @property
    def is_free(self) -> tuple[bool, bool]:
        e, tilt = self.first_shape
        return e > 0, abs(tilt) < 1 and self.body.a != 0

    def first_variables(self) -> tuple[float, float]:
        e, tilt = self.first_shape
        return (float(np.log(e / np.sqrt(1 - e * e))) if self.is_free[0] else 0,
                float(np.arctanh(tilt)) if self.is_free[1] else 0)

    def elements(self, gap: Array, shape: Array, largest_e: float = 0.98) -> Array:
        ratio = np.exp(shape[0])
        free = np.minimum(ratio / np.hypot(1, ratio), largest_e), np.tanh(shape[1])
        e, tilt = (values if is_free else np.full_like(gap, first)
                   for values, first, is_free in zip(free, self.first_shape, self.is_free))
        return np.array([self.body.separatrix(e, tilt)[0] + gap, e, tilt])

    def flow(self, s: Array, shape: Array, **settings: Any) -> tuple[Array, Array]:
        """From the solver: ln(-dt/ds) and the slopes of the variables, and their errors."""
        gap = np.exp(s)
        _, e, tilt = elements = self.elements(gap, shape, LARGEST_E)
        rates, errors = self.body.rates(elements, **settings)
        moves = np.array([True, *self.is_free])[:, None]
        rates, errors = moves * rates, moves * errors
        slopes = self.body.separatrix(e, tilt)[1:]
        closing = rates[0] - np.sum(slopes * rates[1:], axis=0)
        if not np.all(closing < 0):
            raise GyrofluxError("this orbit does not steadily approach the separatrix")
        doubt = (errors[0] + np.sum(abs(slopes) * errors[1:], axis=0)) / -closing
        stretch = np.array([e * (1 - e * e), 1 - tilt * tilt])
        factor = gap / closing / np.where(stretch > 0, stretch, 1)
        # An orbit beyond the solver's limit was solved at that limit.
        beyond = np.maximum(shape[0] - np.log(LARGEST_E / np.sqrt(1 - LARGEST_E**2)), 0)
        doubts = np.array([doubt, *abs(factor) * (errors[1:] + doubt * abs(rates[1:]))])
        return np.array([np.log(-gap / closing), *rates[1:] * factor]), doubts + 4 * beyond


@dataclass(frozen=True, eq=False)
class Tube(BoundDrift):
    """The series of one stretch, with their terms along the last axis."""

    problem: Problem
    stretch: Leg
    centre: Array
    values: Array
    gradient: Array
    errors: Array
    error: float = 1

    rates = RATES
    variables = ("widening", "tilting")

    def flow(self, gap: Array, shape: Array, biased: str) -> tuple[Array, Array]:
        at = to_unit(np.log(gap), self.stretch.start, self.stretch.end)
        flow = curves(self.values, at) + np.sum(
            curves(self.gradient, at) * (shape - curves(self.centre, at)), axis=1)
        if biased:
            flow[RATES.index(biased)] += self.errors[RATES.index(biased)]
        return -np.exp(flow[0]), flow[1:]

    def orbit(self, gap: Array, shape: Array) -> Solution:
        return {**self.problem.body.orbit(self.problem.elements(gap, shape)),
                **dict(zip(self.variables, shape))}

    def room(self, gap: Array, shape: Array) -> Margins:
        problem = self.problem
        elements = problem.elements(gap, shape)
        p = problem.body.turning_points(elements)[0]
        return {**room_until(p, problem.until, problem.is_backward),
                "edge_of_e": max(LAST_E, problem.first_shape[0]) - elements[1]}

    def own_way(self) -> tuple[Array, Array]:
        """The series of the shape that it drives, and the largest offset of each variable."""
        shape = self.course(self.stretch)[0]
        at = chebyshev.nodes(self.stretch.degree)
        return fit_curves(shape), abs(shape - curves(self.centre, at)).max(axis=1)

    def useful_share(self, duration: float) -> float:
        """Of the stretch: what the inspiral needs with some to spare, within the solver's range."""
        shape, pace = self.course(self.stretch)
        gap, shares = np.exp(self.stretch.s()), (1 + chebyshev.nodes(self.stretch.degree)) / 2
        left = np.array([*self.room(gap, shape).values(),
                         duration - abs(chebyshev.integral(pace))]).min(axis=0)
        needed = 1.05 * shares[1:][left[1:] < 0].min(initial=1)
        e = self.problem.elements(gap, shape)[1]
        within = shares[:-1][e[1:] > max(LAST_SOLVED_E, e[0])].min(initial=1)
        return float(min(needed if needed < 0.8 else 1, within))


class Builder:
    def __init__(
        self, problem: Problem, tolerance: float, threads: int, progress: bool | None
    ) -> None:
        self.problem, self.tolerance, self.threads = problem, tolerance, threads
        self.progress = Progress(progress)

    def flow(self, stretch: Leg, at: Array, shape: Array, accuracy: float) -> Array:
        """The values, and their errors."""
        gaps = np.exp([stretch.start, stretch.end])
        self.progress.begin(f"from {gaps[0]:.3g} to {gaps[1]:.3g} above the separatrix, to "
                            f"{accuracy:.0e}")
        return np.array(self.problem.flow(stretch.s(at), shape, tolerance=accuracy,
                                          threads=self.threads, progress=self.progress))

    def rough(self, stretch: Leg, duration: float) -> Tube:
        """Within STEP of the way, and no longer than the inspiral needs."""
        centre, at = np.array(stretch.shape)[:, None], chebyshev.nodes(ROUGH_DEGREE)
        values = self.flow(stretch, at[:1], centre, ROUGH)[0]
        # Far out, dt/ds goes as p^4.
        half = (stretch.end - stretch.start) / 2
        guess = np.hstack([values + [[3 * half], [0], [0]], [[3 * half], [0], [0]]])
        tube = Tube(self.problem, stretch, centre, guess, np.zeros((3, 2, 1)), np.zeros(3))
        for count in range(20):
            centre, offset = tube.own_way()
            length = abs(stretch.end - stretch.start)
            share = min(1, max(tube.useful_share(duration), SHORTEST_STRETCH / length))
            if count > 0 and share > 0.999 and offset.max() < STEP:
                return replace(tube, centre=centre)
            if share <= 0.999:
                shorter = share * (1 + chebyshev.nodes(stretch.degree)) - 1
                centre = fit_curves(curves(centre, shorter))
                stretch = replace(stretch, end=float(stretch.s(shorter)[-1]))
            values = self.flow(stretch, at, curves(centre, at), ROUGH)[0]
            tube = replace(tube, stretch=stretch, centre=centre, values=fit_curves(values))
        raise GyrofluxError("the way of this inspiral cannot be found")

    def with_gradient(self, tube: Tube, accuracy: float) -> tuple[Tube, Array]:
        """And a bound on the error of that gradient."""
        at, free = chebyshev.nodes(ROUGH_DEGREE), np.flatnonzero(self.problem.is_free)
        centre = curves(tube.centre, at)
        if len(free) == 0:
            return tube, np.zeros((3, 2))
        shapes = np.hstack([centre, *(centre - STEP * np.eye(2)[:, [index]] for index in free)])
        values, errors = self.flow(tube.stretch, np.tile(at, 1 + len(free)), shapes,
                                   accuracy).reshape(2, 3, -1, len(at))
        gradient, doubt = np.zeros((2, 3, 2, len(at)))
        gradient[:, free] = (values[:, :1] - values[:, 1:]) / STEP
        doubt[:, free] = (errors[:, :1] + errors[:, 1:]) / STEP
        return (replace(tube, values=fit_curves(values[:, 0]), gradient=fit_curves(gradient)),
                np.max(GRADIENT_DOUBT * abs(gradient) + doubt, axis=-1))

    def tube(self, stretch: Leg, before: float, duration: float) -> Tube:
        """`before` is the time so far. The tube's `error` is eased as its tolerance was."""
        tube = self.rough(stretch, duration - before)
        lasts = abs(chebyshev.integral(tube.course(tube.stretch)[1])[-1])
        easing = np.clip(BRIEF_SHARE * before / lasts, 1, min(MOST_EASING, 0.1 / self.tolerance))
        tube = self.refined(tube, easing * self.tolerance)
        return replace(tube, error=tube.error / easing)

    def refined(self, tube: Tube, tolerance: float) -> Tube:
        tube, doubt = self.with_gradient(tube, float(np.clip(3 * tolerance, *FAIR)))
        stretch, finest = tube.stretch, SOLVER_SHARE * tolerance
        degree = ROUGH_DEGREE * (1 if abs(stretch.end - stretch.start) < 0.3 else 2)
        ladder = [GOOD] if finest < GOOD / 3 and doubt.any() else []
        for accuracy in [*ladder, *[min(finest, FAIR[1])] * 4]:
            centre, at = tube.own_way()[0], chebyshev.nodes(degree)
            shape = curves(centre, at)
            found = self.flow(stretch, at, shape, accuracy)
            # An error in the rate of a small e or inclination matters that much less.
            _, e, tilt = self.problem.elements(np.exp(stretch.s(at)), shape)
            weights = np.array([1, e.max(), (1 - tilt**2).max()])
            while True:
                tube = replace(tube, centre=centre, values=fit_curves(found[0]))
                tails = np.array([2 * chebyshev.tail(series, 0) for series in tube.values])
                noise = chebyshev.lebesgue_constant(degree) * found[1].max(axis=-1)
                astray = doubt @ tube.own_way()[1]
                tail, of_noise, of_offset, error = np.max(
                    weights * [tails, noise, astray, tails + noise + astray], axis=1)
                tube = replace(tube, errors=tails + noise + astray, error=float(error))
                if error <= tolerance:
                    return tube
                if accuracy in ladder or of_offset > tolerance / 2 and of_offset > tail / 1e3:
                    break
                if degree == HIGHEST_DEGREE or tail + of_offset < of_noise / 4:
                    return tube
                if tail < of_offset:
                    break
                degree *= 2
                between = chebyshev.nodes(degree)[1::2]
                added = self.flow(stretch, between, curves(centre, between), accuracy)
                found = np.insert(found, range(1, len(between) + 1), added, axis=-1)
        return tube


def own_stages(
    body: VirtualBody, start: Array, until: float | None, duration: float, is_backward: bool,
    tolerance: float, threads: int, progress: bool | None,
) -> tuple[list[Stage], str]:
    """From these mean turning points, and why they end."""
    p, e, tilt = body.geodesic_of(start[:, None])
    problem = Problem(body, (float(e[0]), float(tilt[0])), until, is_backward)
    builder = Builder(problem, tolerance, threads, progress)
    s = float(np.log(p - body.separatrix(e, tilt)[0])[0])
    last = max(np.log(WIDEST_GAP), s) if is_backward else min(np.log(LAST_GAP), s - 1)
    shape: tuple[float, ...] = problem.first_variables()
    stages: list[Stage] = []
    while abs(last - s) > 1e-9:
        length = (last - s) / np.ceil(abs(last - s) / LONGEST_STRETCH)
        tube = builder.tube(Leg(s, s + length, shape), elapsed(stages), duration)
        added, reason = followed(tube, tube.stretch, duration - elapsed(stages))
        stages += added
        if reason:
            return stages, reason
        s, shape = tube.stretch.end, tube.last_shape(stages[-1].solution)
    return stages, "edge_of_p" if is_backward else "separatrix"
