"""Spinning bodies on inclined orbits, and derivatives in sigma, through the command."""

import json
import math

import numpy as np
import pytest
from conftest import reference
from linear_waves import gaps_to_exact_waves
from runs import without_seconds

FLUX = ("flux", "--method", "frequency")
SHAPE = ("a", "p", "e", "cos_inclination")


def flags(row):
    return [f"--{name.replace('_', '-')}={row[name]}" for name in SHAPE]


def test_the_reference_orbits(gyroflux):
    for expected in reference("inclined_spin_orbits.csv"):
        geodesic, row = gyroflux.rows("orbit", *flags(expected), "--sigma", "0,0.3",
                                      "--spin-derivative")
        assert (geodesic["spin_order"], row["spin_order"]) == (None, 1)
        for name in expected.keys() - set(SHAPE):
            value = name[1:].removesuffix("_dsigma")
            assert row[name] == geodesic[name] == pytest.approx(float(expected[name]), rel=1e-7)
            assert row[value] == pytest.approx(geodesic[value] + 0.3 * row[name], rel=1e-14)
            assert row["error_d" + value] < 1e-11


def test_a_reference_mode(gyroflux):
    expected = reference("inclined_spin_modes.csv")[0]
    rows = gyroflux.rows(*FLUX, *flags(expected), "--m", expected["m"], "--spin-derivative",
                         "--by", "mode", "--tolerance", 1e-8)
    [row] = [row for row in rows if all(row[index] == int(expected[index]) for index in "lkn")]
    for name in (name for name in expected if name.endswith("_dsigma")):
        assert row[name] == pytest.approx(float(expected[name]), rel=1e-7)
        assert row["error_" + name.removesuffix("_dsigma")] < 1e-7


def test_a_circle_has_the_derivatives_of_the_orbit_with_its_p(gyroflux):
    common = (*FLUX, "--a", 0.5, "--sigma", 0.4, "--m", "all", "--by", "orbit", "--spin-derivative")
    [circle] = gyroflux.rows(*common, "--r", 7)
    [orbit] = gyroflux.rows(*common, "--p", 7)
    names = [name for name in circle if name.endswith("_dsigma")]
    assert len(names) == 7
    assert [circle[name] for name in names] == pytest.approx([orbit[name] for name in names],
                                                             rel=1e-8)


@pytest.mark.parametrize("words, text", [
    ("--p 10 --held-fixed geodesic", "--spin-derivative"),
    ("--r 10 --spin-derivative --held-fixed frequencies", "orbits given by p"),
    ("--p 10 --sigma 0.5 --spin-derivative --held-fixed geodesic", "only at sigma = 0"),
    ("--p 10 --spin-derivative --held-fixed constants", "turning_points"),
    ("--p 10 --sigma 0.5 --cos-inclination 0.5 --dynamics OKS", "needs T"),
    ("--p 10 --cos-inclination 0.5 --dynamics P --spin-derivative", "dynamics T"),
])
def test_bad_input(gyroflux, words, text):
    for command in (FLUX, ("orbit",)):
        assert text in gyroflux.refusal(*command, *words.split())


def test_an_orbit_needs_a_geodesic_to_be_expanded_about(gyroflux):
    [row] = gyroflux.rows("orbit", "--p", 5.9, "--sigma", 0.5, "--cos-inclination", 0.5, code=None)
    assert row["status"] == "no_orbit" and row["separatrix"] < 5.9 and "geodesic" in row["message"]
    rows = gyroflux.rows("orbit", "--above-separatrix", 1, "--sigma", "0.1,5", "--cos-inclination",
                         0.5)
    assert [row["status"] for row in rows] == ["ok", "no_orbit"]


def test_a_trajectory_stays_near_its_orbit_and_stops_at_a_pole(gyroflux):
    common = ("trajectory", "--a", 0.9, "--p", 20, "--e", 0.2, "--orbits", 5)
    [row] = gyroflux.rows(*common, "--sigma", 0.05, "--cos-inclination", 0.5)
    assert (row["r_min"], row["r_max"]) == pytest.approx((20 / 1.2, 20 / 0.8), abs=2e-3)
    [row] = gyroflux.rows(*common, "--cos-inclination", 0, code=1)
    assert row["status"] == "not_converged" and "pole" in row["message"]


