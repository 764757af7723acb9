"""The waves of an adiabatic inspiral: its lines, with their drifting amplitudes and phases."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebint, chebval

from . import chebyshev, library
from .amplitudes import Amplitudes, Piece, terms_that_matter
from .chebyshev import Array
from .drift import FREQUENCIES, ROUNDING
from .history import History
from .progress import Progress
from .regions import from_unit, to_unit
from .signals import Observation, Samples
from .spectra import Complex, Keys

DROPPED_SHARE = 0.4
CLOCK_DEGREE = 48


@dataclass(frozen=True, eq=False)
class Clock:
    """Chebyshev series in the time between two ends: the three phases, and the place in a leg."""

    ends: tuple[float, float]
    phases: Array
    place: Array
    phase_errors: Array  # of these series and of those before, and not of the inspiral
    place_error: float


def three(history: History, leg: int, places: Array, names: list[str]) -> Array:
    """A column for each of the phases. One that the inspiral lacks has no part in its lines."""
    found = history.on_leg(leg, places, history.nodes[leg].keys() & names)
    return np.array([found.get(name, np.zeros_like(places)) for name in names])


def clocks_of(history: History, leg: int, near: float, far: float, times: Array,
              phases: Array, errors: Array) -> Iterator[Clock]:
    """From the time `near`, which has these phases, to `far`.

    The phases are integrated afresh, since the inspiral's own have the rounding of a whole leg. A
    stretch is halved where the place is not smooth in time, as it is not at the ISCO.
    """
    ahead = [far]
    while ahead:
        ends = min(near, ahead[-1]), max(near, ahead[-1])
        length = ends[1] - ends[0]
        places = history.place_in(leg, from_unit(chebyshev.nodes(CLOCK_DEGREE), *ends))
        omegas = chebyshev.fit_curves(three(history, leg, places, list(FREQUENCIES.values())))
        place = chebyshev.fit(places)
        lag = length * np.array([2 * chebyshev.tail(series, 0) for series in omegas])
        stray = 2 * chebyshev.tail(place, 0)
        blur = 100 * np.spacing(np.abs([*ends, *np.subtract(ends, history.end_time)]).max())
        has_samples = np.ptp(np.searchsorted(times, ends)) > 0
        is_smooth = lag.max() <= 1e-9 + omegas[:, 0].max() * (ROUNDING * length + blur / 10) and (
            not has_samples or (stray - 1e-11) * length <= np.ptp(places) * blur)
        if not is_smooth and length > blur:
            ahead.append((near + ahead[-1]) / 2)
            continue
        series = chebint(omegas, scl=length / 2, axis=1, lbnd=-1 if near < far else 1)
        series[:, 0] += phases
        near, errors = ahead.pop(), errors + lag
        phases = chebval(1 if near >= ends[1] else -1, series.T)
        yield Clock(ends, series, place, errors, stray)


def clocks_by_leg(history: History, times: Array) -> dict[int, list[Clock]]:
    """From t = 0, where the phases vanish, to the furthest sample."""
    joints = history.joints
    is_backward = history.span[1] == 0
    # A lone sample at t = 0 needs a clock too.
    furthest = max(abs(times).max(), 1e-9 * np.ptp(history.span)) * (-1 if is_backward else 1)
    near, phases, errors = 0.0, np.zeros(3), np.zeros(3)
    found = {}
    for leg in range(len(history.legs))[::-1 if is_backward else 1]:
        far = max(joints[leg], furthest) if is_backward else min(joints[leg + 1], furthest)
        if far != near:
            found[leg] = list(clocks_of(history, leg, near, far, times, phases, errors))
            last = found[leg][-1]
            near, errors = far, last.phase_errors
            phases = chebval(-1 if is_backward else 1, last.phases.T)
    return found


@dataclass(frozen=True, eq=False)
class Lines:
    """What one observer sees of a piece, between two places of its leg."""

    piece: Piece
    table: Keys  # m, k, n and the number of terms
    coefficients: Complex
    sizes: Array
    steepness: float  # bounds dh/du
    error: float
    highest_omega: float  # the faster lines are within the tolerance together

    @classmethod
    def of(cls, piece: Piece, omegas: Array, seen: Observation) -> "Lines":
        """`omegas` are the three frequencies at some places that span the signal."""
        indices, series = piece.lines(seen.theta, seen.phi)
        allowed = seen.tolerance * float(np.linalg.norm(series[:, 0]))
        is_kept, dropped = terms_that_matter(abs(series), DROPPED_SHARE * allowed)
        indices, series, is_kept = (values[is_kept[:, 0]] for values in (indices, series, is_kept))
        terms = abs(series) * is_kept
        sizes = terms.sum(axis=1)
        speeds = abs(indices @ omegas).max(axis=1)
        ranking = np.argsort(-speeds)
        highest = speeds[ranking[np.searchsorted(np.cumsum(sizes[ranking]), allowed)]]
        return cls(piece, np.c_[indices, is_kept.sum(axis=1)], series[is_kept], sizes,
                   float(terms.sum(axis=0) @ np.arange(terms.shape[1]) ** 2),
                   piece.error + dropped, float(highest))

    def errors(self, clock: Clock, drift: Array) -> tuple[float, float]:
        """Of h, without and with the errors `drift` of the inspiral's phases."""
        def of_phases(errors: Array) -> float:
            return float(self.sizes @ np.minimum(abs(self.table[:, :3]) @ errors, 2))

        own = clock.phase_errors + ROUNDING * abs(clock.phases).sum(axis=1)
        error = self.error + self.steepness * 2 * clock.place_error / np.ptp(self.piece.places)
        return error + of_phases(own), error + of_phases(own + drift)

    def add_up(self, clock: Clock, times: Array, step: float, out: Array, threads: int,
               progress: Progress) -> None:
        low, high = self.piece.places
        u = 2 * clock.place / (high - low)
        u[0] -= (low + high) / (high - low)
        series = [chebyshev.trimmed(own, 1e-15 * abs(own[1])).copy() for own in (*clock.phases, u)]
        library.call("sum_of_lines", self.table.astype(np.int32).ravel(),
                     self.coefficients.view(float), series, float(to_unit(times[0], *clock.ends)),
                     2 * step / (clock.ends[1] - clock.ends[0]), *out, int(threads),
                     progress.update, work="the sum over modes")


