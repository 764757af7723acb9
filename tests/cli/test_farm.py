"""Rows, sums and plans, and that none of them depends on the ranks."""

import os
import signal

import pytest
from conftest import Gyroflux, reference, is_open_mpi
from runs import (
    ENDLESS,
    TINY,
    assert_same_run,
    checkpoints,
    end_of,
    wait_for,
    without_seconds,
    write_run,
)

FLUX = ("flux", "--method", "frequency")


def test_rows_by_m_hold_the_reference_fluxes(gyroflux: Gyroflux) -> None:
    expected = next(row for row in reference("converged_fluxes.csv") if float(row["a"]) == 0.9)
    options = [f"--{key}={expected[key]}" for key in ("dynamics", "a", "sigma", "r", "m")]
    [row] = gyroflux.rows(*FLUX, *options)
    assert row["status"] == "ok"
    for key in ("flux_infinity", "flux_horizon"):
        assert row[key] == pytest.approx(float(expected[key]), rel=1e-10, abs=0)


def test_rows_by_lm_and_by_orbit_agree_with_those_by_m(gyroflux: Gyroflux) -> None:
    options = (*FLUX, "--r", 6, "--sigma", 0.5, "--m", "3,1", "--spin-derivative")
    by_m, by_lm, [total] = (gyroflux.rows(*options, "--by", by) for by in ("m", "lm", "orbit"))
    assert [row["m"] for row in by_m] == [3, 1] and total["modes"] == "3,1"
    for key in ("flux_infinity", "flux_horizon"):
        for row in by_m:
            parts = sum(part[key] for part in by_lm if part["m"] == row["m"])
            assert parts == pytest.approx(row[key], rel=1e-9, abs=0)
        torque = total[f"angular_momentum_{key}"]
        assert torque * total["omega"] == pytest.approx(total[key], rel=1e-14, abs=0)
    for key in ("flux_infinity", "flux_horizon", "dflux_infinity_dsigma", "dflux_horizon_dsigma"):
        assert total[key] == pytest.approx(sum(row[key] for row in by_m), rel=1e-14, abs=0)


def test_all_m_meets_the_tolerance_and_counts_the_remainder(gyroflux: Gyroflux) -> None:
    orbit = (*FLUX, "--r", 5, "--sigma", 0.5, "--by", "orbit")
    [exact] = gyroflux.rows(*orbit, "--m", "1:45:45")
    [rough] = gyroflux.rows(*orbit, "--m", "all", "--tolerance", 1e-5)
    distance = abs(rough["flux_infinity"] / exact["flux_infinity"] - 1)
    assert 1e-9 < distance <= rough["error"] <= 1e-5


def test_a_sum_on_a_fixed_grid_has_no_error_and_keeps_cautions(gyroflux: Gyroflux) -> None:
    [total] = gyroflux.rows("run", write_run(gyroflux, "a", TINY, m=[1, 2]), "--by", "orbit")
    assert total["status"] == "ok" and total["flux_infinity"] > 0
    assert total["error"] is None and total["error_horizon"] is None
    assert total["message"] == "m = 1: " + gyroflux.rows("export", "a")[0]["message"]


def test_orbits_that_do_not_exist_are_rows(gyroflux: Gyroflux) -> None:
    rows = gyroflux.rows(*FLUX, "--r", "2.5,5,isco", "--m", 2)
    assert [(row["status"], row["stable"]) for row in rows] == [
        ("no_orbit", None),
        ("ok", False),
        ("ok", True),
    ]
    [row] = gyroflux.rows(*FLUX, "--r", 2.5, "--m", "all", code=1)
    assert row["m"] is None and row["r"] == 2.5 and row["message"]


@pytest.mark.skipif(not is_open_mpi(), reason="only Open MPI can be made to fail so")
def test_the_frequency_method_starts_no_mpi(gyroflux: Gyroflux) -> None:
    broken_mpi = {"OMPI_MCA_pml": "absent"}
    gyroflux.run(*FLUX, "--r", 6, env=broken_mpi)
    assert gyroflux.run("run", write_run(gyroflux, "a", TINY), env=broken_mpi, code=None).returncode


