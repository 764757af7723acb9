# Written by tools/scripts/list_keys.py from the table of keys. Do not edit.
"""The commands as functions. doc/commands.md describes their flags and columns.

Every function takes all combinations of its lists, which may also be text such as "1..5" or
"10:1000:9:log". What is None takes the command's default. With `check`, a function raises
CasesFailed if a row failed or missed its tolerance, or if none is ok.

`sigma` is the body's spin, along the angular momentum of an orbit and along +z on any other path.
Every orbit runs toward +phi, so a retrograde orbit has a < 0.
"""

from typing import Any, Literal

from .arguments import Values, vectors
from .calls import By as By, File as File, is_in_time, over_orbits
from .calls import checked as checked, run as run  # noqa: F401
from .rows import Rows


def orbit(
    *, dynamics: Values | None = None, a: Values | None = None, sigma: Values | None = None,
    quadrupole: Values | None = None, r: Values | None = None, x: Values | None = None,
    p: Values | None = None, above_separatrix: Values | None = None, e: Values | None = None,
    cos_inclination: Values | None = None, orbits_from: File | None = None,
    spin_derivative: bool = False,
    held_fixed: Literal["turning_points", "frequencies", "geodesic"] | None = None,
    threads: int = 1, progress: bool | None = None, check: bool = True,
) -> Rows:
    """Circles given by r or x, or bound orbits given by p.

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
        orbits_from: A table with one orbit in each row, and columns named like the keys.
        spin_derivative: Also compute the derivatives in sigma, at fixed r, x or held_fixed.
            Default: false.
        held_fixed: What a derivative in sigma holds fixed, for an orbit given by p. Default:
            turning_points.
    """
    options = dict(
        spin_derivative=bool(spin_derivative), held_fixed=held_fixed,
    )
    return over_orbits(
        "orbit", options, dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, r=r, x=x, p=p,
        above_separatrix=above_separatrix, e=e, cos_inclination=cos_inclination,
        orbits_from=orbits_from, threads=threads, progress=progress, check=check,
    )


def isco(
    *, dynamics: Values | None = None, a: Values | None = None, sigma: Values | None = None,
    quadrupole: Values | None = None, orbits_from: File | None = None, threads: int = 1,
    progress: bool | None = None, check: bool = True,
) -> Rows:
    """Innermost stable circular orbits.

    Args:
        dynamics: The dynamics. Default: T.
        a: Black-hole spin; negative is retrograde. Default: 0.
        sigma: The body's spin S / (mu M): on an orbit along its angular momentum, and on any other
            path along +z. Default: 0.
        quadrupole: C of the body's quadrupole -C S^2 / mu, 1 for a black hole; circles under T.
            Default: 0.
        orbits_from: A table with one orbit in each row, and columns named like the keys.
    """
    return over_orbits(
        "isco", {}, dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole,
        orbits_from=orbits_from, threads=threads, progress=progress, check=check,
    )


def energetics(
    *, dynamics: Values | None = None, a: Values | None = None, sigma: Values | None = None,
    quadrupole: Values | None = None, x: Values | None = None, orbits_from: File | None = None,
    threads: int = 1, progress: bool | None = None, check: bool = True,
) -> Rows:
    """The binding energy and its spin parts.

    Args:
        dynamics: The dynamics. Default: T.
        a: Black-hole spin; negative is retrograde. Default: 0.
        sigma: The body's spin S / (mu M): on an orbit along its angular momentum, and on any other
            path along +z. Default: 0.
        quadrupole: C of the body's quadrupole -C S^2 / mu, 1 for a black hole; circles under T.
            Default: 0.
        x: Frequency parameter (M Omega)^(2/3).
        orbits_from: A table with one orbit in each row, and columns named like the keys.
    """
    return over_orbits(
        "energetics", {}, dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, x=x,
        orbits_from=orbits_from, threads=threads, progress=progress, check=check,
    )


def trajectory(
    *, dynamics: Values | None = None, a: Values | None = None, sigma: Values | None = None,
    quadrupole: Values | None = None, r: Values | None = None, x: Values | None = None,
    p: Values | None = None, above_separatrix: Values | None = None, e: Values | None = None,
    cos_inclination: Values | None = None, orbits_from: File | None = None, orbits: float,
    kick: float | None = None, worldline: int | None = None, threads: int = 1,
    progress: bool | None = None, check: bool = True,
) -> Rows:
    """A summary of each integrated orbit or, with `worldline`, that many points a period.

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
        orbits_from: A table with one orbit in each row, and columns named like the keys.
    """
    options = dict(
        orbits=orbits, kick=kick, worldline=worldline,
    )
    return over_orbits(
        "trajectory", options, dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, r=r, x=x,
        p=p, above_separatrix=above_separatrix, e=e, cos_inclination=cos_inclination,
        orbits_from=orbits_from, threads=threads, progress=progress, check=check,
    )


