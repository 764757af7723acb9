"""The quadrupole, NW, Ham on Kerr and the factorised multipoles, through the commands."""

import pytest

FREQUENCY = ("flux", "--method", "frequency")
RULE = "only circles under the dynamics T"


@pytest.mark.parametrize("command", [
    "orbit --dynamics T,P --r 8", "isco --dynamics BFG", "energetics --dynamics HamAna --x 0.1",
    "flux --dynamics Ham --r 8", "trajectory --dynamics NW --r 8 --orbits 1", "orbit --p 10",
    "flux --above-separatrix 1 --e 0.3", "orbit --dynamics OKS --p 10",
    "orbit --p 10 --cos-inclination 0.5",
])
def test_a_quadrupole_is_never_ignored(gyroflux, command):
    assert RULE in gyroflux.refusal(*command.split(), "--quadrupole", "0,1")


@pytest.mark.parametrize("command", [
    "orbit --r 8", "isco", "energetics --x 0.1", "trajectory --r 8 --orbits 1",
    "flux --method frequency --r 8 --by orbit",
])
def test_its_column_comes_with_its_flag_and_zero_changes_nothing(gyroflux, command):
    words = [*command.split(), "--sigma", 0.5]
    [plain] = gyroflux.rows(*words)
    zero, one = gyroflux.rows(*words, "--quadrupole", "0,1")
    assert "quadrupole" not in plain and zero == {**plain, "quadrupole": 0}
    assert gyroflux.rows(*words, "--quadrupole", 0) == [zero]
    assert one["status"] == "ok" and (one["r"], one["x"]) != (zero["r"], zero["x"])


def test_a_folder_keeps_each_quadrupole_apart(gyroflux):
    text = "orbits: {{sigma: 0.5, quadrupole: {}, r: [isco, 5.2]}}\nsolver: {{method: frequency}}\n"
    gyroflux.write("a.yaml", text.format(0) + "output: {directory: out}\n")
    first = gyroflux.rows("run", "a.yaml", "--by", "lm")
    assert gyroflux.rows("export", "out", "--by", "lm") == first
    both = gyroflux.rows("run", "a.yaml", "--by", "lm", "--set", "orbits.quadrupole=[0, 5]")
    assert both[:len(first)] == first and gyroflux.rows("export", "out", "--by", "lm") == both
    assert {(row["quadrupole"], row["stable"]) for row in both if row["r"] == 5.2} == {
        (0, True), (5, False)}
    radii = {row["quadrupole"]: row["r"] for row in both if row["r"] != 5.2}
    assert radii == {row["quadrupole"]: row["r"]
                     for row in gyroflux.rows("isco", "--sigma", 0.5, "--quadrupole", "0,5")}


@pytest.mark.parametrize("body", ["--quadrupole 3", "--dynamics NW", "--dynamics Ham"])
def test_the_two_solvers_agree(gyroflux, body):
    case = [*body.split(), "--a", 0.6, "--sigma", 0.9, "--r", 4.5, "--m", 2]
    [truth] = gyroflux.rows(*FREQUENCY, *case)
    [row] = gyroflux.rows("flux", *case, "--tolerance", 1e-4)
    assert row["status"] == "ok"
    assert row["flux_infinity"] == pytest.approx(truth["flux_infinity"], rel=row["error"])
    assert row["flux_horizon"] == pytest.approx(truth["flux_horizon"], rel=row["error_horizon"])


def test_rho_and_delta_of_a_wide_orbit(gyroflux):
    x = 1e-3
    row = gyroflux.rows(*FREQUENCY, "--x", x, "--m", 2, "--by", "lm")[0]
    assert row["rho"] == pytest.approx(1 - 43 * x / 42 - 20555 * x**2 / 10584, abs=30 * x**3)
    assert row["delta"] == pytest.approx(7 / 3 * x**1.5, abs=20 * x**3)


def test_a_kicked_newton_wigner_body_is_ok_though_its_spin_varies(gyroflux):
    [row] = gyroflux.rows("trajectory", "--dynamics", "NW", "--sigma", 0.9, "--r", 8,
                          "--orbits", 3, "--kick", 0.02)
    assert row["status"] == "ok" and row["drift_spin"] > 1e-6 and row["drift_energy"] < 1e-12


def test_limits_of_orbits_given_by_p(gyroflux):
    assert "e <= 0.95" in gyroflux.refusal(*FREQUENCY, "--p", 10, "--e", 0.96)
    [row] = gyroflux.rows(*FREQUENCY, "--p", 10, "--dynamics", "P", "--by", "orbit")
    assert row["modes"].startswith("1..")
