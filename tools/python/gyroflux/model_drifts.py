"""The drifts that an interpolant drives."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from . import chebyshev
from .chebyshev import Array
from .drift import BoundDrift, Drift, Leg, Margins, Solution, with_phases
from .errors import GyrofluxError
from .interpolant import FluxInterpolant
from .measures import slope_of
from .points import pointwise
from .regions import BoundOrbits, Place, from_unit, to_unit
from .virtual import ELEMENTS, RATES, VIRTUAL_ELEMENTS, VirtualBody

# The virtual geodesic of a body inside the range can lie outside it. Each direction of the series
# is continued as far as magnifies its error by this factor.
MOST_GROWTH = 4


def orbits_of(model: FluxInterpolant, **place: Array) -> dict[str, Array]:
    orbits = pointwise("orbit", **model.body, **place, check=False)  # type: ignore[arg-type]
    if (absent := orbits["status"] != "ok").any():
        raise GyrofluxError(f"the inspiral meets a place with no orbit: "
                            f"{orbits['message'][absent][0]}")
    return orbits


def room_until(p: Array, until: float | None, is_backward: bool) -> Margins:
    return {} if until is None else {"until": (until / p - 1) * (1 if is_backward else -1)}


class CircleDrift(Drift):
    """dE/dt = -F along the circles."""

    rates = ("flux",)

    def __init__(self, model: FluxInterpolant) -> None:
        self.model, self.error = model, model.error

    def slope(self, leg: Leg, s: Array) -> Array:
        """-dE/ds, from a stretch of circles that is long enough to differentiate."""
        outer, inner = sorted([leg.start, leg.end])
        stretch = replace(leg, start=min(outer, inner - 0.05), end=inner)
        energy = orbits_of(self.model, x=np.exp(stretch.s()))["binding_energy"]
        slope = chebyshev.resampled(chebyshev.derivative(-energy),
                                    to_unit(s, stretch.start, stretch.end))
        return 2 * slope / (stretch.end - stretch.start)

    def solve(self, leg: Leg, biased: str = "") -> Solution:
        x = np.exp(leg.s())
        fluxes = self.model(x)
        flux = fluxes["flux_infinity"] * (1 + 2 * self.error * (biased == "flux"))
        pace = (leg.end - leg.start) / 2 * self.slope(leg, leg.s()) / (
            flux + fluxes["flux_horizon"])
        return with_phases({"omega": x**1.5}, pace)

    def margins(self, leg: Leg, at: Array) -> Margins:
        """Negative where the energy no longer falls inward. Far out, the slope is x/2."""
        return {"least_energy": self.slope(leg, leg.s(at)) / np.exp(leg.s(at)) / 1e-7}


class EquatorialDrift(BoundDrift):
    """The model's own dp/dt and de/dt, which are exact in sigma."""

    rates: tuple[str, ...] = RATES[:2]
    variables: tuple[str, ...] = ("e",)

    def __init__(
        self, model: FluxInterpolant, region: BoundOrbits, until: float | None, is_backward: bool
    ) -> None:
        self.model, self.region, self.error = model, region, model.error
        self.until, self.is_backward = until, is_backward

    def way_from(self, start: Place) -> Leg:
        """As far as it may go."""
        shape = self.region.clipped(self.region.shape_of(start))
        gap = float(start["p"] - self.region.separatrix(*shape))
        least, greatest = self.region.extreme_gaps
        last = max(gap, greatest) if self.is_backward else min(gap, least)
        return Leg(np.log(gap), np.log(last), tuple(map(float, shape)))

    def inside(self, gap: Array, shape: Array) -> dict[str, Array]:
        """An iterate may stray outside the model, and then takes the rates of its edge."""
        [e] = self.region.clipped(list(shape))
        return {"p": self.region.separatrix(e) + np.clip(gap, *self.region.gaps(e)), "e": e}

    def rates_at(self, place: Place) -> tuple[Array, Array]:
        """Those of the elements, and their errors relative to what the model states them for."""
        found = self.model.catalog_columns(place, self.rates)
        return np.array(list(found.values())), np.full(len(found), self.error)

    def flow(self, gap: Array, shape: Array, biased: str) -> tuple[Array, Array]:
        place = self.inside(gap, shape)
        rates, errors = self.rates_at(place)
        if biased:
            index = self.rates.index(biased)
            rates[index] += errors[index] * rates[0] / (place["p"] if index > 0 else 1)
        slopes = self.region.separatrix_slopes(*self.region.shape_of(place))
        pace = gap / (rates[0] - np.sum(slopes * rates[1:], axis=0))
        return pace, rates[1:] * pace

    def orbit(self, gap: Array, shape: Array) -> Solution:
        place = self.inside(gap, shape)
        orbits = orbits_of(self.model, **place)
        return {"omega": orbits["omega_phi"], "omega_r": orbits["omega_r"], **place}

    def room(self, gap: Array, shape: Array) -> Margins:
        within = self.region.clipped(list(shape))
        return self.room_at(self.region.separatrix(*within) + gap, list(shape))

    def room_at(self, p: Array, shape: Sequence[Array]) -> Margins:
        """No orbit leaves through e = 0, or through the equator."""
        region = self.region
        within = region.clipped(shape)
        least, greatest = region.separatrix(*within) + np.array(region.gaps(*within))
        room = {**room_until(p, self.until, self.is_backward),
                "edge_of_p": greatest / p - 1 if self.is_backward else 1 - least / p}
        for name, values, (low, high) in zip(region.names[1:], shape, region.ranges):
            room[f"edge_of_{name}"] = np.minimum(high - values if high < 1 else 1,
                                                 values - low if low > 0 or name != "e" else 1)
        return room


