"""Waveforms in pieces: they add up, spread over ranks, and resume."""

import json
import signal

import numpy as np
import pytest
from runs import assert_same_run, checkpoints, end_of, kill, wait_for, without_seconds
from waveforms import distance, free_flight, limit_of_tail, run, series, sum_of_modes

# With a cut before its plunge.
INSPIRAL = {"path": "inspiral", "a": 0.3, "sigma": 0.4, "r": 5.2, "mass_ratio": 0.003}
# With a spectrum and a grid.
CAPTURE = {"path": "encounter", "a": 0.4, "sigma": -0.5, "angular_momentum": 1}


def write(gyroflux, name, orbits, **output):
    content = {"orbits": orbits, "modes": {"m": 2}, "solver": {"tolerance": 1e-2},
               "output": {"directory": name, **output}}
    return gyroflux.write(f"{name}.yaml", json.dumps(content)).name


def test_the_pieces_of_a_long_geodesic_are_the_sum_of_its_modes(gyroflux):
    orbit = {"a": 0.5, "p": 8, "e": 0.05}
    run(gyroflux, {"path": "free", **orbit, "duration": 12000}, [2], 1e-2)
    [row] = gyroflux.rows("export", "out", "--by", "m")
    ours = series(gyroflux.rows("export", "out", "--by", "time", "--sample-every", 3))
    modes = gyroflux.rows("flux", *(word for name, value in orbit.items()
                                    for word in (f"--{name}", value)),
                          "--m", 2, "--method", "frequency", "--by", "mode")
    assert row["pieces"] == 3
    assert distance(ours, sum_of_modes(modes, 0.5, 2, ours[2, 2][0])) < min(row["error"], 1e-4)


def test_snapshots_show_one_whole_field_whose_waves_are_those_of_the_pieces(gyroflux):
    [cut], [whole] = (gyroflux.rows("run", write(gyroflux, name, INSPIRAL, **output), "--by", "m")
                      for name, output in (("a", {}), ("b", {"snapshot_every": 200})))
    assert (cut["pieces"], whole["pieces"]) == (2, 1)
    assert len(list(gyroflux.folder.glob("b/snapshots/*/*.h5"))) >= whole["valid_until"] // 200
    for name, error in (("psi4", "error"), ("h", "error_strain")):
        ours, theirs = (series(gyroflux.rows("export", each, "--by", "time"), name)
                        for each in "ab")
        assert distance(ours, theirs) < min(cut[error] + whole[error], 1e-4)


def test_a_wide_flyby_has_the_energy_of_the_quadrupole_formula(gyroflux):
    """That is 85 pi / (12 sqrt 2) q^(-7/2), with q = J^2 / 2. The next term goes as 1 / q."""
    rows = gyroflux.rows("waveform", "--path", "encounter", "--angular-momentum", "30,60",
                         "--m", "0,2", "--tolerance", 1e-3)
    near, far = (row["energy_infinity"] * (row["angular_momentum"]**2 / 2)**3.5 * 12 * np.sqrt(2)
                 / (85 * np.pi) - 1 for row in rows)
    assert abs(near) < 0.04 and abs(4 * far - near) / 3 < 5e-4


def test_round_off_does_not_hold_up_a_high_m_of_a_wide_flyby(gyroflux):
    [row] = gyroflux.rows("waveform", "--path", "encounter", "--angular-momentum", 36, "--m", 5,
                          "--tolerance", 1e-6, "--by", "m")
    assert row["point_steps"] < 3e8


def test_a_fast_fall_has_the_memory_of_the_zero_frequency_limit(gyroflux):
    [row] = run(gyroflux, {"path": "encounter", "energy": 1.3}, [2], 1e-2)
    u, strain = series(gyroflux.rows("export", "out", "--by", "time"), "h")[2, 2]
    merger = u[abs(np.diff(strain)).argmax()]
    before, after = (limit_of_tail(u[part] - merger, strain.real[part])
                     for part in (u < merger - 60, u > merger + 75))
    assert before - after == pytest.approx(free_flight(1.3), rel=0.01)
    assert before == pytest.approx(free_flight(1.3), rel=2e-3) and row["error_strain"] < 1e-3


@pytest.mark.parametrize("path", [INSPIRAL, CAPTURE], ids=["inspiral", "capture"])
def test_ranks_stops_and_damage_change_no_number(gyroflux, path):
    straight = gyroflux.rows("run", write(gyroflux, "b", path), "--by", "m")
    file, folder = write(gyroflux, "a", path, checkpoint_every="0:0.05"), gyroflux.folder / "a"
    start = ("run", file, "--by", "m", "--set", "parallel.ranks_per_case=1")
    [plan] = gyroflux.rows(*start, "--check")
    for ranks, runs in ((None, 2), (2, 4)):
        job = gyroflux.start(*start, ranks=ranks)
        wait_for(lambda: len(checkpoints(folder)) >= runs, job)
        if ranks:
            kill(job)
            break
        job.send_signal(signal.SIGUSR1)
        end_of(job, 75)
        first = min(checkpoints(folder).items(), key=lambda item: item[1])
        assert gyroflux.rows("status", "a")[0]["checkpoint"]
        assert gyroflux.rows(*start, "--check")[0]["point_steps"] < 0.8 * plan["point_steps"]
    assert first in checkpoints(folder).items(), "a finished run was computed again"
    (folder / "checkpoints" / first[0]).write_bytes(b"damaged")
    assert without_seconds(gyroflux.rows(*start, ranks=3)) == without_seconds(straight)
    assert_same_run(folder, gyroflux.folder / "b")


def test_a_group_of_two_ranks_shares_a_grid_and_waits_for_a_spectrum(gyroflux):
    file = write(gyroflux, "a", CAPTURE)
    [alone] = gyroflux.rows("run", file)
    [shared] = gyroflux.rows("run", file, "--set", "output.directory=b",
                             "--set", "parallel.ranks_per_case=2", ranks=2)
    assert shared["energy_infinity"] == pytest.approx(alone["energy_infinity"], rel=1e-9)


def test_a_looser_tolerance_serves_where_the_budget_is_short(gyroflux):
    flyby = ("waveform", "--path", "encounter", "--angular-momentum", 6, "--m", 2, "--by", "m")
    [plan] = gyroflux.rows(*flyby, "--tolerance", 1e-6, "--check")
    [row] = gyroflux.rows(*flyby, "--tolerance", 1e-6, "--max-point-steps",
                          0.7 * plan["point_steps"], code=1)
    assert "max_point_steps" in row["message"] and row["error"] < 1e-3
    assert row["ny"] is None and row["point_steps"] > 0


def test_a_flyby_whose_helix_matters_stays_on_one_grid(gyroflux):
    flyby = ("waveform", "--path", "encounter", "--a", 0.5, "--sigma", 0.9, "--m", 2,
             "--angular-momentum", 4.6, "--dynamics", "T,P", "--check")
    assert [row["ny"] is None for row in gyroflux.rows(*flyby)] == [True, False]
    assert [row["ny"] for row in gyroflux.rows(*flyby, "--tolerance", 1e-3)] == [None, None]
