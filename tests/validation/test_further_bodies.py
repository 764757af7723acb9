"""The time domain against the frequency domain with a quadrupole, under NW, and under Ham on Kerr.

    python3 -m pytest -s tests/validation/test_further_bodies.py
"""

import math
import random

import pytest
from accuracy import check_errors

pytest_plugins = ["conftest"]

BODIES = [f"--quadrupole={value}" for value in (1, 1, 5, 20, -3)]
BODIES += ["--dynamics=NW", "--dynamics=Ham"]


@pytest.mark.parametrize("tolerance, published", [
    pytest.param(1e-3, 0.16, marks=pytest.mark.quick), (1e-6, 0.27),
])
def test_errors_are_honest(gyroflux, sweep, tolerance, published):
    count = sweep.size(42, quick=7)
    draw = random.Random(sweep.seed(42 + round(math.log10(tolerance))))
    rows, truths = [], []
    while len(rows) < count:
        a = round(draw.uniform(-0.99, 0.99), 3)
        light_ring = 2 + 2 * math.cos(2 / 3 * math.acos(-a))
        r = round(math.exp(draw.uniform(math.log(1.15 * light_ring), math.log(20))), 3)
        case = ["flux", BODIES[len(rows) % len(BODIES)], "--a", a, "--r", r,
                "--sigma", round(draw.uniform(-1.5, 1.5), 3),
                "--m", draw.choice([1, 2, 3, draw.randint(1, 8)])]
        [truth] = gyroflux.rows(*case, "--method", "frequency", code=None)
        if truth["status"] != "no_orbit":
            assert truth["status"] == "ok", truth
            truths.append(truth)
            rows += gyroflux.rows(*case, "--tolerance", tolerance, timeout=None)
    worst = check_errors(rows, truths, tolerance)
    print(tolerance, worst)
    assert max(worst.values()) <= sweep.limit(published)
