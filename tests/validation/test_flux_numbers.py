"""The rules of doc/errors.md for the numbers of `flux` that have no error of their own:

    python3 -m pytest -s tests/validation/test_flux_numbers.py
"""

import cmath
import json
import math
import random
import shutil
from collections import defaultdict

import pytest
from accuracy import random_cases
from eccentric import random_orbits

pytest_plugins = ["conftest"]
pytestmark = pytest.mark.quick

RATES = {
    "flux_infinity": "error",
    "flux_horizon": "error_horizon",
    "angular_momentum_flux_infinity": "error_angular_momentum_infinity",
    "angular_momentum_flux_horizon": "error_angular_momentum_horizon",
    "carter_rate_infinity": "error_carter_infinity",
    "carter_rate_horizon": "error_carter_horizon",
}


class Shares:
    """The largest true error of each number, as a share of its bound."""

    def __init__(self):
        self.worst = defaultdict(lambda: (0, None))

    def add(self, name, gap, bound, case):
        share = abs(gap) / bound if bound else math.inf if gap else 0
        self.worst[name] = max(self.worst[name], (share, case), key=lambda pair: pair[0])

    def check(self, names):
        print("\n", {name: float(f"{share:.2g}") for name, (share, _) in self.worst.items()})
        assert set(self.worst) == set(names)
        assert not {name: found for name, found in self.worst.items() if found[0] > 1}


def solve(gyroflux, orbit, m, solver, by):
    """The row of this m, and its rows by lm or by mode."""
    gyroflux.write("case.yaml", json.dumps(
        {"orbits": orbit, "modes": {"m": m}, "solver": solver, "output": {"directory": "case"}}))
    [row] = gyroflux.rows("run", "case.yaml", code=None, timeout=None)
    parts = gyroflux.rows("export", "case", "--by", by)
    shutil.rmtree(gyroflux.folder / "case")
    return row, parts


def complex_of(row, name):
    return complex(row[name + "_re"], row[name + "_im"])


def flux_bound(error, part, whole):
    """Of a part's flux, if the error of its amplitude is error / 2 times the root of the whole."""
    return error * math.sqrt(abs(part * whole)) + error**2 * abs(whole) / 4


@pytest.mark.parametrize("method, whole, quick, tightest", [
    ("frequency", 120, 3, 1e-9), ("time", 80, 3, 1e-6),
])
def test_multipoles_of_circles(gyroflux, sweep, method, whole, quick, tightest):
    draw, shares = random.Random(sweep.seed(whole)), Shares()
    cases = random_cases(gyroflux, sweep.seed(whole + 1), sweep.size(whole, quick),
                         widest=25 if method == "time" else 1000, highest_m=12)
    for index, case in enumerate(cases):
        orbit = {name: case[name] for name in ("dynamics", "a", "sigma", "r")}
        if index % 3 == 0:
            orbit.update(a=0, r=case["r"] + 3)
        tolerance = 0.1 * (10 * tightest) ** draw.random()
        row, parts = solve(gyroflux, orbit, case["m"], {"method": method, "tolerance": tolerance},
                           "lm")
        if row["status"] == "no_orbit":
            continue
        assert row["status"] == "ok", row
        exact = solve(gyroflux, orbit, case["m"], {"method": "frequency", "tolerance": 1e-12}, "lm")
        truths = {truth["l"]: truth for truth in exact[1]}
        size = math.hypot(*(abs(complex_of(part, "h")) for part in parts))
        error = row["error"] if method == "time" else tolerance
        where = (orbit, case["m"], tolerance)
        shares.add("flux_hat", row["flux_hat"] / exact[0]["flux_hat"] - 1,
                   row["error"] + exact[0]["error"], where)
        shares.add("unlisted", sum(truth["flux_infinity"] for ell, truth in truths.items()
                                   if ell > parts[-1]["l"]),
                   tolerance * row["flux_infinity"], where)
        for part in parts:
            if not (truth := truths.get(part["l"])):
                continue
            h = complex_of(part, "h")
            shares.add("h", h - complex_of(truth, "h"), error * size / 2, where)
            own = error * size / (2 * abs(h))
            for name in ("flux_infinity", "flux_hat"):
                shares.add(f"{name} by lm", truth[name] / part[name] - 1, own * (2 + own), where)
            if orbit["a"] == 0:
                shares.add("flux_horizon by lm", part["flux_horizon"] - truth["flux_horizon"],
                           flux_bound(row["error_horizon"] if method == "time" else tolerance,
                                      part["flux_horizon"], row["flux_horizon"]), where)
            if own < 0.1:
                shares.add("rho", truth["rho"] / part["rho"] - 1, own / part["l"], where)
                shares.add("delta", cmath.phase(cmath.rect(1, part["delta"] - truth["delta"])),
                           own, where)
    shares.check(["flux_hat", "unlisted", "h", "flux_infinity by lm", "flux_hat by lm",
                  "flux_horizon by lm", "rho", "delta"])


