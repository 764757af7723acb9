"""The slow checks of the time domain:  python3 -m pytest -s tests/validation/test_accuracy.py"""

import random

import pytest
from accuracy import check_errors, distances, key, random_cases, solve
from conftest import reference

pytest_plugins = ["conftest"]

CONVERGED = reference("converged_fluxes.csv")
QUICK = pytest.mark.quick


def test_fixed_grid(gyroflux):
    truths = {
        key(row): row
        for row in CONVERGED
        if (row["a"] == "0" and int(row["m"]) <= 3 and float(row["r"]) <= 30)
        or (row["a"], row["r"], row["m"]) in (("0.9", "3", "2"), ("-0.9", "10", "2"))
    }
    rows = solve(gyroflux, truths.values(), {"grid": {"ny": 160, "ntheta": 32, "order": 8}})
    worst = max(distances(row, truths[key(row)])[0] for row in rows)
    print(f"\n{len(rows)} rows on 160 x 32 at order 8: largest error {worst:.1e}")
    assert len(rows) == len(truths) and worst < 2e-7


def test_strain(gyroflux):
    truths = [row for row in reference("converged_strain.csv") if row["l"] == max("2", row["m"])]
    rows = solve(gyroflux, truths, {"grid": {"ny": 160, "ntheta": 32, "order": 8}}, by="lm")
    strain = {(key(row), row["l"]): complex(row["h_re"], row["h_im"]) for row in rows}
    worst = max(
        abs(strain[key(row), int(row["l"])] / complex(float(row["h_re"]), float(row["h_im"])) - 1)
        for row in truths
    )
    print(f"\n{len(truths)} complex H_lm of the lowest l: largest error {worst:.1e}")
    assert worst < 1e-7


@pytest.mark.parametrize("tolerance, published", [(1e-4, 0.25), (1e-6, 0.31)])
def test_converged_table(gyroflux, tolerance, published):
    truths = [row for row in CONVERGED if float(row["r"]) <= 100 and int(row["m"]) <= 12]
    worst = check_errors(solve(gyroflux, truths, {"tolerance": tolerance}), truths, tolerance)
    print(f"\n{len(truths)} rows at {tolerance}: {worst}")
    assert max(worst.values()) <= 3 * published


def test_eight_digits_on_the_close_orbits_of_the_paper(gyroflux):
    cases = [{**row, "a": 0} for row in reference("paper_fluxes.csv") if float(row["r"]) <= 10]
    truths = solve(gyroflux, cases, {"method": "frequency"})
    worst = check_errors(solve(gyroflux, cases, {"tolerance": 1e-8}), truths, 1e-8)
    print(f"\n{len(cases)} cases at 1e-8: {worst}")
    assert max(worst.values()) <= 3 * 0.12


@pytest.mark.parametrize("tolerance", [pytest.param(1e-3, marks=QUICK), 1e-4, 1e-5])
def test_slow_waves(gyroflux, sweep, tolerance):
    """There the fit of the start-up is least sure, and its stretches may agree by chance."""
    draw = random.Random(sweep.seed(tolerance))
    cases = [{"dynamics": "T", "a": 0.9, "r": 47.32, "sigma": -1.71, "m": 1}]
    cases += [{"dynamics": "T", "a": round(draw.uniform(-0.95, 0.95), 2),
               "r": round(draw.uniform(25, 70), 2), "sigma": round(draw.uniform(-2, 2), 2),
               "m": draw.choice([1, 1, 2])} for _ in range(sweep.size(79, quick=3))]
    ranks = sweep.size(2, quick=None)
    truths = solve(gyroflux, cases, {"method": "frequency"}, ranks)
    worst = check_errors(solve(gyroflux, cases, {"tolerance": tolerance}, ranks), truths, tolerance)
    print(f"\n{len(cases)} slow waves at {tolerance}: {worst}")


@QUICK
@pytest.mark.parametrize("tolerance, widest", [(1e-6, 40), (1e-3, 80)])
def test_random_cases(gyroflux, sweep, tolerance, widest):
    count, ranks = sweep.size((120, 2), quick=(4, None))
    truths = random_cases(gyroflux, sweep.seed(widest), count, widest, highest_m=12)
    rows = solve(gyroflux, truths, {"tolerance": tolerance}, ranks)
    worst = check_errors(rows, truths, tolerance)
    print(f"\n{count} random cases at {tolerance}: {worst}")
