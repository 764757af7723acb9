"""The slow checks of waveforms:  python3 -m pytest -s tests/validation/test_waveforms.py"""

import json
import re
import time
from pathlib import Path

import numpy as np
import pytest
from conftest import reference
from waveforms import (
    FREE_BODY, distance, energy_by_l, losses_on_a_parabola, ringing, run, series, sum_of_modes,
    tilted, waves,
)

pytest_plugins = ["conftest"]

# The peak of each strain multipole after an inspiral into a = 0, as TEOBResumS has it for a test
# mass (arXiv:2001.09082).
PEAKS = {(2, 2): 1.44959, (2, 1): 0.523878, (3, 3): 0.566017, (4, 4): 0.276618}
RECOIL = 0.04457  # arXiv:1306.6299
# The fundamental l = m = 2, as tests/evolution/ringdown_test.cpp has it.
RINGING = {0: 0.373672 - 0.088962j, 0.9: 0.671614 - 0.064869j}


def test_encounter_energies(gyroflux):
    for truth in reference("encounter_energies.csv"):
        [row] = gyroflux.rows("waveform", "--path", "encounter", "--sigma", truth["sigma"],
                              "--m", truth["m"])
        gap = row["energy_infinity"] / float(truth["energy_infinity"]) - 1
        print(f"\nsigma = {truth['sigma']}, m = {truth['m']}: {gap:.1e}, error {row['error']:.1e}")
        assert abs(gap) < 1e-4


def test_the_losses_of_an_encounter_are_the_limit_of_bound_orbits(gyroflux):
    for a, sigma, p, m in ((0.5, 0.8, 10, 2), (0, 0, 12, 1), (-0.7, -0.5, 15, 3)):
        body = ("--a", a, "--sigma", sigma)
        bound = gyroflux.rows("orbit", *body, "--p", p, "--e", "0.96,0.97,0.98,0.99")
        momentum = np.polyval(np.polyfit(*np.array(
            [(row["e"], row["angular_momentum"]) for row in bound]).T, 3), 1)
        [row] = gyroflux.rows("waveform", "--path", "encounter", *body, "--m", m,
                              "--angular-momentum", momentum, "--tolerance", 1e-3)
        truths = losses_on_a_parabola(gyroflux, *body, "--p", p, "--m", m)
        for name, error, (truth, doubt) in zip(("energy_infinity", "angular_momentum_infinity"),
                                               ("error", "error_angular_momentum"), truths):
            gap = row[name] / truth - 1
            print(f"\n{name} of m = {m}: {gap:.1e}, {error} {row[error]:.1e}, {doubt=:.0e}")
            assert abs(gap) < min(row[error] + doubt, 2e-4)


def test_a_far_body_has_the_strain_of_the_quadrupole_formula(gyroflux):
    """In a fall from rest along the x axis, h_22 = sqrt(4 pi / 5) d^2(r^2)/dt^2.

    That derivative is 2 / r. The corrections are of the order of v^2 = 2 / r.
    """
    fall = {"path": "free", "r": 200, "velocity": [-0.1, 0, 0], "duration": 1795}
    strains = []
    for name, path in (("far", fall), ("whole", {"path": "encounter"})):
        [row] = run(gyroflux, path, [2], 1e-2, name)
        u, strain = series(gyroflux.rows("export", name, "--by", "time"), "h")[2, 2]
        strains.append((u, strain.real, row["error_strain"] * abs(strain).max()))
    (u, far, far_error), (_, whole, whole_error) = strains
    formula = 2 * np.sqrt(4 * np.pi / 5) / 200
    # The encounter's u = 0 is this fall's 1150.45.
    later = np.interp(1150.45, u, far)
    print(f"\nat r = 200: {far[0]:.5f} with an error of {far_error:.0e}, for {formula:.5f}; later "
          f"{later:.5f}, and the encounter has {whole[0]:.5f} with an error of {whole_error:.0e}")
    assert abs(far[0] - formula) < min(far_error, 0.1 * formula)
    assert abs(whole[0] - later) < min(far_error, 0.03 * later)


def test_the_classic_infall(gyroflux):
    [row] = run(gyroflux, {"path": "encounter"}, "all", 1e-3)
    print(f"\nE = {row['energy_infinity']:.5g}, recoil {row['recoil']:.3g}, m = {row['modes']}")
    assert round(row["energy_infinity"], 4) == 0.0104


