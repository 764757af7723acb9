"""Interpolants from a run's folder. The tutorial on the strain does the same over inclination."""

import pickle
import shlex

import numpy as np
import pytest

import gyroflux

CIRCLES = dict(x=(0.01, 0.2), a=0.7, sigma=0.3, quadrupole=1, tolerance=1e-5)


def missing_of(**given):
    with pytest.raises(gyroflux.MissingOrbits) as raised:
        gyroflux.interpolate_flux(**given)
    return raised.value


def test_ask_submit_load_and_refine(tmp_path, monkeypatch):
    direct = gyroflux.interpolate_flux(**CIRCLES)
    monkeypatch.setattr(gyroflux.interpolation, "fluxes", lambda *_, **__: pytest.fail("computed"))
    folder = tmp_path / "it's: a #földer"
    first = missing_of(**CIRCLES, directory=folder, check=False)
    assert f"jobscripts/submit catalog {shlex.quote(str(first.parameter_file))}\n" in str(first)
    assert pickle.loads(pickle.dumps(first)).parameter_file == first.parameter_file
    assert len(gyroflux.run(first.parameter_file, by="orbit")) == 9 + 7

    with pytest.warns(RuntimeWarning, match="error is still .* lacks 8 orbits"):
        rough = gyroflux.interpolate_flux(**CIRCLES, directory=folder, check=False)
    assert rough.error > 1e-5 and len(rough.rows) == 9
    count = 9
    while count < len(direct.rows):
        count += len(gyroflux.run(missing_of(**CIRCLES, directory=folder).parameter_file,
                                  by="orbit"))
    model = gyroflux.interpolate_flux(**CIRCLES, directory=folder)
    x = np.linspace(0.01, 0.2, 7)
    assert model(x)["flux_infinity"] == pytest.approx(direct(x)["flux_infinity"], 1e-12, 0)
    assert model.error == pytest.approx(direct.error, 1e-6)
    model.save(tmp_path / "model.json")
    assert gyroflux.FluxInterpolant.load(tmp_path / "model.json")(0.1) == model(0.1)

    # Another body has orbits of its own, and a folder cannot become more accurate.
    assert "lacks 16" in str(missing_of(**{**CIRCLES, "sigma": 0.31}, directory=folder))
    with pytest.raises(gyroflux.CasesFailed, match="tolerance 2e-07, .* another directory"):
        gyroflux.interpolate_flux(**{**CIRCLES, "tolerance": 1e-10}, directory=folder)


def test_a_sum_over_some_m_is_no_total(tmp_path):
    given = dict(p=(40, 50), e=(0, 0.02), sigma=0.2, tolerance=0.1, directory=tmp_path)
    file = missing_of(**given).parameter_file
    gyroflux.run(file, {"modes.m": [0, 1, 2]}, check=False)
    assert "lacks 51" in str(missing_of(**given))
    gyroflux.run(file)
    assert gyroflux.interpolate_flux(**given)(p=45, e=0)["dp_dt"] == pytest.approx(
        gyroflux.pointwise(p=45, sigma=0.2)["dp_dt"], 1e-3)
    with pytest.raises(gyroflux.InputError, match="needs solver.spin_derivative: true"):
        gyroflux.interpolate_flux(**given, cos_inclination=(0.5, 1))


def test_other_folders_and_files_are_left_alone(time_run, tmp_path):
    with pytest.raises(gyroflux.InputError, match="needs solver.method: frequency"):
        gyroflux.interpolate_flux(**CIRCLES, directory=time_run.folder)
    own = tmp_path / "missing_orbits.yaml"
    own.write_text("mine")
    with pytest.raises(gyroflux.InputError, match="a file of your own"):
        gyroflux.interpolate_flux(**CIRCLES, directory=tmp_path)
    with pytest.raises(gyroflux.GyrofluxError, match="cannot be written"):
        gyroflux.interpolate_flux(**CIRCLES, directory=own)
    assert own.read_text() == "mine"