def flux(
    *, dynamics: Values | None = None, a: Values | None = None, sigma: Values | None = None,
    quadrupole: Values | None = None, r: Values | None = None, x: Values | None = None,
    p: Values | None = None, above_separatrix: Values | None = None, e: Values | None = None,
    cos_inclination: Values | None = None, orbits_from: File | None = None, m: Values | None = None,
    method: Literal["time", "frequency"] = "time", tolerance: float | None = None,
    grid: str | None = None, final_time: float | None = None, max_point_steps: float | None = None,
    spin_derivative: bool = False,
    held_fixed: Literal["turning_points", "frequencies", "geodesic"] | None = None,
    ranks_per_case: int | str | None = None, by: By = "m", ranks: int | None = None,
    threads: int = 1, progress: bool | None = None, check: bool = True,
) -> Rows:
    """Fluxes, with nothing stored.

    The time method, and any call with `ranks`, goes through the executable.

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
        orbits_from: A table with one orbit in each row, and columns named like the keys.
        m: Each m stands for +m and -m; 0 needs p or a path. Default: [1, 2, 3] (with p or a path:
            all).
        method: The solver. Default: time.
        tolerance: Relative error of the fluxes, or of psi4 and the energy. Default: 1e-6
            (frequency: 1e-10; waveforms: 1e-4).
        grid: A fixed grid, such as "160x32,8".
        final_time: A fixed length of each run, in M.
        max_point_steps: Budget of a case whose grid is not fixed. Default: 5e10.
        spin_derivative: Also compute the derivatives in sigma, at fixed r, x or held_fixed.
            Default: false.
        held_fixed: What a derivative in sigma holds fixed, for an orbit given by p. Default:
            turning_points.
        ranks_per_case: Ranks that share one grid; chosen if absent.
    """
    options = dict(
        method=method, tolerance=tolerance, grid=grid, final_time=final_time,
        max_point_steps=max_point_steps, spin_derivative=bool(spin_derivative),
        held_fixed=held_fixed, ranks_per_case=ranks_per_case, by=by,
    )
    return over_orbits(
        "flux", options, dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, r=r, x=x, p=p,
        above_separatrix=above_separatrix, e=e, cos_inclination=cos_inclination,
        orbits_from=orbits_from, m=m, needs_executable=is_in_time(method) or ranks is not None,
        ranks=ranks, threads=threads, progress=progress, check=check,
    )


def waveform(
    *, dynamics: Values | None = None, a: Values | None = None, sigma: Values | None = None,
    quadrupole: Values | None = None, path: Values | None = None, r: Values | None = None,
    x: Values | None = None, p: Values | None = None, e: Values | None = None,
    cos_inclination: Values | None = None, energy: Values | None = None,
    angular_momentum: Values | None = None, mass_ratio: Values | None = None,
    theta: Values | None = None, velocity: Values | None = None, spin: Values | None = None,
    duration: Values | None = None, worldline: File | None = None, orbits_from: File | None = None,
    m: Values | None = None, tolerance: float | None = None, grid: str | None = None,
    max_point_steps: float | None = None, ranks_per_case: int | str | None = None, by: By = "orbit",
    sample_every: float | None = None, nrar: File | None = None, ranks: int | None = None,
    progress: bool = False, check: bool = True,
) -> Rows:
    """The waves of a path, with nothing stored. `multipoles` turns the rows by time into arrays.

    Args:
        dynamics: The dynamics. Default: T.
        a: Black-hole spin; negative is retrograde. Default: 0.
        sigma: The body's spin S / (mu M): on an orbit along its angular momentum, and on any other
            path along +z. Default: 0.
        quadrupole: C of the body's quadrupole -C S^2 / mu, 1 for a black hole; circles under T.
            Default: 0.
        path: What the body does. An orbit has fluxes, and the others a waveform. Required.
        r: Radius of a circle, or of a start; give r, x, p or above_separatrix.
        x: Frequency parameter (M Omega)^(2/3).
        p: Semilatus rectum: the body turns at the radii p / (1 + e) and p / (1 - e).
        e: Eccentricity; needs p, and for an orbit the dynamics T. Default: 0.
        cos_inclination: The least sin(theta); needs p. Zero is polar, and negative is retrograde.
            Default: 1.
        energy: E of an encounter; 1 falls from rest at infinity. Default: 1.
        angular_momentum: The total J of an encounter, along +z; sigma if absent.
        mass_ratio: mu / M of an inspiral.
        theta: Polar angle at which a free body starts; pi/2 if absent.
        velocity: Of a free body, as the observer of zero angular momentum sees it.
        spin: Of a free body, in place of sigma; an aligned one is 0,-sigma,0.
        duration: Length of a free body's waveform; if absent 500, or until it has rung down.
        worldline: A table of t, r, theta and phi, for the path file.
        orbits_from: A table with one orbit in each row, and columns named like the keys.
        m: Each m stands for +m and -m; 0 needs p or a path. Default: [1, 2, 3] (with p or a path:
            all).
        tolerance: Relative error of the fluxes, or of psi4 and the energy. Default: 1e-6
            (frequency: 1e-10; waveforms: 1e-4).
        grid: A fixed grid, such as "160x32,8".
        max_point_steps: Budget of a case whose grid is not fixed. Default: 5e10.
        ranks_per_case: Ranks that share one grid; chosen if absent.
    """
    options = dict(
        velocity=vectors("velocity", velocity), spin=vectors("spin", spin), worldline=worldline,
        tolerance=tolerance, grid=grid, max_point_steps=max_point_steps,
        ranks_per_case=ranks_per_case, by=by, sample_every=sample_every, nrar=nrar,
    )
    return over_orbits(
        "waveform", options, dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, path=path,
        r=r, x=x, p=p, e=e, cos_inclination=cos_inclination, energy=energy,
        angular_momentum=angular_momentum, mass_ratio=mass_ratio, theta=theta, duration=duration,
        orbits_from=orbits_from, m=m, needs_executable=True, ranks=ranks, progress=progress,
        check=check,
    )