def test_a_geodesic_is_the_sum_of_its_modes(gyroflux):
    orbit = ("--a", 0.7, "--p", 8, "--e", 0.3, "--cos-inclination", 0.6)
    for m in (1, 2):
        modes = gyroflux.rows("flux", *orbit, "--m", m, "--method", "frequency",
                              "--tolerance", 1e-11, "--by", "mode", code=None)
        ours = waves(gyroflux, "--path", "free", *orbit, "--m", m, "--duration", 300,
                     "--tolerance", 1e-5)
        gap = distance(ours, sum_of_modes(modes, 0.7, m, ours[2, m][0]))
        print(f"\nm = {m}: {gap:.1e} of the peak")
        assert gap < 1e-5


def test_tilting_leaves_each_l_alone(gyroflux):
    energies = [
        energy_by_l(gyroflux.rows(
            "waveform", "--path", "free", "--r", 9, "--duration", 200, "--m", "0..4", "--by", "lm",
            "--velocity", tilted((0.03, 0, 0.39), angle), "--spin", tilted((0, -0.8, 0), angle),
        )) for angle in (0, 1)
    ]
    gaps = [abs(energies[1][ell] / energies[0][ell] - 1) for ell in (2, 3, 4)]
    print(f"\nl = 2, 3, 4 change by {gaps}")
    assert max(gaps) < 2e-8


def test_a_table_gives_the_waves_of_its_path(gyroflux):
    plunge = ("--path", "free", "--a", 0.5, "--r", 12, "--theta", 1.3, "--spin", "0.3,0.2,-0.4",
              "--velocity", "-0.35,0.1,0.2")
    for path in ((*FREE_BODY, "--duration", 240), plunge):
        gyroflux.run("worldline", *path, "--sample-every", 0.25, "-o", "path.csv")
        table = ("--path", "file", "--a", path[3], "--worldline", "path.csv")
        gap = distance(waves(gyroflux, *table, "--m", 2), waves(gyroflux, *path, "--m", 2))
        print(f"\n{gap:.1e} of the peak")
        assert gap < 2e-8


def test_an_inspiral_into_schwarzschild(gyroflux):
    inspiral = {"path": "inspiral", "r": 7, "mass_ratio": 1e-3}
    run(gyroflux, inspiral, [0, 1, 2, 3, 4], 1e-4)
    work = sum(row["point_steps"] for row in gyroflux.rows("export", "out", "--by", "m"))
    print(f"\nm <= 4 took {work:.2g} point-steps")
    peaks = {(row["l"], row["m"]): row for row in gyroflux.rows("export", "out", "--by", "lm")}
    gaps = {key: peaks[key]["peak_amplitude"] / height - 1 for key, height in PEAKS.items()}
    print("peaks:", {key: f"{gap:.3%}" for key, gap in gaps.items()})

    strain = series(gyroflux.rows("export", "out", "--by", "time", "--sample-every", 5), "h")
    circle = gyroflux.rows("flux", "--r", 7, "--m", "1..4", "--method", "frequency", "--by", "lm")
    early = max(abs(abs(strain[row["l"], row["m"]][1][0]) / np.hypot(row["h_re"], row["h_im"]) - 1)
                for row in circle if row["l"] <= 4)
    print(f"at u = 0 the amplitudes are those of the circle to {early:.1e}")

    [total] = run(gyroflux, inspiral, list(range(8)), 1e-4)
    print(f"recoil from m <= 7: {total['recoil']:.5f}")
    assert max(map(abs, gaps.values())) < 4e-4
    assert work < 5e9 and early < 5e-4 and abs(total["recoil"] / RECOIL - 1) < 0.015


@pytest.mark.parametrize("a, r", [(0, 6.3), (0.9, 2.45)])
def test_ringdown(gyroflux, a, r):
    u, psi4 = waves(gyroflux, "--path", "inspiral", "--a", a, "--r", r, "--mass-ratio", 1e-3,
                    "--m", 2)[2, 2]
    peak = u[abs(psi4).argmax()]
    omega = ringing(u, psi4, peak + 60, peak + 120)
    print(f"\na = {a}: {omega:.6f}, off by {abs(omega / RINGING[a] - 1):.1e}")
    assert abs(omega / RINGING[a] - 1) < 4e-6


