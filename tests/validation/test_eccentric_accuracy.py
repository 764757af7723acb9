"""Eccentric orbits in the time domain:  python3 -m pytest -s tests/validation/test_eccentric_*"""

import pytest
from eccentric import random_orbits, shares_of_errors

pytest_plugins = ["conftest"]


@pytest.mark.parametrize("tolerance, count", [(1e-6, 40), (1e-3, 20)])
def test_seeded_orbits(gyroflux, sweep, tolerance, count):
    worst, failures, seconds = {}, [], 0
    for orbit in random_orbits(sweep.seed(count), count=count, largest_e=0.6):
        row, shares = shares_of_errors(gyroflux, orbit, tolerance)
        print(*orbit, row["status"], row["point_steps"], f"{max(shares.values(), default=0):.2f}")
        seconds += row["seconds"] or 0
        if row["status"] != "ok" or row["error"] > tolerance or max(shares.values()) > 1:
            failures.append((row, shares))
        worst = {name: max(share, worst.get(name, 0)) for name, share in shares.items()} or worst
    print(f"{count} orbits at {tolerance} in {seconds:.0f} s; true over stated error: {worst}")
    assert not failures
