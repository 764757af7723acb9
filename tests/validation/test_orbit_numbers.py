"""The rules of doc/errors.md for `orbit`, `isco`, `energetics` and `trajectory`:

    python3 -m pytest -s tests/validation/test_orbit_numbers.py
"""

import math
import random
from collections import defaultdict
from decimal import Decimal

import pytest

from . import exact_orbits

pytest_plugins = ["conftest"]
pytestmark = pytest.mark.quick

LAST_PLACE = Decimal(2) ** -52


def rows_of(gyroflux, command, requests, *flags):
    lines = [requests[0], *(map(str, request.values()) for request in requests)]
    gyroflux.write("orbits.csv", "".join(",".join(line) + "\n" for line in lines))
    rows = gyroflux.rows(command, "--orbits-from", "orbits.csv", *flags, code=None)
    return rows


def exactly(cells):
    return {name: Decimal(cell) if isinstance(cell, (int, float)) else cell
            for name, cell in cells.items()}


def check_last_places(cases, solve, allowed=1):
    """The unit is a number's last place, plus its change with the last place of each input."""
    worst = defaultdict(float)
    cases = [case for case in cases if all(row["status"] == "ok" for row in case[1:])]
    for case in cases:
        request, *rows = map(exactly, case)
        truth = solve(request, *rows)
        nudged = [solve({**request, name: value * (1 - LAST_PLACE)}, *rows)
                  for name, value in request.items() if name != "dynamics" and value not in (0, 1)]
        for name, value in truth.items():
            unit = LAST_PLACE * abs(value) + sum(abs(other[name] - value) for other in nudged)
            places = float(abs(rows[0][name] - value) / unit)
            assert places <= allowed, (name, places, case[0])
            worst[name] = max(worst[name], round(places, 2))
    print(f"\n{len(cases)} rows, in units of rounding: {dict(worst)}")
    return len(cases)


def random_hole(draw):
    return draw.choice([0, 0.998, *[draw.uniform(-0.998, 0.998)] * 4])


def random_body(draw, index):
    dynamics = ("T", "P", "OKS", "NW", "Ham", "T")[index % 6]
    size = draw.choice([draw.uniform(0, 2)] * 3 + [10 ** draw.uniform(-9, 0)])
    return {"dynamics": dynamics, "a": random_hole(draw), "sigma": draw.choice([-1, 1]) * size,
            "quadrupole": draw.uniform(-5, 20) if index % 6 == 5 else 0}


def random_radius(draw, a):
    light_ring = 2 + 2 * math.cos(2 / 3 * math.acos(-a))
    return light_ring + 10 ** draw.choice([draw.uniform(-1, 1.5), draw.uniform(-3, 6)])


def random_circles(draw, count, locator):
    bodies = [random_body(draw, index) for index in range(count)]
    radii = [random_radius(draw, body["a"]) for body in bodies]
    return [{**body, locator: r if locator == "r" else (r**1.5 + body["a"]) ** (-2 / 3)}
            for body, r in zip(bodies, radii)]


@pytest.mark.parametrize("locator", ["r", "x"])
def test_circles(gyroflux, sweep, locator):
    count = sweep.size(300, quick=18)
    requests = random_circles(random.Random(sweep.seed(ord(locator))), count, locator)
    cases = zip(requests, rows_of(gyroflux, "orbit", requests))
    assert check_last_places(cases, exact_orbits.circle) > count / 2


def test_iscos(gyroflux, sweep):
    """Under NW the ISCO is not the minimum of E, and tests/orbit holds it to its epicycle."""
    draw, count = random.Random(sweep.seed(1)), sweep.size(120, quick=6)
    requests = [random_body(draw, index) for index in range(count)]
    cases = [(request, row) for request, row in zip(requests, rows_of(gyroflux, "isco", requests))
             if request["dynamics"] != "NW" and row["r"]]
    assert check_last_places(cases, exact_orbits.isco) > count / 4


def test_energetics(gyroflux, sweep):
    count = sweep.size(200, quick=12)
    requests = random_circles(random.Random(sweep.seed(2)), count, "x")
    mirrors = [{**request, "sigma": -request["sigma"]} for request in requests]
    cases = [(request, {**orbit, **row}, mirrored) for request, row, orbit, mirrored in zip(
        requests, rows_of(gyroflux, "energetics", requests), rows_of(gyroflux, "orbit", requests),
        rows_of(gyroflux, "orbit", mirrors)) if orbit["status"] == "ok"]
    assert check_last_places(cases, exact_orbits.energetics, 1000) > count / 3


def random_shapes(draw, count, largest_e):
    return [{"a": random_hole(draw), "sigma": draw.uniform(-1, 1) if index % 2 else 0,
             "e": draw.choice([draw.uniform(0, largest_e)] * 3 + [10 ** draw.uniform(-6, -1)]),
             "cos_inclination": 1 if index % 2 else draw.uniform(0.1, 1)}
            for index in range(count)]


def test_bound_orbits(gyroflux, sweep):
    draw, count = random.Random(sweep.seed(3)), sweep.size(80, quick=4)
    shapes = random_shapes(draw, count, 0.99)
    edges = rows_of(gyroflux, "orbit", [{**shape, "above_separatrix": 1e-5} for shape in shapes])
    kept = [({**shape, "p": edge["p"] + 10 ** draw.uniform(-2, 4)}, edge)
            for shape, edge in zip(shapes, edges) if edge["status"] == "ok"]
    rows = rows_of(gyroflux, "orbit", [request for request, _ in kept])
    cases = [(request, {**row, "last_energy": edge["energy"],
                        "last_angular_momentum": edge["angular_momentum"]})
             for (request, edge), row in zip(kept, rows)]
    assert check_last_places(cases, exact_orbits.bound_orbit) > count / 2


def test_trajectories_of_eccentric_orbits(gyroflux, sweep):
    """After whole radial periods the body is back at periapsis, and has turned by Omega_phi t."""
    draw, count = random.Random(sweep.seed(4)), sweep.size(60, quick=3)
    shapes = [{**shape, "cos_inclination": 1, "above_separatrix": 10 ** draw.uniform(-1, 2)}
              for shape in random_shapes(draw, count, 0.9)]
    ranges, places = [], []
    for shape, orbit in zip(shapes, rows_of(gyroflux, "orbit", shapes)):
        if orbit["status"] != "ok":
            continue
        turns = draw.choice([1, 3, 10, 30]) * orbit["omega_phi"] / orbit["omega_r"]
        [summary] = rows_of(gyroflux, "trajectory", [shape], "--orbits", turns)
        last = rows_of(gyroflux, "trajectory", [shape], "--orbits", turns, "--worldline", 1)[-1]
        periapsis, apoapsis = (orbit["p"] / (1 + side * orbit["e"]) for side in (1, -1))
        ranges += [abs(summary[name] - exact) / (apoapsis - periapsis)
                   for name, exact in (("r_min", periapsis), ("r_max", apoapsis))]
        places += [abs(gap) / turns**2 for gap in (
            last["r"] / periapsis - 1, last["dr_dt"], last["phi"] - 2 * math.pi * turns,
            2 * math.pi * (summary["orbits"] - turns))]
    print(f"\n{len(ranges) // 2} trajectories: the ends to {max(ranges):.1e} of the range, and "
          f"the place to {max(places):.1e} N^2")
    assert max(ranges) < 1e-3 and max(places) < 1e-9
