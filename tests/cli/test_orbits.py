"""The commands orbit, isco, energetics and trajectory."""

import math

import pytest
from conftest import reference


def test_orbit_rows_come_in_order_and_match_the_converged_table(gyroflux):
    rows = gyroflux.rows("orbit", "--dynamics", "t,P,oks,Ham", "--sigma", "-0.9,0.9", "--r", "6,30")
    keys = [(row["dynamics"], row["sigma"], row["r"]) for row in rows]
    assert keys == [(d, s, r) for d in ("T", "P", "OKS", "Ham") for s in (-0.9, 0.9)
                    for r in (6, 30)]
    table = {(row["dynamics"], float(row["sigma"]), float(row["r"])): row
             for row in reference("converged_orbits.csv") if row["a"] == "0"}
    for key, row in zip(keys, rows):
        for column in ("omega", "energy", "angular_momentum", "vt", "pt", "pphi"):
            assert row[column] == pytest.approx(float(table[key][column]), rel=1e-11, abs=0)
        assert (row["eob_radius"] is not None) == (row["dynamics"] == "Ham")


def test_a_mode_that_grows_outside_the_isco_has_its_own_column(gyroflux):
    rows = gyroflux.rows("orbit", "--dynamics", "OKS", "--a", 0.998, "--sigma", 0.9, "--r", "8,20")
    assert [(row["stable"], row["growing_mode"]) for row in rows] == [(True, True), (True, False)]


def test_stable_means_at_or_outside_the_isco(gyroflux):
    rows = gyroflux.rows("orbit", "--dynamics", "T,Ham", "--sigma", "-0.5,0.5", "--r", "6,isco,7")
    assert [row["stable"] for row in rows] == [False, True, True, True, True, True] * 2


def test_a_missing_orbit_is_a_row_and_fails_only_alone(gyroflux):
    missing, found = gyroflux.rows("orbit", "--x", "0.4,0.1")
    assert (missing["status"], missing["x"], missing["r"]) == ("no_orbit", 0.4, None)
    assert "frequency" in missing["message"]
    assert found["r"] == pytest.approx(10, rel=1e-15, abs=0)
    assert gyroflux.rows("orbit", "--r", 2.5, code=1)[0]["status"] == "no_orbit"


def test_isco_gives_the_papers_table(gyroflux):
    rows = gyroflux.rows("isco", "--dynamics", "T,P,OKS,Ham,HamAna,BFG", "--sigma", "-0.9:0.9:10")
    found = {(row["dynamics"], round(row["sigma"], 1)): row for row in rows}
    assert len(found) == 60
    for printed in reference("paper_isco.csv"):
        row = found[printed["dynamics"], float(printed["sigma"])]
        if printed["x"]:
            digit = 5e-6 if row["dynamics"] in ("HamAna", "BFG") else 5e-7
            assert row["x"] == pytest.approx(float(printed["x"]), abs=digit)
        else:
            assert (row["status"], row["x"]) == ("no_orbit", None)
    assert found["BFG", 0.9]["r"] is None
    assert found["HamAna", 0.9]["r"] == pytest.approx(6 - 0.6 * math.sqrt(6))


def test_an_eob_isco_without_a_radius_keeps_its_frequency(gyroflux):
    (row,) = gyroflux.rows("isco", "--dynamics", "Ham", "--sigma", 2)
    assert row["status"] == "ok" and row["r"] is None and "radius" in row["message"]
    assert 1 / 6 < row["x"] < 1 / 3


def test_energetics_agrees_with_the_orbits(gyroflux):
    body = ("--dynamics", "P", "--a", 0.5, "--x", 0.1)
    down, geodesic, up = gyroflux.rows("orbit", *body, "--sigma", "-0.5,0,0.5")
    (row,) = gyroflux.rows("energetics", *body, "--sigma", 0.5)
    assert row["binding_energy"] == pytest.approx(up["energy"] - 1, rel=1e-13, abs=0)
    assert row["spin_orbit"] == pytest.approx(up["energy"] - down["energy"], rel=1e-12, abs=0)
    assert row["spin_fraction"] == pytest.approx(1 - (up["energy"] - 1) / (geodesic["energy"] - 1))


def test_energetics_says_what_it_leaves_out(gyroflux):
    lone, none = gyroflux.rows("energetics", "--dynamics", "OKS", "--sigma", "-0.9,0.9", "--x", 0.2)
    assert lone["spin_orbit"] is None and "opposite spin" in lone["message"]
    assert none["status"] == "no_orbit"


def test_trajectory_summary(gyroflux):
    orbit = ("trajectory", "--dynamics", "T,P,OKS", "--a", 0.9, "--sigma", -0.5, "--r", 5)
    for row in gyroflux.rows(*orbit, "--orbits", 100):
        assert row["fate"] == "completed" and row["orbits"] == pytest.approx(100)
        assert row["drift_r"] < 1e-10
    t, p, oks = gyroflux.rows(*orbit, "--orbits", 5, "--kick", -0.01)
    assert min(t["drift_mass_m"], p["drift_mass_mu"]) > 1e-8
    assert max(t["drift_mass_mu"], p["drift_mass_m"], oks["drift_mass_m"]) < 1e-11
    assert oks["r_min"] < 4.9 and oks["r_max"] > 5.1


def test_trajectory_worldline(gyroflux):
    rows = gyroflux.rows("trajectory", "--r", 9, "--orbits", 2, "--worldline", 4, "--kick", 1e-3)
    assert [row["t"] for row in rows] == pytest.approx([13.5 * math.pi * k for k in range(9)])
    assert rows[0]["dr_dt"] == pytest.approx(1e-3) and rows[1]["r"] > 9
    assert rows[-1]["phi"] == pytest.approx(4 * math.pi, rel=0.01)


@pytest.mark.parametrize("flags, status, words", [
    (("--dynamics", "P", "--sigma", 1e-9), "not_converged", "too many steps"),
    (("--kick", 0.9), "failed", "faster than light"),
])
def test_a_trajectory_that_cannot_be_done_fails(gyroflux, flags, status, words):
    (row,) = gyroflux.rows("trajectory", "--r", 10, "--orbits", 100, *flags, code=1)
    assert row["status"] == status and words in row["message"]


@pytest.mark.parametrize("arguments, words", [
    ("isco --dynamics HamAna --a 0.5", "a = 0"),
    ("isco --dynamics BFG --a 0.5", "a = 0"),
    ("energetics --dynamics HamAna --a 0.5 --x 0.1", "a = 0"),
    ("orbit --r 6 --x 0.1", "both"),
    ("orbit", "neither"),
    ("orbit --r 6,,8", "--r"),
    ("orbit --dynamics HamAna --r 6", "HamAna"),
    ("energetics --dynamics BFG --x 0.1", "BFG"),
    ("trajectory --dynamics T,Ham --r 6 --orbits 1", "spin condition"),
    ("trajectory --r 6", "--orbits"),
    ("trajectory --r 6 --orbits 0", "--orbits"),
    ("trajectory --r 6 --orbits 1e4 --worldline 1000", "million"),
])
def test_bad_input(gyroflux, arguments, words):
    assert words in gyroflux.refusal(*arguments.split())
