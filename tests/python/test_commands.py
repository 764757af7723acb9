import pickle

import numpy as np
import pytest
from conftest import COARSE, reference

import gyroflux
from gyroflux import arguments


def test_arrays_arrive_to_the_last_bit():
    radii = np.geomspace(7, 900, 6).reshape(2, 3)
    rows = gyroflux.orbit(a=np.array([-0.7, 0.3]), r=radii)
    assert rows["r"].tolist() == 2 * radii.ravel().tolist()
    assert rows["a"].tolist() == 6 * [-0.7] + 6 * [0.3]
    assert rows["omega"] == pytest.approx(1 / (rows["r"] ** 1.5 + rows["a"]), rel=1e-13)


def test_a_list_too_long_for_one_command_line(without_module):
    radii = np.linspace(7, 50, 9000)
    assert len(",".join(map(repr, radii.tolist()))) > 128 * 1024
    assert np.array_equal(gyroflux.orbit(r=radii)["r"], radii)


def test_split_calls_keep_the_order_and_are_judged_together(monkeypatch, without_module):
    request = dict(dynamics=["T", "P"], sigma=(-0.5, 0.5), r=[1, 1.5, "isco", 8, 8.0, np.int64(9)])
    whole = gyroflux.orbit(**request)
    monkeypatch.setattr(arguments, "MOST_CHARACTERS", 14)
    split = gyroflux.orbit(**request)
    assert whole.summary() == "8 no_orbit, 12 ok"
    np.testing.assert_equal(dict(split), dict(whole))


def test_ranges_and_tables(tmp_path):
    assert gyroflux.orbit(r=["6..7", "10:1000:3:log"])["r"].tolist() == [6, 7, 10, 100, 1000]
    np.savetxt(tmp_path / "t", [[0.5, 8], [0.1, 9]], header="a r")
    rows = gyroflux.flux(orbits_from=tmp_path / "t", m="2..2", method="frequency")
    assert (rows["a"].tolist(), rows["r"].tolist()) == ([0.5, 0.1], [8, 9])
    for huge in (dict(r=range(1, 10**12)), dict(r=np.arange(1, 3000), sigma=np.arange(3000) / 3e3)):
        with pytest.raises(gyroflux.InputError, match="at most 2000000"):
            gyroflux.orbit(**huge)


def test_fluxes_are_the_reference_values():
    expected = reference("converged_fluxes.csv")[-1]
    rows = gyroflux.flux(dynamics=expected["dynamics"], m=np.array([float(expected["m"])]),
                         method="frequency",
                         **{name: float(expected[name]) for name in ("a", "sigma", "r")})
    assert rows[0]["flux_infinity"] == pytest.approx(float(expected["flux_infinity"]), 1e-9, 0)
    assert rows["m"].dtype.kind == "i" and rows["ny"].tolist() == [-1]


def test_isco_energetics_and_trajectory():
    assert gyroflux.isco()["r"] == pytest.approx([6], rel=1e-10)
    x = np.array([0.05, 0.1])
    assert gyroflux.energetics(x=iter(x))["binding_energy"] == pytest.approx(
        (1 - 2 * x) / np.sqrt(1 - 3 * x) - 1, rel=1e-12)
    path = gyroflux.trajectory(r=9, orbits=1, worldline=8)
    assert len(path) >= 8 and path["phi"] == pytest.approx(path["t"] / 27)


@pytest.mark.parametrize("request_, text", [
    (dict(r=6, a=2), "--a is '2'"), (dict(r=[]), "r is empty"), (dict(r=[6, None]), "None"),
    (dict(r=6j), "6j"), (dict(r=np.nan), "nan"), (dict(r=6, x=0.1), "--x"),
    (dict(r=6, dynamics="T; echo"), "T; echo"), (dict(r=np.array([True])), "True"),
])
def test_bad_input(request_, text):
    with pytest.raises(gyroflux.InputError, match=text):
        gyroflux.orbit(**request_)


def test_a_missed_tolerance_raises_and_keeps_the_rows():
    request = dict(r=6, m=2, max_point_steps=1000)
    with pytest.raises(gyroflux.CasesFailed, match="1 not_converged.*r=6.0") as caught:
        gyroflux.flux(**request)
    assert pickle.loads(pickle.dumps(caught.value)).rows["status"].tolist() == ["not_converged"]
    assert gyroflux.flux(**request, check=False)["status"].tolist() == ["not_converged"]
    with pytest.raises(gyroflux.CasesFailed, match="1 no_orbit"):
        gyroflux.orbit(r=1)


def test_the_wall_clock_raises_interrupted(tmp_path):
    parameters = {"orbits": {"r": 6}, "modes": {"m": 2}, "output": {"directory": tmp_path},
                  "solver": {**COARSE, "final_time": 1e6}}
    with pytest.raises(gyroflux.Interrupted):
        gyroflux.run(parameters, {"output.walltime": "0:1"})
    assert gyroflux.Run(tmp_path).rows()["status"].tolist() == ["pending"]


def test_a_crash_and_a_missing_executable(tmp_path, monkeypatch, without_module):
    fake = tmp_path / "gyroflux"
    monkeypatch.setenv("GYROFLUX_EXECUTABLE", str(fake))
    with pytest.raises(gyroflux.ExecutableNotFound, match="GYROFLUX_EXECUTABLE"):
        gyroflux.isco()
    fake.write_text("#!/bin/sh\necho '[]'; echo 'out of luck' >&2; kill -9 $$\n")
    fake.chmod(0o755)
    with pytest.raises(gyroflux.GyrofluxError, match="signal 9.*out of luck"):
        gyroflux.isco()


def test_rows_select_and_survive_csv(tmp_path):
    rows = gyroflux.orbit(dynamics=["T", "OKS"], sigma=[0, 0.3], r=[1, 5, 8])
    chosen = rows.select(dynamics="oks", sigma=0.1 + 0.2, r=[5, 8])
    assert [(row["r"], row["stable"]) for row in chosen] == [(5, False), (8, True)]
    assert len(rows.select(sigma=1e-10)) == 0
    rows.write_csv(tmp_path / "rows.csv")
    np.testing.assert_equal(dict(gyroflux.Rows.read_csv(tmp_path / "rows.csv")), dict(rows))


def test_every_command_takes_a_quadrupole():
    body = {"sigma": 0.5, "quadrupole": [0, 1]}
    for rows in (gyroflux.isco(**body), gyroflux.orbit(**body, x=0.1),
                 gyroflux.energetics(**body, x=0.1), gyroflux.trajectory(**body, x=0.1, orbits=1),
                 gyroflux.flux(**body, x=0.1, method="frequency", by="orbit")):
        assert list(rows["quadrupole"]) == [0, 1] and rows["r"][1] > rows["r"][0]
    with pytest.raises(gyroflux.InputError, match="only circles under"):
        gyroflux.orbit(**body, dynamics="NW", r=8)