@pytest.mark.parametrize("ranks", [2, 5])
def test_frequency_rows_are_the_same_on_any_ranks(gyroflux: Gyroflux, ranks: int) -> None:
    options = (*FLUX, "--dynamics", "T,OKS", "--sigma", "-0.5,0.5", "--r", "1:20:8", "--m", "all")
    alone = without_seconds(gyroflux.rows(*options))
    assert len(alone) > 300
    assert without_seconds(gyroflux.rows(*options, ranks=ranks)) == alone


@pytest.mark.parametrize(
    "ranks, per_case, groups",
    [(3, "1", 3), (3, "2", 2), (4, "[3, 1]", 1), (7, "1", 7), (2, "4", 1), (3, "null", None)],
)
def test_time_domain_runs_are_the_same_on_any_ranks(
    gyroflux: Gyroflux, ranks: int, per_case: str, groups: int | None
) -> None:
    gyroflux.run("run", write_run(gyroflux, "alone", TINY, m=[1, 2], r=[6, 8]))
    file = write_run(gyroflux, "farm", TINY, m=[1, 2], r=[6, 8])
    log = gyroflux.run("run", file, "--set", f"parallel.ranks_per_case={per_case}", ranks=ranks)
    assert groups is None or f"{ranks} ranks in {groups} group" in log.stderr
    tolerance = 0 if per_case == "1" else 1e-10
    assert_same_run(gyroflux.folder / "farm", gyroflux.folder / "alone", tolerance)


def test_every_rank_computes_and_the_costliest_cases_go_first(gyroflux: Gyroflux) -> None:
    # The poles force a shorter step at a higher m.
    file = write_run(gyroflux, "a", ENDLESS, m=[1, 30, 2, 40])
    job = gyroflux.start("run", file, "--set", "parallel.ranks_per_case=1", ranks=2)
    wait_for(lambda: len(checkpoints(gyroflux.folder / "a")) == 2, job)
    job.send_signal(signal.SIGUSR1)
    errors = end_of(job, 75)
    assert {row["m"] for row in gyroflux.rows("status", "a") if row["checkpoint"]} == {30, 40}
    assert "T_a0_sigma0.5_r6_m40 would take about" in errors and "frequency method" in errors


def test_check_estimates_the_cost_and_writes_nothing(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", ENDLESS, r=[2, 6])
    absent, planned = gyroflux.rows("run", file, "--check")
    assert absent["status"] == "no_orbit" and absent["core_hours"] is None
    assert planned["point_steps"] > 1e11 and planned["core_hours"] > 0
    assert planned["memory_bytes"] > 400 * 64 * 32
    errors = gyroflux.run("run", file, "--check").stderr
    assert all(words in errors for words in ("core-hours", "memory", "frequency method"))
    assert os.listdir(gyroflux.folder) == [file]


def test_check_predicts_the_work_of_a_fixed_grid(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", TINY)
    [planned], [done] = gyroflux.rows("run", file, "--check"), gyroflux.rows("run", file)
    assert planned["point_steps"] == pytest.approx(done["point_steps"], rel=0.25)


def test_a_grid_beyond_the_memory_of_the_job_is_refused(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", {"grid": {"ny": 4800, "ntheta": 400}, "final_time": 1e-3})
    errors = gyroflux.run("run", file, ranks=2, env={"SLURM_MEM_PER_NODE": "100"}, code=2).stderr
    assert errors.count("4800 x 400") == 1 and "105 MB" in errors
    assert not (gyroflux.folder / "a").exists()


@pytest.mark.parametrize(
    "launcher", [{"SLURM_STEP_NUM_TASKS": "4"}, {"PMI_SIZE": "4", "PMI_RANK": "0"}], ids=str
)
def test_unconnected_copies_are_refused(gyroflux: Gyroflux, launcher: dict[str, str]) -> None:
    # tests/slurm does this with a real srun.
    result = gyroflux.run(*FLUX, "--r", 6, env=launcher, code=2)
    assert "4 unconnected one-rank copies" in result.stderr and result.stdout == ""
