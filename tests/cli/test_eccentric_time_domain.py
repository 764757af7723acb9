"""A body that moves over the grid, on an eccentric orbit."""

import json
import signal

import h5py
import numpy as np
import pytest
from eccentric import noise_above, shares_of_errors
from runs import assert_same_run, end_of, start_until_checkpoint

ORBIT = {"a": 0.9, "sigma": 0.5, "p": 6, "e": 0.5}
FLAGS = [word for name, value in ORBIT.items() for word in (f"--{name}", value)]
GRID = {"ny": 120, "ntheta": 24, "order": 10, "scri": 6}


def write_case(gyroflux, name, solver, **output):
    content = {
        "orbits": ORBIT, "modes": {"m": 2}, "solver": solver,
        "output": {"directory": name, **output},
    }
    return gyroflux.write(f"{name}.yaml", json.dumps(content, indent=1)).name


@pytest.mark.parametrize("m", [0, 1, 2])
def test_rates_are_within_their_errors_of_the_frequency_domain(gyroflux, m):
    orbit = ("--a", -0.4, "--sigma", 0.9, "--p", 10, "--e", 0.3, "--m", m)
    row, shares = shares_of_errors(gyroflux, orbit, 1e-5)
    assert row["status"] == "ok" and row["error"] <= 1e-5
    assert len(shares) == 4 and max(shares.values()) < 1


def test_modes_have_the_amplitudes_of_the_frequency_domain(gyroflux):
    command = ("flux", *FLAGS, "--m", 2, "--by", "mode")
    exact = {(row["l"], row["n"]): row for row in gyroflux.rows(*command, "--method", "frequency")}
    rows = gyroflux.rows(*command, "--grid", "120x24,10,6")
    strong = [row for row in rows if row["flux_infinity"] > 1e-6]
    assert len(strong) > 10
    for row in strong:
        for name in ("amplitude_infinity", "amplitude_horizon"):
            ours, theirs = (
                complex(source[name + "_re"], source[name + "_im"])
                for source in (row, exact[row["l"], row["n"]])
            )
            assert abs(ours / theirs - 1) < 1e-4, row


def test_crossing_cells_makes_no_noise(gyroflux):
    gyroflux.run("run", write_case(gyroflux, "a", {"grid": GRID, "final_time": 1000}))
    [waveform] = gyroflux.folder.glob("a/waveforms/*.h5")
    noise = noise_above(waveform, 2.2)
    print(f"noise above omega = 2.2: {noise:.1e}")
    assert noise < 2e-6


# The body goes between rows 27 and 65 of 120, so it crosses a boundary of either split in y.
def test_crossing_ranks_changes_only_round_off(gyroflux):
    file = write_case(gyroflux, "a", {"grid": GRID, "final_time": 90}, snapshot_every=90)
    fields = []
    for y, theta in ((1, 1), (2, 1), (3, 1), (1, 2)):
        gyroflux.run(
            "run", file, "--set", f"parallel.ranks_per_case=[{y}, {theta}]",
            "--set", f"output.directory=out{y}{theta}", ranks=y * theta, code=1,
        )
        [snapshot] = gyroflux.folder.glob(f"out{y}{theta}/snapshots/*/*.h5")
        with h5py.File(snapshot) as stored:
            assert (stored.attrs["p"], stored.attrs["e"]) == (6, 0.5)
            assert 4 * 6 / (4 + 6) < stored["y"][40] < stored["y"][60] < 12 * 6 / (12 + 6)
            fields.append(np.array([stored["psi"], stored["pi"]]))
    for field in fields[1:]:
        np.testing.assert_allclose(field, fields[0], rtol=0, atol=1e-12 * abs(fields[0]).max())


def test_a_resumed_case_equals_a_straight_one(gyroflux):
    solver = {"tolerance": 1e-4}
    gyroflux.run("run", write_case(gyroflux, "b", solver))
    file = write_case(gyroflux, "a", solver, checkpoint_every="0:0.05")
    job = start_until_checkpoint(gyroflux, "a")
    job.send_signal(signal.SIGUSR1)
    end_of(job, 75)
    gyroflux.run("run", file, "--set", "output.checkpoint_every=10:00:00")
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "b")


def test_converge_closes_in_on_the_frequency_domain(gyroflux):
    gyroflux.write("a.yaml", """
orbits: {sigma: 0.5, p: 9, e: 0.2}
modes: {m: 2}
solver: {grid: {ny: 64, ntheta: 14, order: 6, scri: 8}}
convergence: {levels: 3}
output: {directory: a}
""")
    distances = [row["distance"] for row in gyroflux.rows("converge", "a.yaml")]
    assert distances[0] > 5 * distances[1] > 25 * distances[2] > 0


def test_the_sum_over_m_gives_the_rates_of_p_and_e(gyroflux):
    command = ("flux", "--sigma", 0.5, "--p", 12, "--e", 0.2, "--by", "orbit")
    [truth] = gyroflux.rows(*command, "--method", "frequency")
    [row] = gyroflux.rows(*command, "--tolerance", 1e-2)
    for name, error in (
        ("flux_infinity", "error"), ("dp_dt", "error_dp_dt"), ("de_dt", "error_de_dt")
    ):
        assert abs(row[name] / truth[name] - 1) < row[error] < 0.2


def test_the_spin_derivative_holds_p_and_e_fixed(gyroflux):
    command = ("flux", "--sigma", 0.3, "--p", 9, "--e", 0.2, "--m", 2, "--spin-derivative")
    [truth] = gyroflux.rows(*command, "--method", "frequency")
    [row] = gyroflux.rows(*command, "--tolerance", 1e-4)
    gap = abs(row["dflux_infinity_dsigma"] / truth["dflux_infinity_dsigma"] - 1)
    assert gap < row["error_dflux_infinity"] < 0.01


def test_a_circle_given_by_p_has_no_m_0(gyroflux):
    [row] = gyroflux.rows("flux", "--p", 8, "--m", 0)
    assert (row["status"], row["flux_infinity"], row["point_steps"]) == ("ok", 0, 0)
