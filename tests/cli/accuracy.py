"""Runs arbitrary lists of cases, and measures the time domain against other values."""

import json
import math
import random
from collections import defaultdict

FLUXES = {"flux_infinity": "error", "flux_horizon": "error_horizon"}


def key(row):
    return (row["dynamics"], float(row["a"]), float(row["r"]), float(row["sigma"]), int(row["m"]))


def solve(gyroflux, cases, solver, ranks=2, by="m"):
    """The rows of the cases, which are dicts. One run takes all orbits that share their m."""
    modes_of_orbit = defaultdict(set)
    for *orbit, m in map(key, cases):
        modes_of_orbit[tuple(orbit)].add(m)
    orbits_of_modes = defaultdict(list)
    for orbit, modes in modes_of_orbit.items():
        block = dict(zip(("dynamics", "a", "r", "sigma"), orbit))
        orbits_of_modes[tuple(sorted(modes))].append(block)
    rows = []
    for modes, orbits in orbits_of_modes.items():
        text = json.dumps({"orbits": orbits, "modes": {"m": modes}, "solver": solver})
        gyroflux.write("cases.yaml", text + "\n")
        folder = f"output.directory=run{len(gyroflux.started)}"
        rows += gyroflux.rows(
            "run", "cases.yaml", "--set", folder, "--by", by, ranks=ranks, timeout=None
        )
    return rows


def distances(row, truth):
    """Relative: at infinity, on the horizon, and there against the larger of the two fluxes."""
    infinity, horizon = (float(truth[name]) for name in FLUXES)
    horizon_gap = abs(row["flux_horizon"] - horizon)
    return (
        abs(row["flux_infinity"] / infinity - 1),
        horizon_gap / abs(horizon),
        horizon_gap / max(infinity, abs(horizon)),
    )


def check_errors(rows, truths, tolerance):
    """Asserts that the tolerance is met and the errors are honest. Returns the worst figures."""
    by_key = {key(truth): truth for truth in truths}
    assert sorted(map(key, rows)) == sorted(by_key)
    worst = defaultdict(float)
    for row in rows:
        infinity, horizon, scaled = distances(row, by_key[key(row)])
        figures = {
            "infinity / tolerance": infinity / tolerance,
            "horizon / tolerance": scaled / tolerance,
            "infinity / error": infinity / row["error"],
            "horizon / error": horizon / row["error_horizon"],
        }
        assert row["status"] == "ok" and row["error"] <= tolerance, row
        assert max(figures.values()) <= 1, (row, figures)
        for name, figure in figures.items():
            worst[name] = max(worst[name], figure)
    return {name: float(f"{figure:.2g}") for name, figure in worst.items()}


def random_cases(gyroflux, seed, count, widest, highest_m):
    """Frequency-domain rows of orbits from well inside the ISCO out to r = widest."""
    draw = random.Random(seed)
    rows = []
    while len(rows) < count:
        dynamics = draw.choice(["T", "P", "OKS", "Ham"])
        a = 0 if dynamics == "Ham" else round(draw.uniform(-0.99, 0.99), 3)
        light_ring = 2 + 2 * math.cos(2 / 3 * math.acos(-a))
        r = round(math.exp(draw.uniform(math.log(1.15 * light_ring), math.log(widest))), 3)
        sigma = round(draw.uniform(-1, 1), 3)
        m = draw.choice([1, 2, 3, draw.randint(1, highest_m)])
        [row] = gyroflux.rows(
            "flux", "--dynamics", dynamics, "--a", a, "--r", r, "--sigma", sigma, "--m", m,
            "--method", "frequency", code=None,
        )
        assert row["status"] in ("ok", "no_orbit"), row
        if row["status"] == "ok":
            rows.append(row)
    return rows
