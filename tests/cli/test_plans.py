"""What --check and status foretell is what a run then does."""

import re
import signal

import pytest
from conftest import Gyroflux
from runs import FREQUENCY, SLOW, end_of, wait_for, write_run


def number_after(words: str, text: str) -> float:
    return float(re.search(rf"{words} ([\d.e+-]+)", text)[1])


def test_a_sum_that_cannot_converge_is_foretold_with_its_true_size(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", {}, m="all", r=3.1, sigma=0)
    warning = gyroflux.run("run", file, "--check").stderr
    exact = ("flux", "--r", 3.1, "--m", "all", "--method", "frequency", "--tolerance", 1e-6)
    modes = len(gyroflux.rows(*exact))
    assert "not_converged" in warning and "frequency" in warning
    assert number_after("needs about", warning) == pytest.approx(modes, rel=0.2)
    last = int(number_after("near m =", warning))

    # Each process times the machine anew, so only the ratios within one can be compared.
    def foretold_over_listed() -> float:
        text = gyroflux.run("run", file, "--check").stderr
        foretold = number_after("they would take about", text) / number_after("cost:", text)
        listed = gyroflux.rows("run", file, "--check", "--set", f"modes.m=1:{modes}:{modes}")
        hours = [row["core_hours"] for row in listed]
        return foretold / (sum(hours) / sum(hours[:last]))

    assert 0.5 < sorted(foretold_over_listed() for _ in range(5))[2] < 2


@pytest.mark.parametrize("a, r", [(0, 4), (0.9, 3), (-0.9, 6), (0, 30)])
def test_the_plan_has_about_the_modes_that_the_sum_takes(gyroflux: Gyroflux, a, r) -> None:
    file = write_run(gyroflux, "a", FREQUENCY, m="all", a=a, r=r, sigma=0)
    plan = gyroflux.run("run", file, "--check")
    planned = len(plan.stdout.splitlines()) - 1 + number_after("expected to add", plan.stderr)
    assert planned == pytest.approx(len(gyroflux.rows("run", file)), rel=0.3, abs=2)


def test_cases_out_of_range_fail_the_check_as_they_fail_the_run(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", FREQUENCY, m=[2, 600], a=[0, 0.9999], r=[6, 2e6])
    plan, rows = gyroflux.rows("run", file, "--check", code=1), gyroflux.rows("run", file, code=1)
    assert [row["status"] for row in plan] == ["pending"] + 7 * ["not_converged"]
    assert [row["message"] for row in plan[1:]] == [row["message"] for row in rows[1:]]


@pytest.mark.parametrize("a, r, works", [(0, 1e4, True), (0.9999, "isco", False), (0, 2e6, False)])
def test_the_frequency_method_is_advised_only_where_it_works(gyroflux: Gyroflux, a, r, works):
    file = write_run(gyroflux, "a", {"max_point_steps": 1000}, a=a, r=r, sigma=0)
    plan = gyroflux.run("run", file, "--check", code=1).stderr
    [row] = gyroflux.rows("run", file, code=1)
    assert "core-hours, which" in plan
    assert ("frequency" in plan, "frequency" in row["message"]) == (works, works)


def test_cheap_work_says_how_many_ranks_it_can_use(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", FREQUENCY, m="all", r={"from": 6, "to": 9, "count": 500})
    usable = number_after("can use about", gyroflux.run("run", file, "--check").stderr)
    assert 4 < usable < 40
    assert "warning" not in gyroflux.run("run", file, "--check", "--ranks", 4).stderr
    plan = gyroflux.run("run", file, "--check", "--ranks", 500, "--nodes", 4).stderr
    assert 4 < number_after("only about", plan) < 40  # each plan times the machine anew
    assert "of the 500 ranks" in plan and "500 ranks of 4 nodes" in plan
    assert "needs --check" in gyroflux.refusal("run", file, "--ranks", 8)
    assert "whole number" in gyroflux.refusal("run", file, "--check", "--ranks", 2.5)


def test_a_plan_says_what_it_takes_a_link_to_cost(gyroflux: Gyroflux) -> None:
    split = ("run", write_run(gyroflux, "a", SLOW), "--check", "--set", "parallel.ranks_per_case=2")
    apart = gyroflux.run(*split, "--ranks", 2, "--nodes", 2).stderr
    assert "is assumed to cost 40 microseconds" in apart and "between nodes" in apart
    measured = gyroflux.run(*split, ranks=2).stderr
    assert "was measured to cost" in measured and "within a node" in measured


def test_work_in_a_checkpoint_is_not_counted_again(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", {**SLOW, "final_time": 90})
    [whole] = gyroflux.rows("run", file, "--check")
    job = gyroflux.start("run", file, "--set", "output.snapshot_every=30")
    wait_for(lambda: list(gyroflux.folder.glob("a/snapshots/*/*.h5")), job)
    job.send_signal(signal.SIGUSR1)
    end_of(job, 75)
    [left] = gyroflux.rows("run", file, "--check")
    assert 0 < left["point_steps"] < 0.67 * whole["point_steps"]
    status = number_after("core-hours, for", gyroflux.run("status", "a").stderr)
    assert status == pytest.approx(left["point_steps"], rel=0.01)
