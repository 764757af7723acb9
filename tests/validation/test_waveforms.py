"""The slow checks of waveforms:  python3 -m pytest -s tests/validation/test_waveforms.py"""

import json
import random
import re
import time
from pathlib import Path

import numpy as np
import pytest
from conftest import reference
from waveforms import (
    FREE_BODY, distance, energy_by_l, ringing, series, sum_of_modes, tilted, waves,
)

pytest_plugins = ["conftest"]

# The peak of each strain multipole after an inspiral into a = 0, as TEOBResumS has it for a test
# mass (arXiv:2001.09082), and how close to it a mass ratio of 1e-3 should come.
PEAKS = {(2, 2): (1.44959, 0.01), (2, 1): (0.523878, 0.03), (3, 3): (0.566017, 0.03),
         (4, 4): (0.276618, 0.03)}
RECOIL = 0.04457  # arXiv:1306.6299
# The fundamental l = m = 2, as tests/evolution/ringdown_test.cpp has it.
RINGING = {0: 0.373672 - 0.088962j, 0.9: 0.671614 - 0.064869j}


def run(gyroflux, orbits, m, tolerance, folder="out", code=0):
    content = {"orbits": orbits, "modes": {"m": m}, "solver": {"tolerance": tolerance},
               "output": {"directory": folder}}
    gyroflux.write("a.yaml", json.dumps(content))
    return gyroflux.rows("run", "a.yaml", timeout=None, code=code)


def test_encounter_energies(gyroflux):
    for truth in reference("encounter_energies.csv"):
        [row] = gyroflux.rows("waveform", "--path", "encounter", "--sigma", truth["sigma"],
                              "--m", truth["m"])
        gap = row["energy_infinity"] / float(truth["energy_infinity"]) - 1
        print(f"\nsigma = {truth['sigma']}, m = {truth['m']}: {gap:.1e}, error {row['error']:.1e}")
        assert abs(gap) < 2e-4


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
    assert max(gaps) < 1e-4


def test_a_table_gives_the_waves_of_its_path(gyroflux):
    plunge = ("--path", "free", "--a", 0.5, "--r", 12, "--theta", 1.3, "--spin", "0.3,0.2,-0.4",
              "--velocity", "-0.35,0.1,0.2")
    for path in ((*FREE_BODY, "--duration", 240), plunge):
        gyroflux.run("worldline", *path, "--sample-every", 0.25, "-o", "path.csv")
        table = ("--path", "file", "--a", path[3], "--worldline", "path.csv")
        gap = distance(waves(gyroflux, *table, "--m", 2), waves(gyroflux, *path, "--m", 2))
        print(f"\n{gap:.1e} of the peak")
        assert gap < 1e-4


def test_an_inspiral_into_schwarzschild(gyroflux):
    inspiral = {"path": "inspiral", "r": 7, "mass_ratio": 1e-3}
    run(gyroflux, inspiral, [0, 1, 2, 3, 4], 1e-4)
    work = sum(row["point_steps"] for row in gyroflux.rows("export", "out", "--by", "m"))
    print(f"\nm <= 4 took {work:.2g} point-steps")
    peaks = {(row["l"], row["m"]): row for row in gyroflux.rows("export", "out", "--by", "lm")}
    gaps = {key: peaks[key]["peak_amplitude"] / height - 1 for key, (height, _) in PEAKS.items()}
    print("peaks:", {key: f"{gap:.2%}" for key, gap in gaps.items()})

    strain = series(gyroflux.rows("export", "out", "--by", "time", "--sample-every", 5), "h")
    circle = gyroflux.rows("flux", "--r", 7, "--m", "1..4", "--method", "frequency", "--by", "lm")
    early = max(abs(abs(strain[row["l"], row["m"]][1][0]) / np.hypot(row["h_re"], row["h_im"]) - 1)
                for row in circle if row["l"] <= 4)
    print(f"at u = 0 the amplitudes are those of the circle to {early:.1e}")

    [total] = run(gyroflux, inspiral, list(range(8)), 1e-4)
    print(f"recoil from m <= 7: {total['recoil']:.5f}")
    assert all(abs(gaps[key]) < bound for key, (_, bound) in PEAKS.items())
    assert work < 5e9 and early < 2e-3 and abs(total["recoil"] / RECOIL - 1) < 0.03


@pytest.mark.parametrize("a, r", [(0, 6.3), (0.9, 2.45)])
def test_ringdown(gyroflux, a, r):
    u, psi4 = waves(gyroflux, "--path", "inspiral", "--a", a, "--r", r, "--mass-ratio", 1e-3,
                    "--m", 2)[2, 2]
    peak = u[abs(psi4).argmax()]
    omega = ringing(u, psi4, peak + 60, peak + 120)
    print(f"\na = {a}: {omega:.6f}, off by {abs(omega / RINGING[a] - 1):.1e}")
    assert abs(omega / RINGING[a] - 1) < 1e-4