def test_a_further_run_is_announced_and_was_not_taken_for_done(gyroflux):
    fall = "--path encounter --a 0.5 --sigma -0.8 --energy 1.02 --m 1 --tolerance 1e-5"
    log = gyroflux.run("waveform", *fall.split(), timeout=None).stderr
    print(f"\n{log}")
    assert "so a finer run of 1 piece has begun" in log
    for seconds, left in re.findall(r"after (\d+) s, \d+% done, about ([\d.]+) s left", log)[:-1]:
        assert float(left) > 0.1 * float(seconds)


@pytest.mark.parametrize("flags, most", [
    ("encounter --m 2", 1.5e8),
    ("encounter", 1.3e9),
    ("inspiral --a 0.9 --sigma 0.5 --r 3 --mass-ratio 0.001 --m 2", 5e8),
    ("encounter --energy 1.2 --angular-momentum 8 --m 2 --tolerance 0.1", 2e8),
    ("encounter --energy 3 --m 2 --tolerance 1e-3", 1.5e9),
    ("encounter --angular-momentum 30 --m 2 --tolerance 1e-3", 1e8),
])
def test_the_cost_of_pieces_and_its_forecast(gyroflux, flags, most):
    case = ("waveform", "--path", *flags.split())
    rows, plan = gyroflux.rows(*case, "--by", "m", timeout=None), gyroflux.rows(*case, "--check")
    work, foretold = (sum(row["point_steps"] or 0 for row in each) for each in (rows, plan))
    seconds = sum(row["seconds"] for row in rows)
    print(f"\n{flags}: {work:.2e} point-steps in {seconds:.1f} s, foretold {foretold / work:.2f} "
          f"of them; errors {rows[0]['error']:.1e} and {rows[0]['error_strain']:.1e}")
    assert work < most and 0.5 < foretold / work < 2


@pytest.mark.parametrize("path, m", [
    ({"sigma": 0.6, "a": 0.5, "angular_momentum": 2.5}, 2),
    ({"dynamics": "P", "sigma": -0.5, "a": -0.4, "angular_momentum": 5.5}, 2),
    ({"dynamics": "OKS", "sigma": 0.5, "a": 0.8, "energy": 1.05, "angular_momentum": 4.5}, 3),
])
def test_the_spectrum_of_an_encounter_gives_the_waves_of_one_whole_grid(gyroflux, path, m):
    [row] = run(gyroflux, {"path": "encounter", **path}, [m], 1e-3)
    [whole] = gyroflux.rows("run", "a.yaml", "--set", "output.directory=whole",
                            "--set", "output.snapshot_every=1e5", timeout=None)
    gaps = {error: distance(*(series(gyroflux.rows("export", folder, "--by", "time"), name)
                              for folder in ("out", "whole")))
            for name, error in (("psi4", "error"), ("h", "error_strain"))}
    print(f"\n{path}: {gaps}, energy {row['energy_infinity'] / whole['energy_infinity'] - 1:.1e}")
    assert all(gap < row[error] + whole[error] for error, gap in gaps.items())
    assert gaps["error"] < 1e-4


def test_the_strain_of_the_infall_is_within_its_error(gyroflux):
    [row] = run(gyroflux, {"path": "encounter"}, [2], 1e-4)
    run(gyroflux, {"path": "encounter"}, [2], 1e-6, "fine")
    gap = distance(*(series(gyroflux.rows("export", folder, "--by", "time"), "h")
                     for folder in ("out", "fine")))
    print(f"\nthe strain is off by {gap:.1e}, with an error of {row['error_strain']:.1e}")
    assert gap < row["error_strain"] < 1e-3


def test_cost_grows_as_the_duration(gyroflux):
    figures = []
    for duration in (2000, 20000):
        job = gyroflux.start("waveform", "--path", "free", "--p", 9, "--e", 0.2, "--sigma", 0.5,
                             "--m", 2, "--duration", duration, "--by", "m", "--format", "json")
        megabytes = 0
        while job.poll() is None:
            found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{job.pid}/status").read_text())
            megabytes = int(found[1]) / 1024 if found else megabytes
            time.sleep(0.01)
        [row] = json.loads(job.stdout.read())
        figures.append((row["point_steps"], megabytes))
        print(f"\n{duration} M: {row['point_steps']:.2g} point-steps, {row['seconds']:.1f} s, "
              f"{megabytes:.0f} MB")
    assert figures[1][0] < 10.5 * figures[0][0]
