"""Waveforms of encounters, inspirals and free bodies."""

import json
import re
import signal

import h5py
import numpy as np
import pytest
from conftest import reference
from runs import assert_same_run, end_of, start_until_checkpoint
from waveforms import FREE_BODY, distance, energy_by_l, ringing, series, sum_of_modes, tilted, waves

MERGER = {"path": "inspiral", "r": 6.1, "mass_ratio": 0.05}
MERGER_FLAGS = ("--path", "inspiral", "--r", 6.1, "--mass-ratio", 0.05)
TUMBLING = {"path": "free", "a": 0.5, "p": 8, "e": 0.2, "spin": [0.4, 0.1, 0], "duration": 40}


def write_case(gyroflux, name, orbits, m=2, solver=None, **output):
    content = {"orbits": orbits, "modes": {"m": m}, "solver": solver or {"tolerance": 1e-3},
               "output": {"directory": name, **output}}
    return gyroflux.write(f"{name}.yaml", json.dumps(content, indent=1)).name


def test_a_spinning_body_falls_in_with_the_reference_energy(gyroflux):
    truth = reference("encounter_energies.csv")[2]
    [row] = gyroflux.rows("waveform", "--path", "encounter", "--sigma", truth["sigma"],
                          "--m", truth["m"], "--tolerance", 1e-2)
    assert (row["fate"], row["valid_from"], row["angular_momentum"]) == ("plunged", 0, 0.9)
    gap = abs(row["energy_infinity"] / float(truth["energy_infinity"]) - 1)
    assert gap < row["error"] + 1e-4 < 1e-2


def test_a_fall_starts_with_the_strain_of_its_whole_past(gyroflux):
    """The quadrupole formula gives 0.056 there, and a fall that is followed from r = 200, 0.058."""
    [row] = gyroflux.rows("run", write_case(gyroflux, "a", {"path": "encounter"},
                                            solver={"tolerance": 1e-2}))
    _, strain = series(gyroflux.rows("export", "a", "--by", "time"), "h")[2, 2]
    assert abs(strain[0] - 0.058) < min(row["error_strain"] * abs(strain).max(), 2e-3)


def test_an_encounter_has_the_angular_momentum_of_the_frequency_domain(gyroflux):
    """0.702057 is the loss in one radial period at p = 10, extrapolated to e = 1."""
    [row] = gyroflux.rows("waveform", "--path", "encounter", "--a", 0.5, "--sigma", 0.8, "--m", 2,
                          "--angular-momentum", 4.3768192872, "--tolerance", 1e-3)
    gap = abs(row["angular_momentum_infinity"] / 0.702057 - 1)
    assert gap < 1e-5 and gap < row["error_angular_momentum"] < 1e-4


def test_sigma_is_along_the_axis_of_the_hole(gyroflux):
    def closest(momentum, sigma):
        return min(row["r"] for row in gyroflux.rows(
            "worldline", "--path", "encounter", "--angular-momentum", momentum, "--sigma", sigma))

    assert closest(-5, -0.5) == pytest.approx(closest(5, 0.5), 1e-9)
    assert (closest(5, 0.5), closest(-5, 0.5)) == pytest.approx((7.835, 12.485), abs=5e-3)


def test_a_plan_over_budget_says_its_whole_cost(gyroflux):
    flyby = ("waveform", "--path", "encounter", "--angular-momentum", 30, "--m", 2, "--check")
    result = gyroflux.run(*flyby, "--max-point-steps", 1e7, "--format", "json", code=1)
    [row] = json.loads(result.stdout)
    assert row["status"] == "not_converged" and row["point_steps"] > 1e7
    total = float(re.search(r"estimated cost: (\S+) core-hours", result.stderr)[1])
    assert total == pytest.approx(row["core_hours"], 0.01) and total > 0
    assert "over budget: 1 case" in result.stderr


def test_a_plan_allows_for_a_further_grid(gyroflux):
    """This case is done after two grids."""
    case = ("waveform", *MERGER_FLAGS, "--m", 2, "--tolerance", 1e-2)
    [plan], [row] = gyroflux.rows(*case, "--check"), gyroflux.rows(*case, "--by", "m")
    assert 1.2 < plan["point_steps"] / row["point_steps"] < 2


