# Written by tools/scripts/list_keys.py from the table of keys. Do not edit.
"""A command at each point of its arguments' arrays."""

from typing import Any, Literal

from numpy.typing import ArrayLike, NDArray

from .arguments import Values
from .broadcasting import at_points


def pointwise(
    quantity: Literal["flux", "orbit", "isco", "energetics"] = "flux", *,
    dynamics: ArrayLike | None = None, a: ArrayLike | None = None, sigma: ArrayLike | None = None,
    quadrupole: ArrayLike | None = None, r: ArrayLike | None = None, x: ArrayLike | None = None,
    p: ArrayLike | None = None, above_separatrix: ArrayLike | None = None,
    e: ArrayLike | None = None, cos_inclination: ArrayLike | None = None, m: Values | None = None,
    tolerance: float | None = None, spin_derivative: bool = False,
    held_fixed: Literal["turning_points", "frequencies", "geodesic"] | None = None,
    threads: int = 1, progress: bool | None = None, check: bool = True,
) -> dict[str, NDArray[Any]]:
    """The columns of a command at each point, as arrays of the arguments' broadcast shape.

    A flux is that of the frequency domain by orbit, summed over all m or over the list `m`. A point
    without an orbit has NaN, and the status "no_orbit". So has one whose arguments are out of
    range, with the status "out_of_range"; if all are, that raises InputError.

    Args:
        dynamics: The dynamics. Default: T.
        a: Black-hole spin; negative is retrograde. Default: 0.
        sigma: The body's spin S / (mu M): on an orbit along its angular momentum, and on any other
            path along +z. Default: 0.
        quadrupole: C of the body's quadrupole -C S^2 / mu, 1 for a black hole; circles under T.
            Default: 0.
        r: Radius of a circle, or of a start; give r, x, p or above_separatrix.
        x: Frequency parameter (M Omega)^(2/3).
        p: Semilatus rectum: the body turns at the radii p / (1 + e) and p / (1 - e).
        above_separatrix: In place of p: its distance above the separatrix.
        e: Eccentricity; needs p, and for an orbit the dynamics T. Default: 0.
        cos_inclination: The least sin(theta); needs p. Zero is polar, and negative is retrograde.
            Default: 1.
        tolerance: Relative error of the fluxes, or of psi4 and the energy. Default: 1e-6
            (frequency: 1e-10; waveforms: 1e-4).
        spin_derivative: Also compute the derivatives in sigma, at fixed r, x or held_fixed.
            Default: false.
        held_fixed: What a derivative in sigma holds fixed, for an orbit given by p. Default:
            turning_points.
    """
    given: dict[str, ArrayLike | None] = dict(
        dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, r=r, x=x, p=p,
        above_separatrix=above_separatrix, e=e, cos_inclination=cos_inclination,
    )
    options = dict(
        tolerance=tolerance, spin_derivative=bool(spin_derivative), held_fixed=held_fixed,
    )
    return at_points(quantity, given, m, options, threads, progress, check)