def orbit_and_m(flags):
    orbit = {flag[2:].replace("-", "_"): value for flag, value in zip(flags[::2], flags[1::2])}
    return orbit, orbit.pop("m")


@pytest.mark.parametrize("method, whole, quick, tightest", [
    ("frequency", 60, 3, 1e-7), ("time", 12, 1, 1e-5),
])
def test_modes_of_bound_orbits(gyroflux, sweep, method, whole, quick, tightest):
    draw, shares = random.Random(sweep.seed(whole)), Shares()
    orbits = random_orbits(sweep.seed(whole + 1), sweep.size(whole, quick), sweep.size(0.6, 0.2))
    for index, (orbit, m) in enumerate(map(orbit_and_m, orbits)):
        tolerance = 0.1 * (10 * tightest) ** draw.random()
        if method == "frequency" and index % 3 == 0:
            orbit.update(sigma=0, e=orbit["e"] / 2, cos_inclination=draw.uniform(0.1, 1))
        row, modes = solve(gyroflux, orbit, m, {"method": method, "tolerance": tolerance}, "mode")
        if row["status"] == "no_orbit":
            continue
        assert row["status"] == "ok", row
        tight = {"method": "frequency", "tolerance": max(1e-5 * min(tolerance, 1e-3), 1e-10)}
        truths = {tuple(truth[name] for name in "lkn"): truth
                  for truth in solve(gyroflux, orbit, m, tight, "mode")[1]}
        pairs = [(mode, truths.pop(key)) for mode in modes
                 if (key := tuple(mode[name] for name in "lkn")) in truths]
        where = (orbit, m, tolerance)
        for name, error in RATES.items():
            shares.add(name, max(abs(mode[name] - truth[name]) for mode, truth in pairs),
                       abs(row[name] * row[error]), where)
        shares.add("unlisted", sum(truth["flux_infinity"] for truth in truths.values()),
                   tolerance * row["flux_infinity"], where)
        for mode, truth in pairs:
            for side in ("infinity", "horizon"):
                flux, name = f"flux_{side}", f"amplitude_{side}"
                if mode[flux] != 0:
                    shares.add(name, complex_of(truth, name) / complex_of(mode, name) - 1,
                               abs(row[RATES[flux]] * row[flux] / (2 * mode[flux])), where)
    shares.check([*RATES, "unlisted", "amplitude_infinity", "amplitude_horizon"])


def test_derivatives_in_the_time_domain(gyroflux, sweep):
    draw, shares = random.Random(sweep.seed(5)), Shares()
    for case in random_cases(gyroflux, sweep.seed(6), sweep.size(24, 1), widest=15, highest_m=6):
        fixed = draw.choice(["r", "x"])
        command = ["flux", "--spin-derivative", *(
            f"--{name}={case[name]}" for name in ("dynamics", "a", "sigma", fixed, "m"))]
        [truth] = gyroflux.rows(*command, "--method", "frequency", code=None)
        [row] = gyroflux.rows(*command, "--tolerance", 10 ** draw.uniform(-6, -1), code=None)
        for side in ("infinity", "horizon") * (row["status"] == truth["status"] == "ok"):
            name = f"dflux_{side}_dsigma"
            shares.add(name, truth[name] / row[name] - 1, row[f"error_dflux_{side}"], command)
    shares.check(["dflux_infinity_dsigma", "dflux_horizon_dsigma"])
