"""The strain of inspirals: its stated errors against true ones, and against the time domain."""

import os

import numpy as np
import pytest
from conftest import EXECUTABLE
from interpolants import distance

import gyroflux

os.environ.setdefault("GYROFLUX_MODULE", os.path.dirname(EXECUTABLE) + "/python/_library.so")

# A hole with M = 1 s.
PLAIN = dict(mass=1 / 4.925490947641e-6, distance=1)


def test_stated_errors(sweep):
    """Each inspiral has its own amplitudes, from the roughest to the best."""
    chance = np.random.default_rng(sweep.seed(30))
    shares, of_tolerance = [], []
    for count in range(12):
        shape = [dict(e=chance.uniform(0, 0.35), cos_inclination=chance.uniform(0, 1)),
                 dict(e=chance.uniform(0.4, 0.8)), dict(cos_inclination=chance.uniform(0, 1)),
                 dict(e=chance.uniform(0, 0.4))][count % 4]
        a, gap = chance.uniform(-0.95, 0.9), 10 ** chance.uniform(0.3 * (count % 4 < 2), 1.3)
        p = gyroflux.orbit(a=a, above_separatrix=gap, **shape)["p"][0]
        path = gyroflux.adiabatic_inspiral(
            a=a, sigma=chance.choice([0, 1e-2]), mass_ratio=min(1e-5 * p**3, 0.25), p=p, **shape,
            until=p - gap * (0.2 if count % 4 < 2 else 0.9), tolerance=1e-2)
        views = [dict(theta=theta, phi=chance.uniform(0, 6.3), dt=0.02 * p**0.5, **PLAIN)
                 for theta in (0, np.pi / 2, chance.uniform(0, np.pi))]
        tolerances = (0.1, 10 ** chance.uniform(-2.5, -1.5), 1e-3, 2e-5)
        found = [[gyroflux.polarisations(path, **view, tolerance=tolerance) for view in views]
                 for tolerance in tolerances]
        for tolerance, signals in zip(tolerances, found[:-1]):
            for h, best in zip(signals, found[-1]):
                shares.append(distance(h, best) / h.error_amplitudes)
                of_tolerance.append(h.error_amplitudes / tolerance)
    print(f"\n{len(shares)} signals: the true error is at most {max(shares):.2g} of the stated "
          f"one, and that at most {max(of_tolerance):.2g} of the tolerance")
    assert max(shares) < 1 and max(of_tolerance) < 1


def test_a_stretch_is_the_waveform_of_a_free_body(tmp_path):
    orbit = dict(a=0.6, p=12, e=0.2, cos_inclination=0.8)
    gyroflux.run({"orbits": {"path": "free", **orbit, "duration": 300},
                  "modes": {"m": list(range(13))}, "solver": {"tolerance": 1e-5},
                  "output": {"directory": tmp_path}}, check=False)
    run = gyroflux.Run(tmp_path)
    path = gyroflux.adiabatic_inspiral(**orbit, mass_ratio=1e-12, duration=300, tolerance=1e-2)
    gaps, shares = [], []
    for theta, phi in [(0.3, 1), (np.pi / 2, 0), (2.2, 4)]:
        seen = dict(theta=theta, phi=phi, dt=0.7, duration=300, mass_ratio=1e-12, **PLAIN)
        exact = gyroflux.polarisations(path, **seen, tolerance=1e-5)
        gaps.append(distance(gyroflux.polarisations(run, **seen), exact))
        for last in (3, 6, 12):
            some = gyroflux.polarisations(run.multipoles(m=range(-last, last + 1)), **seen)
            shares.append(distance(some, exact) / some.error)
    print(f"\nThey differ by {max(gaps):.1e}, and by at most {max(shares):.2g} of the error")
    assert max(gaps) < 1e-4 and max(shares) < 1


def test_a_circular_inspiral_differs_from_the_time_domains_by_the_mass_ratio():
    """Seen from the pole, where only m = 2 arrives.

    The time is fixed. The two rates of inspiral differ at the order of the mass ratio too, which
    over a fixed fall in r adds up to a phase that does not depend on it.
    """
    shares = []
    for ratio in (0.02, 0.01):
        body = dict(a=0.3, sigma=0.3, mass_ratio=ratio)
        rows = gyroflux.waveform(path="inspiral", **body, r=8, m=2, by="time")
        path = gyroflux.adiabatic_inspiral(**body, x=rows[0]["x"], tolerance=1e-8)
        seen = dict(theta=0, dt=1, duration=500, **PLAIN)
        signals = (gyroflux.polarisations(own, **seen) for own in (path, rows))
        shares.append(distance(*signals) / ratio)
    print(f"\nThey differ by {np.round(shares, 2)} mass ratios")
    assert max(shares) < 1 and shares[1] == pytest.approx(shares[0], 0.2)


def test_the_tutorials_mismatch_does_not_need_a_better_catalog():
    first, second = (gyroflux.polarisations(
        gyroflux.adiabatic_inspiral(a=0.9, sigma=sigma, mass_ratio=1e-3, p=18, e=0.2,
                                    cos_inclination=0.7, until=15, tolerance=1e-8),
        mass=1e5, distance=1000, theta=0.8, dt=5, duration=6 * 86400, tolerance=1e-3)
        for sigma in (1e-3, 0))
    assert max(first.error, second.error) < 2e-3
    assert gyroflux.mismatch(first, second) == pytest.approx(0.131, abs=5e-4)
