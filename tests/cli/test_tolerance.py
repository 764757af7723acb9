"""The time-domain solver when it chooses its own grids, and convergence studies."""

import csv
import signal

import pytest
from accuracy import check_errors, distances, key, random_cases, solve
from conftest import ROOT, reference
from runs import end_of, start_until_checkpoint, write_run

ORBIT = ("flux", "--r", 6, "--sigma", 0.5)


@pytest.mark.parametrize("tolerance, case", [
    (1e-4, ("T", 0.99, 1.8, 0.3, 3)),
    (1e-6, ("T", 0, 6, 0.9, 12)),
    (1e-8, ("OKS", 0, 4, -0.9, 2)),
])
def test_tolerance_is_met_on_the_converged_table(gyroflux, tolerance, case):
    truths = [row for row in reference("converged_fluxes.csv") if key(row) == case]
    rows = solve(gyroflux, truths, {"tolerance": tolerance}, ranks=None)
    assert len(rows) == 1
    check_errors(rows, truths, tolerance)


# Fast round-off waves are 3e-5 of this faint signal. If they alias, it never settles this far.
def test_round_off_does_not_keep_a_wide_orbit_from_settling(gyroflux):
    [row] = gyroflux.rows(
        "flux", "--r", 100, "--sigma", 0.9, "--m", 1, "--grid", "130x16,8,36", "--tolerance", 3e-8
    )
    assert row["transient"] < 1e-8 and row["final_time"] * row["omega"] < 40


def test_errors_are_honest_on_random_cases(gyroflux):
    truths = random_cases(gyroflux, seed=1, count=8, widest=15, highest_m=8)
    check_errors(solve(gyroflux, truths, {}), truths, 1e-6)


def test_all_modes_meet_the_tolerance_on_the_total(gyroflux):
    arguments = ("flux", "--r", 12, "--sigma", 0.5, "--m", "all", "--by", "orbit")
    [exact] = gyroflux.rows(*arguments, "--method", "frequency")
    [row] = gyroflux.rows(*arguments, "--tolerance", 1e-4, ranks=2)
    infinity, horizon, _ = distances(row, exact)
    assert infinity <= row["error"] <= 1e-4
    assert horizon <= row["error_horizon"]


@pytest.mark.parametrize("where", [("--r", 6), ("--x", 0.16)])
def test_spin_derivative_agrees_with_the_frequency_domain(gyroflux, where):
    arguments = ("flux", *where, "--a", 0.5, "--sigma", 0.5, "--m", 2, "--spin-derivative")
    [exact] = gyroflux.rows(*arguments, "--method", "frequency")
    [row] = gyroflux.rows(*arguments)
    for end in ("infinity", "horizon"):
        name = f"dflux_{end}_dsigma"
        assert abs(row[name] / exact[name] - 1) <= row[f"error_dflux_{end}"] < 1e-2


def test_a_small_budget_gives_the_best_value_and_its_true_error(gyroflux):
    [exact] = gyroflux.rows(*ORBIT, "--m", 2, "--method", "frequency")
    [row] = gyroflux.rows(*ORBIT, "--m", 2, "--tolerance", 1e-8, "--max-point-steps", 8e6, code=1)
    assert row["status"] == "not_converged" and "max_point_steps" in row["message"]
    assert row["point_steps"] <= 8e6
    assert distances(row, exact)[0] <= row["error"]
    assert 1e-8 < row["error"] < 1e-3


def test_a_larger_budget_helps_a_stopped_case_and_a_smaller_one_loses_nothing(gyroflux):
    file = write_run(gyroflux, "a", {"tolerance": 1e-7, "max_point_steps": 1e7}, r=20)
    [short] = gyroflux.rows("run", file, code=1)
    smaller = ("--retry", "--set", "solver.max_point_steps=1e5")
    assert gyroflux.rows("run", file, *smaller, code=1) == [short] and short["flux_infinity"] > 0

    often = ("--set", "output.checkpoint_every=0:0.000001")
    job = start_until_checkpoint(gyroflux, "a", "--retry", *often)
    job.send_signal(signal.SIGUSR1)
    end_of(job, 75)
    [row] = gyroflux.rows("run", file, "--set", "solver.max_point_steps=5e8")
    assert row["error"] <= 1e-7


def test_a_hopeless_case_says_so_before_it_starts(gyroflux):
    result = gyroflux.run("flux", "--r", 1e5, "--m", 1, "--format", "csv", code=1)
    assert "core-hours" in result.stderr and "frequency" in result.stderr
    [row] = csv.DictReader(result.stdout.splitlines())
    assert (row["status"], row["flux_infinity"]) == ("not_converged", "")


def test_a_fixed_final_time_keeps_its_transient_in_the_error(gyroflux):
    [exact] = gyroflux.rows(*ORBIT, "--m", 2, "--method", "frequency")
    [row] = gyroflux.rows(*ORBIT, "--m", 2, "--final-time", 200)
    assert (row["status"], row["final_time"]) == ("ok", 200)
    assert 1e-6 < distances(row, exact)[0] <= row["error"]


@pytest.mark.parametrize("grid", [(), ("--grid", "100x24,10,6")], ids=["ladder", "fixed grid"])
def test_no_final_time_gives_an_ok_row_without_two_digits(gyroflux, grid):
    orbit = ("flux", "--a", 0.9, "--sigma", 0.5, "--r", 12, "--m", 1)
    [exact] = gyroflux.rows(*orbit, "--method", "frequency")
    statuses = set()
    for final_time in (1e-300, 1e-20, 1, 20, 80, 160, 240, 320, 600):
        options = ("--tolerance", 1e-3, "--final-time", final_time, *grid)
        [row] = gyroflux.rows(*orbit, *options, code=None, timeout=60)
        [total] = gyroflux.rows(*orbit, *options, "--by", "orbit", code=int(row["status"] != "ok"))
        assert total["status"] == row["status"]
        statuses.add(row["status"])
        if row["status"] == "ok":
            assert distances(row, exact)[0] <= (row["error"] or row["transient"] + 1e-4) < 0.011
        else:
            assert "lacks two correct digits" in row["message"]
    assert statuses == {"ok", "not_converged"}


def test_a_study_finds_the_order_and_extrapolates(gyroflux):
    study = ("converge", ROOT / "parfiles" / "convergence.yaml", "--set", "output.directory=out",
             "--set", "convergence.levels=3", "--set", "solver.grid.order=4")
    rows = gyroflux.rows(*study, ranks=2)
    finest = rows[-1]
    assert [row["level"] for row in rows] == [0, 1, 2]
    assert finest["observed_order"] == pytest.approx(4, abs=0.5)
    extrapolated = abs(finest["extrapolated"] / finest["frequency_domain"] - 1)
    assert extrapolated < finest["distance"] / 3 and extrapolated < finest["extrapolated_error"]
    assert not finest["round_off"]

    assert gyroflux.rows(*study) == rows  # `seconds` included: nothing was computed again
    with open(gyroflux.folder / "out" / "convergence" / "convergence.csv") as file:
        assert [float(row["flux_infinity"]) for row in csv.DictReader(file)] == [
            row["flux_infinity"] for row in rows
        ]


@pytest.mark.parametrize("setting", ["modes.m=all", "solver.method=frequency"])
def test_a_study_needs_grids_and_a_list_of_modes(gyroflux, setting):
    gyroflux.write("study.yaml", "orbits: {r: 6}\nmodes: {m: 2}\noutput: {directory: out}")
    assert setting.split("=")[0] in gyroflux.refusal("converge", "study.yaml", "--set", setting)
