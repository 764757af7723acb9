"""The stated errors of flux interpolants and inspirals, against true ones on random ranges."""

import os

import numpy as np
import pytest
from conftest import EXECUTABLE
from interpolants import random_points, share_of_phase_error, true_error

import gyroflux

os.environ.setdefault("GYROFLUX_MODULE", os.path.dirname(EXECUTABLE) + "/python/_library.so")


def last_x(body):
    """Where the branch of circles ends or meets the light ring, to a part in a thousand."""
    x = np.geomspace(0.1, 0.7, 2000)
    orbits = gyroflux.pointwise("orbit", **body, x=x)
    light_ring = 2 + 2 * np.cos(2 / 3 * np.arccos(-body["a"]))
    return x[np.argmin((orbits["status"] == "ok") & (orbits["r"] > light_ring)) - 1]


def report(shares, phase_shares):
    print(f"\n{len(shares)} interpolants: the true error is at most {max(shares):.2g} of the "
          f"stated one; {len(phase_shares)} inspirals: {max(phase_shares):.2g}")
    assert max(shares) < 1 and max(phase_shares) < 1


@pytest.mark.quick
def test_circles(sweep):
    chance = np.random.default_rng(sweep.seed(1))
    shares, phase_shares = [], []
    for count in range(sweep.size(60, quick=2)):
        body = dict(dynamics=str(chance.choice(["T", "P", "OKS", "NW", "Ham"])),
                    a=chance.uniform(-0.99, 0.99), sigma=chance.uniform(-1, 1))
        isco = gyroflux.isco(**body, check=False)["x"][0]
        isco = isco if isco < last_x(body) else np.nan  # under Ham it can be inside the light ring
        # Every third range goes on into the unstable orbits, toward the end of the branch.
        goes_on = count % 3 == 0 or np.isnan(isco)
        high = last_x(body) * chance.uniform(0.8, 0.95) if goes_on else isco
        x = (high * 10 ** chance.uniform(-3, -0.1), high)
        exact = gyroflux.interpolate_flux(x=(x[0], np.fmin(high, isco)), **body, tolerance=1e-10,
                                          check=False) if x[0] < isco else None
        for tolerance in (0.1, 10 ** chance.uniform(-4, -1), 10 ** chance.uniform(-8, -4)):
            model = gyroflux.interpolate_flux(x=x, **body, tolerance=tolerance)
            shares.append(true_error(model, random_points(model, chance, 20), 1e-11) / model.error)
            if exact:
                start = dict(mass_ratio=1e-5, x=x[0])
                phase_shares.append(share_of_phase_error(
                    *(gyroflux.adiabatic_inspiral(each, **start) for each in (model, exact))))
    report(shares, phase_shares)


@pytest.mark.parametrize("seed", range(4))
def test_eccentric_orbits(sweep, seed):
    chance = np.random.default_rng(sweep.seed(seed))
    body = dict(a=chance.uniform(-0.9, 0.7), sigma=chance.uniform(-1, 1))
    e = (0 if seed < 2 else 0.05, chance.uniform(0.2, 0.45))
    gap = (10 ** chance.uniform(-2, 0), 10 ** chance.uniform(0.7, 1.5))
    edge = gyroflux.orbit(**body, above_separatrix=gap, e=e[1])["p"]
    radial = dict(p=tuple(edge)) if seed % 2 else dict(above_separatrix=gap)
    models = [gyroflux.interpolate_flux(**radial, e=e, **body, tolerance=tolerance)
              for tolerance in (0.1, 1e-2, 1e-4)]
    points = random_points(models[0], chance, 25)
    start = dict(mass_ratio=1e-5, p=0.8 * edge[1], e=0.8 * e[1])
    *rough, best = [gyroflux.adiabatic_inspiral(model, **start) for model in models]
    report([true_error(model, points, 1e-8) / model.error for model in models],
           [share_of_phase_error(path, best) for path in rough])


def random_orbit(chance):
    """Its spins, its shape and its gap to the separatrix."""
    return dict(a=chance.uniform(-0.9, 0.8), sigma=chance.choice([1e-5, 1e-2, -0.1]),
                e=chance.uniform(0, 0.4), cos_inclination=chance.uniform(0, 1),
                above_separatrix=10 ** chance.uniform(-0.3, 1.5))


@pytest.mark.parametrize("seed", range(3))
def test_inclined_orbits(sweep, seed):
    chance = np.random.default_rng(sweep.seed(10 + seed))
    body = dict(a=chance.uniform(-0.9, 0.7), sigma=[1e-5, 1e-2, -0.05][seed])
    gap = [(4, 30), (1, 4), (0.3, 1)][seed]
    e = [(0, 0.2), (0.1, 0.25), (0.05, 0.15)][seed]
    tilt = [(0, 1), (0.6, 1), (0.2, 0.5)][seed]
    model = gyroflux.interpolate_flux(**body, above_separatrix=gap, e=e, cos_inclination=tilt,
                                      tolerance=0.1)
    shape = dict(e=0.5 * (e[0] + e[1]), cos_inclination=0.5 * (tilt[0] + tilt[1]))
    p = gyroflux.orbit(a=body["a"], above_separatrix=0.9 * gap[1], **shape)["p"][0]
    path = gyroflux.adiabatic_inspiral(model, mass_ratio=1e-5, p=p, **shape)
    best = gyroflux.adiabatic_inspiral(**body, mass_ratio=1e-5, p=p, **shape, until=path.p[-1])
    report([true_error(model, random_points(model, chance, 15), 1e-7) / model.error],
           [share_of_phase_error(path, best)])


def test_inspirals_with_no_interpolant(sweep):
    chance = np.random.default_rng(sweep.seed(20))
    shares = []
    for count in range(8):
        orbit = random_orbit(chance)
        if count % 2:
            orbit.update(e=chance.uniform(0.3, 0.65), cos_inclination=1)
        gap = orbit.pop("above_separatrix")
        p = gyroflux.orbit(**{**orbit, "sigma": 0}, above_separatrix=gap + 0.5)["p"][0]
        way = (dict(backward=True, until=1.2 * p) if count % 4 == 0
               else {} if count % 2 else dict(until=p - 0.7 * gap))
        *rough, best = (gyroflux.adiabatic_inspiral(**orbit, p=p, mass_ratio=1e-5, **way,
                                                    tolerance=tolerance)
                        for tolerance in (0.1, 10 ** chance.uniform(-5.5, -2), 1e-7))
        shares += [share_of_phase_error(path, best) for path in rough]
    print(f"\n{len(shares)} inspirals: the true error is at most {max(shares):.2g} of the stated")
    assert max(shares) < 1
