"""Spinning bodies on inclined orbits, and derivatives in sigma, through the command."""

import json
import math

import numpy as np
import pytest
from conftest import reference
from runs import assert_same_run, without_seconds
from waveforms import distance, sum_of_modes, waves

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
    gyroflux.run("merge", "b")
    for by in ("m", "orbit", "mode"):
        direct = gyroflux.rows(*FLUX, "--a", 0.9, "--sigma", "0,0.5", "--p", 12, "--e", 0.1,
                               "--cos-inclination", "0,1", "--tolerance", 1e-3, "--by", by,
                               "--spin-derivative", "--held-fixed", "frequencies")
        assert all(row["dcarter_rate_horizon_dsigma"] is not None for row in direct)
        for folder in "ab":
            assert without_seconds(gyroflux.rows("export", folder, "--by", by)) == (
                without_seconds(direct))
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "b")


def displaced_start(geodesic, sigma):
    """The flags of a free body at the start of the displaced geodesic (arXiv:2411.16855)."""
    a, energy, momentum, carter = (
        geodesic[name] for name in ("a", "energy", "angular_momentum", "carter_constant"))
    r = geodesic["p"] / (1 + geodesic["e"])
    x = momentum - a * energy
    q = math.sqrt(carter + x * x)
    delta, radial = r * r - 2 * r + a * a, r * r * energy - a * x
    pull = 2 * r * energy * radial - (r - 1) * (q * q + r * r) - r * delta
    lever = sigma / (q * r * r)
    u = np.array([
        (r * r + a * a) * radial / delta + a * x - 1.5 * sigma * r * r / q
        - lever * (r * (r * r + a * a) * pull / delta - a * a * carter),
        -math.sqrt(carter) * (1 - lever * a * x),
        a * radial / delta + x - lever * a * (r * pull / delta - carter)])
    r -= lever * r * radial

    # In the frame of zero angular momentum, along t, theta and phi.
    ring = r * r + a * a + 2 * a * a / r
    frame = np.array([[math.sqrt((r * r - 2 * r + a * a) / ring), 0, 0], [0, r, 0],
                      [-2 * a / r / math.sqrt(ring), 0, math.sqrt(ring)]])
    u, carters_observer = frame @ u, frame @ [r * r + a * a, 0, a]
    spin = np.cross(carters_observer, u) * [-1, 1, 1]
    u /= math.sqrt(u[0]**2 - u[1:] @ u[1:])
    at_rest = spin[1:] - spin[0] * u[1:] / (1 + u[0])
    at_rest *= -sigma * np.sign(at_rest[0]) / np.linalg.norm(at_rest)
    return ("--path", "free", "--a", a, "--r", repr(r),
            "--velocity", ",".join(map(repr, [0.0, *(u[1:] / u[0]).tolist()])),
            "--spin", ",".join(map(repr, [0.0, *at_rest.tolist()])))


def test_the_exact_waveform_has_these_modes(gyroflux):
    """The part odd in sigma has no term in sigma^2, and so is right to the second order."""
    shape = ("--a", 0.9, "--p", 7, "--e", 0.2, "--cos-inclination", 0.6)
    [geodesic] = gyroflux.rows("orbit", *shape)
    modes = gyroflux.rows(*FLUX, *shape, "--m", 2, "--by", "mode", "--tolerance", 1e-10,
                          "--spin-derivative", "--held-fixed", "geodesic")
    exact, linear = {}, {}
    for sigma in (0.05, -0.05):
        exact[sigma] = waves(gyroflux, *displaced_start(geodesic, sigma), "--m", 2,
                             "--duration", 200, "--tolerance", 1e-5)
        shifted = [{"l": row["l"], **{
            name + part: row[name + part] + sigma * row[f"d{name}_dsigma{part}"]
            for name, part in (("mode_frequency", ""), ("amplitude_infinity", "_re"),
                               ("amplitude_infinity", "_im"))}} for row in modes]
        linear[sigma] = sum_of_modes(shifted, 0.9, 2, exact[sigma][2, 2][0])
        assert distance(exact[sigma], linear[sigma]) < 0.05**2

    def odd_part(both):
        return {key: (u, values - both[-0.05][key][1]) for key, (u, values) in both[0.05].items()
                if key in both[-0.05]}

    gap = distance(odd_part(exact), odd_part(linear))
    print(gap, distance(exact[0.05], linear[0.05]), distance(exact[0.05], exact[-0.05]))
    assert gap < 0.05**2


@pytest.mark.parametrize("dynamics", ["T", "P", "OKS"])
def test_the_scattering_angle(gyroflux, dynamics):
    """Without spin on Schwarzschild it is an integral, and spin adds the weak-field term."""
    def angles(*words):
        rows = gyroflux.rows("waveform", "--path", "encounter", "--dynamics", dynamics, *words,
                             "--m", 2, "--max-point-steps", 1, code=None)
        return [(row["scattering_angle"], row["error_scattering_angle"]) for row in rows]

    for energy, momentum in ((1, 4.5), (1.2, 8)):
        _, turning, inner = np.sort(np.roots([2, -1, 2 / momentum**2, (energy**2 - 1) / momentum**2]))
        outer = 0.5 - turning - inner
        nodes, weights = np.polynomial.legendre.leggauss(60)
        last = math.acos(-(turning + outer) / (turning - outer) if energy > 1 else -1)
        u = (turning + outer + (turning - outer) * np.cos(last * (nodes + 1) / 2)) / 2
        exact = last * weights @ (2 * (inner - u))**-0.5 - math.pi
        [(angle, error)] = angles("--energy", energy, "--angular-momentum", momentum)
        assert abs(angle / exact - 1) < error < 1e-6
    assert angles("--angular-momentum", 3) == [(None, None)]

    # Bini, Geralico and Vines, arXiv:1707.09814: at fixed impact parameter b the spin adds
    # -4 sigma / (v b^2), with corrections of the relative order 1/b.
    energy, orbital = 1.5, 40 if dynamics == "P" else 98
    speed = math.sqrt(1 - energy**-2)
    [(along, _)], [(against, _)] = (
        angles("--energy", energy, "--sigma", sigma, "--angular-momentum", orbital + sigma * energy)
        for sigma in (0.9, -0.9))
    impact = orbital / (energy * speed)
    assert (along - against) / 1.8 == pytest.approx(-4 / (speed * impact**2), rel=15 / impact)