def test_a_precessing_body_has_the_reference_waveform(gyroflux):
    truth = series([{name: float(row[name]) for name in ("l", "m", "u", "psi4_re", "psi4_im")}
                    for row in reference("free_waveform.csv")])
    ours = waves(gyroflux, *FREE_BODY, "--duration", 240, "--m", 2, "--sample-every", 8)
    assert (2, -2) in ours and truth.keys() <= ours.keys()
    assert distance(ours, truth) < 1e-4


def test_a_geodesic_is_the_sum_of_its_modes_between_the_samples_too(gyroflux):
    orbit = ("--a", 0.5, "--p", 9, "--e", 0.2, "--cos-inclination", 0.8, "--m", 1)
    modes = gyroflux.rows("flux", *orbit, "--method", "frequency", "--by", "mode")
    ours = waves(gyroflux, "--path", "free", *orbit, "--duration", 60, "--sample-every", 0.3)
    assert list(ours[2, 1][0][:4]) == [0, 0.3, 0.6, 0.9] and ours[2, 1][0][-1] == 60
    assert distance(ours, sum_of_modes(modes, 0.5, 1, ours[2, 1][0])) < 1e-4


def test_a_free_circle_has_the_strain_and_the_fluxes_of_the_orbit(gyroflux):
    [flux] = gyroflux.rows("flux", "--r", 8, "--m", "all", "--method", "frequency", "--by", "orbit")
    mode = gyroflux.rows("flux", "--r", 8, "--m", 2, "--method", "frequency", "--by", "lm")[0]
    circle = {"path": "free", "p": 8, "duration": 50.5}
    [row] = gyroflux.rows("run", write_case(gyroflux, "a", circle, "all"))
    assert abs(row["energy_infinity"] / (50.5 * flux["flux_infinity"]) - 1) < row["error"] <= 1e-3
    ratio = row["energy_infinity"] / row["angular_momentum_infinity"]
    assert ratio == pytest.approx(flux["omega"], 1e-4)
    u, strain = series(gyroflux.rows("export", "a", "--by", "time"), "h")[2, -2]
    expected = complex(mode["h_re"], -mode["h_im"]) * np.exp(2j * flux["omega"] * u)
    np.testing.assert_allclose(strain, expected, rtol=1e-4)
    # The frame that the manual states for NRAR files: at phi = 0, h_22 is near the negative axis.
    assert mode["h_re"] < -3 * abs(mode["h_im"])
    assert gyroflux.rows("export", "a", "--by", "m")[0]["message"].startswith("faint")


def test_tilting_leaves_the_quadrupole_alone(gyroflux):
    flat, turned = (
        energy_by_l(gyroflux.rows(
            "waveform", "--path", "free", "--r", 9, "--duration", 30, "--m", "0..2", "--by", "lm",
            "--velocity", tilted((0.03, 0, 0.39), angle), "--spin", tilted((0, -0.8, 0), angle),
            "--tolerance", 1e-2,
        )) for angle in (0, 1)
    )
    assert turned[2] == pytest.approx(flat[2], 1e-4)


def test_a_merger_rings_down_and_exports_every_multipole(gyroflux):
    [total] = gyroflux.rows("run", write_case(gyroflux, "a", MERGER, [1, 2]), "--nrar", "sxs")
    rows = gyroflux.rows("export", "a", "--by", "time")
    u, psi4 = series(rows)[2, 2]
    peak = u[abs(psi4).argmax()]
    assert abs(ringing(u, psi4, peak + 40, peak + 100) / (0.373672 - 0.088962j) - 1) < 1e-4
    by_lm = gyroflux.rows("export", "a", "--by", "lm")
    assert sum(row["energy_infinity"] for row in by_lm) == pytest.approx(total["energy_infinity"])
    assert total["recoil"] > 0 and total["valid_until"] == u[-1]

    [path] = gyroflux.folder.glob("sxs/rhOverM_*.h5")
    with h5py.File(path) as file:
        group = file["Extrapolated_N2.dir"]
        highest = max(row["l"] for row in by_lm)
        assert set(group) == {f"Y_l{ell}_m{m}.dat" for ell in range(2, highest + 1)
                              for m in range(-ell, ell + 1)}
        marks = ["FrameType", "DataType", "RIsScaledOut", "MIsScaledOut"]
        assert dict(group.attrs) == dict.fromkeys(marks, 1)
        strain = series(rows, "h")[3, -2][1]
        assert (group["Y_l3_m-2.dat"][:] == np.column_stack([u, strain.real, strain.imag])).all()
        assert not group["Y_l3_m3.dat"][:, 1:].any()