def random_path(draw, kind):
    body = {"dynamics": draw.choice(["T", "T", "P", "OKS"]),
            "a": round(draw.uniform(-0.95, 0.95), 2)}
    sigma = round(draw.choice([-1, 1]) * draw.uniform(0.3, 0.7), 2)
    spin = [round(draw.uniform(-0.5, 0.5), 2) for _ in range(3)]
    return {**body, **[
        {"path": "inspiral", "sigma": sigma / 2, "r": "isco",
         "mass_ratio": draw.choice([3e-3, 0.02])},
        {"path": "free", "p": round(draw.uniform(11, 14), 1), "e": round(draw.uniform(0, 0.5), 2),
         "cos_inclination": round(draw.uniform(0.3, 1), 2), "spin": spin, "duration": 200},
        {"path": "free", "r": 10, "theta": round(draw.uniform(1, 2), 2), "spin": spin,
         "velocity": [-0.37, round(draw.uniform(-0.1, 0.1), 2), round(draw.uniform(0.1, 0.2), 2)]},
        {"path": "inspiral", "sigma": sigma / 2, "r": "isco", "mass_ratio": 0.01},
        {"path": "encounter", "sigma": sigma, "energy": draw.choice([1, 1, 1.02]),
         "angular_momentum": round(sigma + draw.choice([0, 2, 5.2]), 2)},
    ][kind]}


@pytest.mark.parametrize("seed", range(30))
def test_errors_of_seeded_paths(gyroflux, seed):
    draw = random.Random(seed)
    path = random_path(draw, seed % 5)
    m = draw.choice([0, 1, 2, 2, 3, 4])
    tolerance = draw.choice([1e-2, 1e-3, 1e-3]) if seed % 5 in (2, 4) else draw.choice([1e-3, 1e-4])
    run(gyroflux, path, [m], tolerance, code=None)
    [row] = gyroflux.rows("export", "out", "--by", "m")
    assert row["status"] == "ok", row
    # One much finer grid, with the longer lead-in and the wider window of a tighter tolerance.
    grid = {"ny": round(1.5 * row["ny"]), "ntheta": 4 * round(0.36 * row["ntheta"]), "order": 10,
            "scri": row["scri"]}
    content = json.loads((gyroflux.folder / "a.yaml").read_text())
    content["solver"] = {"tolerance": min(tolerance, 1e-3) / 30, "grid": grid}
    content["output"] = {"directory": "fine"}
    gyroflux.write("fine.yaml", json.dumps(content))
    [truth] = gyroflux.rows("run", "fine.yaml", "--by", "m", timeout=None, code=None)
    ours, fine = (series(gyroflux.rows("export", folder, "--by", "time", "--sample-every", 0.7))
                  for folder in ("out", "fine"))
    gaps = [distance(ours, fine)]
    if row["energy_infinity"] is not None:
        gaps.append(abs(row["energy_infinity"] / truth["energy_infinity"] - 1))
    print(f"\n{json.dumps(path)} m = {m} at {tolerance}: {row['ny']} x {row['ntheta']}, "
          f"{row['point_steps']:.1e} point-steps, error {row['error']:.1e}, "
          f"true over stated {max(gaps) / row['error']:.2f}", end=" ")
    assert truth["status"] == "ok" and max(gaps) <= row["error"] <= tolerance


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


@pytest.mark.parametrize("seed", range(24))
def test_a_rounded_table_is_within_its_error(gyroflux, seed):
    draw = random.Random(seed)
    a = round(draw.uniform(-0.9, 0.9), 2)
    path = ("--path", "free", "--a", a, "--p", round(draw.uniform(10, 14), 1),
            "--e", round(draw.uniform(0, 0.4), 2), "--duration", 500)
    rows = gyroflux.rows("worldline", *path, "--sample-every", draw.choice([0.25, 1, 2, 3]))
    digits = draw.randint(7, 10)
    gyroflux.write("path.txt", "t r theta phi\n" + "".join(
        " ".join(f"{row[name]:.{digits}g}" for name in ("t", "r", "theta", "phi")) + "\n"
        for row in rows))
    table = ("--path", "file", "--a", a, "--worldline", "path.txt", "--m", 2,
             "--tolerance", max(2e-4, 10.0**(5 - digits)))
    # The error of a row that has missed its tolerance must hold too.
    rows = gyroflux.rows("waveform", *table, "--by", "time", code=None)
    [row] = gyroflux.rows("waveform", *table, code=None)
    true = distance(series(rows), waves(gyroflux, *path, "--m", 2, "--tolerance", 1e-6))
    print(f"seed {seed}: {digits} digits, {true / row['error']:.2f} of its error")
    assert true <= row["error"]