def test_a_derivative_that_diverges_says_so(gyroflux):
    common = ("--e", 0.3, "--spin-derivative", "--held-fixed", "frequencies")
    low, high = 6.601, 8
    for _ in range(4):
        rows = gyroflux.rows("orbit", *common, "--p", f"{low!r}:{high!r}:400", code=None)
        low, high = next((one["p"], other["p"]) for one, other in zip(rows, rows[1:])
                         if one["denergy_dsigma"] * other["denergy_dsigma"] < 0)
    for command in (("orbit",), (*FLUX, "--m", 2), (*FLUX, "--by", "orbit", "--tolerance", 1e-2)):
        [row] = gyroflux.rows(*command, *common, "--p", repr(low), code=None)
        assert row["status"] == "not_converged" and "diverges" in row["message"]


def write_catalog(gyroflux, name):
    return gyroflux.write(f"{name}.yaml", json.dumps({
        "orbits": {"a": 0.9, "sigma": [0, 0.5], "p": 12, "e": 0.1, "cos_inclination": [0, 1]},
        "solver": {"method": "frequency", "tolerance": 1e-3, "spin_derivative": True,
                   "held_fixed": "frequencies"},
        "output": {"directory": name},
    }))


@pytest.mark.parametrize("held_megabytes", ["8", "0"])
def test_a_folder_keeps_every_derivative(gyroflux, monkeypatch, held_megabytes):
    monkeypatch.setenv("GYROFLUX_HELD_MB", held_megabytes)
    gyroflux.run("run", write_catalog(gyroflux, "a"), ranks=2)
    file = write_catalog(gyroflux, "b")
    for shard in ("0/2", "1/2"):
        gyroflux.run("run", file, "--shard", shard)
    gyroflux.run("merge", file)
    for by in ("m", "orbit", "mode"):
        direct = gyroflux.rows(*FLUX, "--a", 0.9, "--sigma", "0,0.5", "--p", 12, "--e", 0.1,
                               "--cos-inclination", "0,1", "--tolerance", 1e-3, "--by", by,
                               "--spin-derivative", "--held-fixed", "frequencies")
        assert all(row["dcarter_rate_horizon_dsigma"] is not None for row in direct)
        for folder in "ab":
            assert without_seconds(gyroflux.rows("export", folder, "--by", by)) == (
                without_seconds(direct))


def test_the_exact_waveform_has_these_modes(gyroflux):
    whole, odd = gaps_to_exact_waves(gyroflux, 0.05, duration=40, tolerance=1e-4, p=9, e=0.1)
    assert whole < 0.05**2 and odd < 0.01


@pytest.mark.parametrize("dynamics", ["T", "P", "OKS"])
def test_the_scattering_angle(gyroflux, dynamics):
    """Without spin on Schwarzschild it is an integral, and spin adds the weak-field term."""
    def angles(*words):
        rows = gyroflux.rows("waveform", "--path", "encounter", "--dynamics", dynamics, *words,
                             "--m", 2, "--max-point-steps", 1, code=None)
        return [(row["scattering_angle"], row["error_scattering_angle"]) for row in rows]

    for energy, momentum in ((1, 4.5), (1.2, 8)):
        cubic = [2, -1, 2 / momentum**2, (energy**2 - 1) / momentum**2]
        outer, turning, inner = np.sort(np.roots(cubic))
        nodes, weights = np.polynomial.legendre.leggauss(60)
        last = math.acos(-(turning + outer) / (turning - outer) if energy > 1 else -1)
        u = (turning + outer + (turning - outer) * np.cos(last * (nodes + 1) / 2)) / 2
        exact = last * weights @ (2 * (inner - u))**-0.5 - math.pi
        [(angle, error)] = angles("--energy", energy, "--angular-momentum", momentum)
        assert abs(angle / exact - 1) < error < 1e-6
    assert angles("--angular-momentum", 3) == [(None, None)]

    # Bini, Geralico and Vines, arXiv:1707.09814: at fixed impact parameter b the spin adds
    # -4 sigma / (v b^2), with corrections of the relative order 1/b.
    energy, orbital = 1.5, 20 if dynamics == "P" else 98
    speed = math.sqrt(1 - energy**-2)
    [(along, _)], [(against, _)] = (
        angles("--energy", energy, "--sigma", sigma, "--angular-momentum", orbital + sigma * energy)
        for sigma in (0.9, -0.9))
    impact = orbital / (energy * speed)
    assert (along - against) / 1.8 == pytest.approx(-4 / (speed * impact**2), rel=15 / impact)
