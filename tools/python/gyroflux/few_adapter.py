"""An interpolant as the equations of a trajectory of FastEMRIWaveforms, version 2."""

from typing import Any

import numpy as np

from .errors import GyrofluxError, InputError
from .interpolant import FluxInterpolant
from .points import pointwise
from .regions import BoundOrbits, InclinedOrbits
from .virtual import RATES

# The integrator must step across an edge to find it, so it stops this far inside the range.
MARGIN = 0.02


def few_ode(model: FluxInterpolant) -> Any:
    """The class to give to few.trajectory.inspiral.EMRIInspiral as its `func`.

    The rates and the frequencies are those of the model's body, and p, e and x are its mean turning
    points. As in FastEMRIWaveforms, a is not negative, and a retrograde orbit has x < 0. A
    trajectory stops a little inside the model's range of p. Any other edge raises InputError.
    """
    if not isinstance(model, FluxInterpolant) or not isinstance(model.region, BoundOrbits):
        raise InputError("FastEMRIWaveforms needs an interpolant over p and e")
    try:
        from few.trajectory.ode.base import ODEBase
    except ImportError:
        raise GyrofluxError("this needs FastEMRIWaveforms: pip install fastemriwaveforms") from None
    region, spin = model.region, model.body["a"]
    is_inclined = isinstance(region, InclinedOrbits)
    inner = region.place(np.meshgrid([-1 + MARGIN], *[np.linspace(-1, 1, 17)] * len(region.ranges)))
    geodesics = pointwise("orbit", a=spin, **inner, check=False)  # type: ignore[arg-type]
    buffer = max(float(np.max(inner["p"] - geodesics["separatrix"])), 1e-3)

    def place_of(y: Any) -> dict[str, Any]:
        if y[2] * spin < 0 or not (is_inclined or abs(y[2]) == 1):
            raise InputError(f"x = {y[2]:.10g} is outside the interpolant, which has a = {spin:g} "
                             f"and covers {region}")
        return dict(zip(region.names, [y[0], y[1], abs(y[2])]))

    class GyrofluxODE(ODEBase):
        equatorial = property(lambda self: not is_inclined)
        separatrix_buffer_dist = property(lambda self: buffer)

        def add_fixed_parameters(self, m1: float, m2: float, a: float, *rest: Any, **named: Any
                                 ) -> None:
            # FastEMRIWaveforms puts 1e-6 in the place of a = 0.
            if abs(a - abs(spin)) > (1e-6 if spin == 0 else 1e-12):
                raise InputError(f"a is {a}, but the interpolant has |a| = {abs(spin)}")
            super().add_fixed_parameters(m1, m2, a, *rest, **named)

        def evaluate_rhs(self, y: Any, **_: Any) -> list[Any]:
            place, sense = place_of(y), np.copysign(1, y[2])
            rates, orbit = model(**place), pointwise("orbit", **model.body, **place)
            dp, de, dx = (float(rates.get(name, 0)) for name in RATES)
            # A spinning body on the equator has no polar motion, whose frequency is then unused.
            return [dp, de * (y[1] > 0), sense * dx * (abs(y[2]) < 1), sense * orbit["omega_phi"],
                    np.nan_to_num(orbit["omega_theta"]), orbit["omega_r"]]

        def distance_to_outer_boundary(self, y: Any) -> float:
            return float(1 - MARGIN - region.coordinates(place_of(y))[0])

    return GyrofluxODE