def worldline(
    *, dynamics: Values | None = None, a: Values | None = None, sigma: Values | None = None,
    quadrupole: Values | None = None, path: Values | None = None, r: Values | None = None,
    x: Values | None = None, p: Values | None = None, e: Values | None = None,
    cos_inclination: Values | None = None, energy: Values | None = None,
    angular_momentum: Values | None = None, mass_ratio: Values | None = None,
    theta: Values | None = None, velocity: Values | None = None, spin: Values | None = None,
    duration: Values | None = None, worldline: File | None = None, orbits_from: File | None = None,
    sample_every: float | None = None, ranks: int | None = None, threads: int = 1,
    progress: bool | None = None, check: bool = True, **others: Any,
) -> Rows:
    """The body on one path, at even times. Each keyword takes one value.

    Args:
        dynamics: The dynamics. Default: T.
        a: Black-hole spin; negative is retrograde. Default: 0.
        sigma: The body's spin S / (mu M): on an orbit along its angular momentum, and on any other
            path along +z. Default: 0.
        quadrupole: C of the body's quadrupole -C S^2 / mu, 1 for a black hole; circles under T.
            Default: 0.
        path: What the body does. An orbit has fluxes, and the others a waveform. Required.
        r: Radius of a circle, or of a start; give r, x, p or above_separatrix.
        x: Frequency parameter (M Omega)^(2/3).
        p: Semilatus rectum: the body turns at the radii p / (1 + e) and p / (1 - e).
        e: Eccentricity; needs p, and for an orbit the dynamics T. Default: 0.
        cos_inclination: The least sin(theta); needs p. Zero is polar, and negative is retrograde.
            Default: 1.
        energy: E of an encounter; 1 falls from rest at infinity. Default: 1.
        angular_momentum: The total J of an encounter, along +z; sigma if absent.
        mass_ratio: mu / M of an inspiral.
        theta: Polar angle at which a free body starts; pi/2 if absent.
        velocity: Of a free body, as the observer of zero angular momentum sees it.
        spin: Of a free body, in place of sigma; an aligned one is 0,-sigma,0.
        duration: Length of a free body's waveform; if absent 500, or until it has rung down.
        worldline: A table of t, r, theta and phi, for the path file.
        orbits_from: A table with one orbit in each row, and columns named like the keys.
    """
    options = dict(
        velocity=vectors("velocity", velocity), spin=vectors("spin", spin), worldline=worldline,
        sample_every=sample_every,
    )
    return over_orbits(
        "worldline", options, dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, path=path,
        r=r, x=x, p=p, e=e, cos_inclination=cos_inclination, energy=energy,
        angular_momentum=angular_momentum, mass_ratio=mass_ratio, theta=theta, duration=duration,
        orbits_from=orbits_from, ranks=ranks, threads=threads, progress=progress, check=check,
        **others,
    )