def test_a_spinning_plunge_leaves_no_error_that_refinement_keeps(gyroflux):
    plunge = ("--path", "inspiral", "--a", 0.5, "--sigma", 0.5, "--r", 3.7, "--mass-ratio", 0.05,
              "--m", 1, "--tolerance", 1e-3)
    coarse, fine = (waves(gyroflux, *plunge, "--grid", f"{ny}x16,10,1.625") for ny in (170, 215))
    assert distance(coarse, fine) < 5e-6


def test_a_split_grid_changes_only_round_off(gyroflux):
    for path in ((*MERGER_FLAGS, "--grid", "110x16,10,2"),
                 (*FREE_BODY, "--duration", 20, "--grid", "70x16,10,5")):
        flags = (*path, "--m", 2, "--tolerance", 1e-2)
        whole = waves(gyroflux, *flags)
        for split in ("2x1", "1x2"):
            shared = waves(gyroflux, *flags, "--ranks-per-case", split, ranks=2)
            assert distance(shared, whole) < 1e-9


def test_a_case_resumes_in_any_of_its_runs(gyroflux):
    gyroflux.run("run", write_case(gyroflux, "b", TUMBLING))
    file = write_case(gyroflux, "a", TUMBLING, checkpoint_every="0:0.1")
    stops = 0
    for _ in range(3):
        job = start_until_checkpoint(gyroflux, "a")
        job.send_signal(signal.SIGUSR1)
        end_of(job, 75)
        stops += gyroflux.rows("status", "a")[0]["checkpoint"]
    gyroflux.run("run", file, "--set", "output.checkpoint_every=10:00:00")
    assert stops == 3
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "b")


def test_shards_merge_and_a_study_converges(gyroflux):
    grid = {"grid": {"ny": 105, "ntheta": 16, "order": 10, "scri": 2}, "tolerance": 1e-3}
    file = write_case(gyroflux, "a", {**MERGER, "sigma": [0, 0.1]}, solver=grid)
    for shard in ("0/2", "1/2"):
        gyroflux.run("run", file, "--shard", shard)
    gyroflux.run("merge", file)
    assert len({row["energy_infinity"] for row in gyroflux.rows("export", "a")}) == 2
    levels = gyroflux.rows("converge", file, "--set", "orbits.sigma=0",
                           "--set", "convergence={levels: 3, factor: 1.3}")
    assert levels[1]["psi4_change"] > 3 * levels[2]["psi4_change"] > 0


def test_an_inspiral_of_pirani_starts_without_a_helix(gyroflux):
    rows = gyroflux.rows("worldline", "--path", "inspiral", "--dynamics", "P", "--a", 0.5,
                         "--sigma", -0.15, "--r", "isco", "--mass-ratio", 0.01,
                         "--sample-every", 0.25)
    # These differences keep a helix of this spin at about a third of its size, and nothing slower.
    assert abs(np.diff([row["r"] for row in rows[:60]], 8)).max() < 5e-10


def test_a_breakdown_has_a_waveform_until_then_and_no_total(gyroflux):
    body = {"path": "free", "a": -0.5, "sigma": -0.7, "r": 8, "velocity": [-0.42, 0, 0.26]}
    file = write_case(gyroflux, "a", body, solver={"tolerance": 1e-2})
    [total] = gyroflux.rows("run", file, code=1)
    assert (total["fate"], total["status"]) == ("breakdown", "not_converged")
    assert "breaks down" in total["message"] and total["recoil"] is None
    for by in ("orbit", "m", "lm"):
        rows = gyroflux.rows("export", "a", "--by", by)
        assert {row["energy_infinity"] for row in rows} == {None}
    rows = gyroflux.rows("export", "a", "--by", "time")
    assert {row["status"] for row in rows} == {"ok"}
    assert max(row["u"] for row in rows) == total["valid_until"] < 40
    short = write_case(gyroflux, "b", {**body, "duration": 3}, solver={"tolerance": 1e-2})
    assert gyroflux.rows("run", short, code=1)[0]["valid_until"] == 3