def inspiral_samples(waves: Amplitudes, seen: Observation, threads: int,
                     progress: Progress) -> Samples:
    history = waves.history
    seconds = seen.times(*history.span, keeps_end=history.span[1] == 0)
    times = np.clip(seconds / seen.unit, *history.span)
    clocks = sorted(((clock, leg) for leg, own in clocks_by_leg(history, times).items()
                     for clock in own), key=lambda pair: pair[0].ends)
    starts = [0, *np.searchsorted(times, [clock.ends[0] for clock, _ in clocks[1:]]), len(times)]
    parts = [(leg, clock, slice(start, end))
             for (clock, leg), start, end in zip(clocks, starts, starts[1:]) if start < end]
    lines, drifts = {}, {}
    for leg in dict.fromkeys(leg for leg, _, _ in parts):
        samples = [part for own, _, part in parts if own == leg]
        low, high = history.place_in(leg, times[[samples[0].start, samples[-1].stop - 1]])
        places = np.linspace(low, high, 9)
        piece = waves.piece(leg, (low, high), seen.tolerance, threads, progress)
        lines[leg] = Lines.of(piece, three(history, leg, places, list(FREQUENCIES.values())), seen)
        drifts[leg] = three(history, leg, places,
                            [f"{phase}_drift_error" for phase in FREQUENCIES]).max(axis=1)
    seen.check_step(max(own.highest_omega for own in lines.values()))

    out = np.empty((2, len(times)))
    try:
        for leg, clock, part in parts:
            progress.begin(f"the signal of leg {leg + 1} of {len(history.legs)}", "sample")
            lines[leg].add_up(clock, times[part], seen.dt / seen.unit, out[:, part], threads,
                              progress)
    finally:
        progress.clear()
    own, whole = np.max([lines[leg].errors(clock, drifts[leg]) for leg, clock, _ in parts], axis=0)
    modes = sum(len(lines[leg].table) * (part.stop - part.start) for leg, _, part in parts)
    return Samples(seconds, out[0], out[1], own, whole, modes / len(times))