class InclinedDrift(EquatorialDrift):
    """The drift of the virtual geodesic, from a model at fixed mean turning points."""

    rates = RATES
    variables = VIRTUAL_ELEMENTS[1:]

    def __init__(
        self, model: FluxInterpolant, region: BoundOrbits, until: float | None, is_backward: bool
    ) -> None:
        super().__init__(model, region, until, is_backward)
        self.body = VirtualBody(model.body["a"], model.body["sigma"])
        self.errors = np.array([[[model.column_error(name)] for name in names]
                                for names in (RATES, map(slope_of, RATES))])
        self.degrees = np.array(model.series["dp_dt"].shape) - 1
        self.reach = np.cosh(np.arccosh(MOST_GROWTH) / (self.degrees + 2))
        self.limits = np.clip(region.shape_at(list(np.outer(self.reach[1:], [-1, 1]))),
                              np.array([[0], [-1]]), np.array([[0.97], [1]]))

    def way_from(self, start: Place) -> Leg:
        shape = self.region.clipped(self.region.shape_of(start))
        p, e, tilt = self.body.geodesic_of(np.array([start["p"], *shape])[:, None])[:, 0]
        gap = np.log(p - self.region.separatrix(e, tilt))
        last = from_unit(self.reach[0] * (1 if self.is_backward else -1),
                         *np.log(self.region.extreme_gaps))
        return Leg(float(gap), float(max(gap, last) if self.is_backward else min(gap, last)),
                   (float(e), float(tilt)))

    def inside(self, gap: Array, shape: Array) -> dict[str, Array]:
        shape = np.clip(shape, self.limits[:, :1], self.limits[:, 1:])
        ends = np.log(self.region.gaps(*shape))
        gap = np.clip(gap, *(np.exp(from_unit(side * self.reach[0], *ends)) for side in (-1, 1)))
        return dict(zip(ELEMENTS, [self.region.separatrix(*shape) + gap, *shape]))

    def rates_at(self, place: Place) -> tuple[Array, Array]:
        """If the turning points shift by d, a rate f gains sigma (df/dsigma + d.grad f - d')."""
        elements, sigma = np.array([place[name] for name in ELEMENTS]), self.body.sigma
        found = self.model.catalog_columns(place, [*RATES, *map(slope_of, RATES)])
        rates, slopes = np.array(list(found.values())).reshape(2, 3, -1)
        # A circle stays one, and a plane turns only if it is tilted from the axis of a spin.
        moves = np.array([elements[0] > 0, elements[1] > 0, (elements[2] < 1) & (self.body.a != 0)])
        shift, shift_rate = self.body.shift(elements, moves * rates)
        # A complex step gives a derivative without a difference.
        step = 1e-30
        moved = dict(zip(ELEMENTS, elements + 1j * step * shift))
        along = np.array(list(self.model.catalog_columns(moved, RATES).values())).imag / step
        coordinates = np.array(self.region.coordinates(moved))
        # The slope of an error is at most the square of its degree times its size (Markov).
        degrees = self.degrees[:, None] + 2
        steepness = np.sum(degrees**2 * abs(coordinates.imag) / step, axis=0)
        growth = np.cosh(degrees * np.arccosh(np.maximum(abs(coordinates.real), 1)))
        of_rates, of_slopes = self.errors
        z = self.body.log_scale(elements, shift)
        errors = np.prod(growth, axis=0) * np.exp(8 * abs(z)) * (of_rates + abs(sigma) * (
            of_slopes * (1 + 1 / self.region.gap(place)) + of_rates.max() * steepness))
        return (moves * self.body.spinning_rates(rates, slopes + along - shift_rate, z),
                moves * errors)

    def orbit(self, gap: Array, shape: Array) -> Solution:
        return self.body.orbit(np.array(list(self.inside(gap, shape).values())))

    def room(self, gap: Array, shape: Array) -> Margins:
        place = self.inside(gap, shape)
        p, *turning = self.body.turning_points(np.array(list(place.values())))
        room = self.room_at(p, turning)
        ends = np.log(self.region.gaps(*self.region.shape_of(place)))
        coordinates = [to_unit(np.log(gap), *ends),
                       *self.region.coordinates({**place, **dict(zip(ELEMENTS[1:], shape))})[1:]]
        for name, unit, reach in zip(ELEMENTS, coordinates, self.reach):
            room[f"edge_of_{name}"] = np.fmin(room[f"edge_of_{name}"], reach - abs(unit))
        return room
