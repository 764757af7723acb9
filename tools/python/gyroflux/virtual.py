"""A spinning body as its virtual geodesic, to first order in sigma. See doc/inclined-spin.md.

Elements are p, e and cos_inclination, along the first axis of an array. An orbit can drift through
the pole, so the cosine has a sign here. A negative one is the mirror image, in the plane y = 0, of
the orbit with the opposite cosine and the opposite a.

On a wide orbit the virtual geodesic is the body's own ellipse, scaled by exp(-z) with z about
-sigma / sqrt(p). Its square would be a false term that outgrows the true effect of the spin, which
is sigma / p^(3/2). So the Newtonian power of that scale is taken out of each quantity whole, and
only the rest is expanded. That changes nothing at first order.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import library
from .chebyshev import Array
from .errors import GyrofluxError, InputError
from .measures import error_of, slope_of
from .points import pointwise

ELEMENTS = ("p", "e", "cos_inclination")
VIRTUAL_ELEMENTS = tuple(f"virtual_{name}" for name in ELEMENTS)
RATES = ("dp_dt", "de_dt", "dcos_inclination_dt")
# Of p, in those rates on a wide orbit.
RATE_POWERS = np.array([[-3], [-4], [-4]])
LARGEST_P = 1e6


def mirror_signs(elements: Array) -> Array:
    """What turns elements, or their changes, into those of the orbit that is solved, and back."""
    signs = np.ones_like(elements)
    signs[2] = np.where(elements[2] < 0, -1, 1)
    return signs


def records(*columns: Any) -> Array:
    """One record for each point, as the module reads them."""
    return np.stack(np.broadcast_arrays(*columns), axis=-1).astype(float).ravel()


@dataclass(frozen=True)
class VirtualBody:
    """Its methods take the elements of the virtual geodesic, unless they say otherwise."""

    a: float
    sigma: float

    def separatrix(self, e: Array, cos_inclination: Array) -> Array:
        """Its p, and the derivatives of that by the other two elements."""
        elements = np.array([np.zeros_like(e), e, cos_inclination])
        signs = mirror_signs(elements)
        found = library.call("separatrices", records(self.a * signs[2], *signs * elements),
                             work="the separatrix")
        return signs * np.frombuffer(found).reshape(-1, 3).T

    def shift(self, elements: Array, drift: Array | float = 0) -> tuple[Array, Array]:
        """The mean turning points less the elements, per unit of sigma, and the rate of that."""
        if self.sigma == 0:
            return np.zeros_like(elements), np.zeros_like(elements)
        signs = mirror_signs(elements)
        found = library.call(
            "element_shifts", records(self.a * signs[2], *signs * elements, *signs * drift),
            work="the virtual geodesic")
        shift, rate = signs * np.frombuffer(found).reshape(-1, 2, 3).transpose(1, 2, 0)
        return shift, rate

    def log_scale(self, elements: Array, shift: Array | None = None) -> Array:
        """The z above."""
        z = self.sigma * (self.shift(elements)[0] if shift is None else shift)[0] / elements[0]
        if abs(z).max() > 0.5:
            raise InputError(f"sigma = {self.sigma:g} is too large for an expansion on this orbit")
        return np.asarray(z)

    def turning_points(self, elements: Array) -> Array:
        shift = self.shift(elements)[0]
        return np.array([elements[0] * np.exp(self.log_scale(elements, shift)),
                         *(elements + self.sigma * shift)[1:]])

    def spinning_rates(self, rates: Array, slopes: Array, z: Array) -> Array:
        """Those of the elements, from the geodesic's and their derivatives in sigma."""
        # The scale itself changes, as 1 / sqrt(p).
        lag = np.array([[0.5], [0], [0]]) * z
        return np.asarray(np.exp(-4 * z) / (1 - lag)
                          * (rates * (1 + 4 * z - lag) + self.sigma * slopes))

    def geodesic_of(self, turning_points: Array) -> Array:
        """The elements of the body that has these mean turning points."""
        elements = turning_points
        for _ in range(100):
            if not (np.all((elements[1] >= 0) & (elements[1] < 0.99) & (abs(elements[2]) <= 1))
                    and np.all(elements[0] > self.separatrix(*elements[1:])[0] + 1e-5)):
                break
            miss = self.turning_points(elements) - turning_points
            elements = elements - miss
            if np.all(abs(miss) <= 2e-15 * np.maximum(turning_points, 1)):
                return elements
        raise InputError("this orbit is too near the separatrix, or sigma is too large for an "
                         "expansion: the body has no stable virtual geodesic")

    def _solved(self, quantity: Any, elements: Array, **settings: Any) -> dict[str, NDArray[Any]]:
        signs = mirror_signs(elements)
        if self.sigma != 0:
            settings.update(spin_derivative=True, held_fixed="geodesic")
        found = pointwise(quantity, a=self.a * signs[2], **dict(zip(ELEMENTS, signs * elements)),
                          **settings, check=False)
        if (absent := np.isnan(found["dp_dt" if quantity == "flux" else "omega_r"])).any():
            raise GyrofluxError(f"the inspiral meets an orbit that cannot be solved, at p = "
                                f"{elements[0][absent][0]:.10g}: {found['message'][absent][0]}")
        return found

    def orbit(self, elements: Array) -> dict[str, Array]:
        """The columns of an inspiral that depend on the orbit alone."""
        found, z = self._solved("orbit", elements), self.log_scale(elements)
        azimuthal, radial, polar = (
            np.exp(-1.5 * z) * ((1 + 1.5 * z) * found[name]
                                + self.sigma * found.get(slope_of(name), 0))
            for name in ("omega_phi", "omega_r", "omega_theta"))
        if not np.all(np.array([azimuthal, radial, polar]) > 0):
            raise GyrofluxError("sigma is too large for an expansion: to first order, a frequency "
                                "of this inspiral would be negative")
        # Beyond the pole, phi is still counted as gaining pi at each pass.
        return {"omega": np.where(elements[2] < 0, 2 * polar - azimuthal, azimuthal),
                "omega_r": radial, "omega_theta": polar, **dict(zip(VIRTUAL_ELEMENTS, elements)),
                **dict(zip(ELEMENTS, self.turning_points(elements)))}

    def rates(self, elements: Array, **settings: Any) -> tuple[Array, Array]:
        """Those of the elements, from the solver, and their absolute errors."""
        # The virtual geodesic of a body at the solver's limit is a little beyond it.
        within = np.array([np.minimum(elements[0], LARGEST_P), *elements[1:]])
        found = self._solved("flux", within, **settings)
        factor = mirror_signs(elements) * (elements[0] / within[0]) ** RATE_POWERS

        def with_errors(names: Any) -> tuple[Array, Array]:
            values = factor * np.array([found[name] for name in names])
            relative = np.array([found[error_of(name)] for name in names])
            return values, np.where(values == 0, 0, abs(values) * relative)

        rates, errors = with_errors(RATES)
        if self.sigma == 0:
            return rates, errors
        # The solver's derivatives are those of the rates of the mean turning points.
        slopes, slope_errors = with_errors([slope_of(name) for name in RATES])
        shift, shift_rate = self.shift(elements, rates)
        z = self.log_scale(elements, shift)
        slope_errors += sum(abs(self.shift(elements, errors * only[:, None])[1])
                            for only in np.eye(3))
        return (self.spinning_rates(rates, slopes - shift_rate, z),
                np.exp(8 * abs(z)) * (errors + abs(self.sigma) * slope_errors))