@pytest.mark.parametrize("flags, status, words", [
    ("free --r 10 --velocity 0,0,0", "not_converged", "too short a past"),
    ("free --r 26 --velocity 0,0,0", "not_converged", "the merger is at"),
    ("encounter --angular-momentum 4", "no_orbit", "between capture and escape"),
    ("encounter --dynamics P --sigma 1e-4", "no_orbit", "steps, and at most"),
    ("free --p 6 --e 0.5", "no_orbit", "separatrix"),
    ("inspiral --r 5 --mass-ratio 0.01", "no_orbit", "ISCO is at r = 6"),
    ("inspiral --r 50 --mass-ratio 1e-5", "no_orbit", "start closer"),
    ("encounter --max-point-steps 1000", "not_converged", "max_point_steps"),
])
def test_a_path_without_waves_says_why(gyroflux, flags, status, words):
    [row] = gyroflux.rows("waveform", "--path", *flags.split(), code=1)
    assert row["status"] == status and words in row["message"] and row["energy_infinity"] is None
    if "max-point-steps" not in flags:
        planned = gyroflux.rows("waveform", "--path", *flags.split(), "--check", code=None)
        assert words in planned[0]["message"]


@pytest.mark.parametrize("flags, words", [
    ("--r 6", "--path is missing"),
    ("--path encounter --r 6", "this one is encounter"),
    ("--path encounter --energy 0.9", "from 1 to 10"),
    ("--path encounter --dynamics Ham", "T, P or OKS"),
    ("--path encounter --quadrupole 1", "only circles"),
    ("--path encounter --by mode", "--by lm"),
    ("--path encounter --grid 60x20", "inside the horizon"),
    ("--path inspiral --r 7", "mass_ratio"),
    ("--path inspiral --mass-ratio 0.01", "neither r nor x"),
    ("--path free --r 6", "velocity"),
    ("--path free --r 6 --velocity 0,0.4", "three numbers"),
    ("--path free --r 6 --velocity 0,0.8,0.6", "faster than light"),
    ("--path free --r 1.9 --velocity 0,0,0.4", "not outside the horizon"),
    ("--path free --r 9 --velocity 0,0.4,0", "through a pole, at t = "),
    ("--path free --r 9 --theta 0 --velocity 0,0,0.4", "starts on a pole"),
    ("--path free --r 9 --theta 3.141592653589793 --velocity 0,0,0.4", "starts on a pole"),
    ("--path free --p 9 --velocity 0,0,0.4", "fix the start"),
    ("--path free --p 9 --sigma 0.5 --spin 0,0,1", "in place of sigma"),
    ("--path file", "needs a worldline"),
])
def test_bad_paths_are_refused(gyroflux, flags, words):
    assert words in gyroflux.refusal("waveform", *flags.split())


@pytest.mark.parametrize("text, words", [
    ("orbits: [{r: 6}, {path: encounter}]", "a run of its own"),
    ("orbits: {r: 6, duration: 100}", "the path free"),
    ("orbits: {path: encounter, dynamics: NW}", "only T, P and OKS"),
    ("orbits: {path: encounter}\nsolver: {method: frequency}", "needs the time method"),
    ("orbits: {path: encounter}\nsolver: {final_time: 100}", "orbits.duration"),
])
def test_bad_files_are_refused(gyroflux, text, words):
    assert words in gyroflux.refusal("run", gyroflux.write("a.yaml", text + "\n"), ranks=2)


def test_two_grids_differ_enough_in_their_time_step_to_bound_its_error(gyroflux):
    """The value is that of three finer grids with shorter steps, which agree to 4e-9."""
    [row] = gyroflux.rows("waveform", "--path", "inspiral", "--a", 0.06, "--sigma", 0.335,
                          "--r", "isco", "--mass-ratio", 0.01, "--m", 3)
    gap = abs(row["angular_momentum_infinity"] / 0.93854596 - 1)
    assert gap < row["error_angular_momentum"] < 1e-5
