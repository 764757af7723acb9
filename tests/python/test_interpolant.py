import functools
import json
import operator
import pickle

import numpy as np
import pytest
from conftest import ROOT
from interpolants import random_points, true_error

import gyroflux


@pytest.fixture(scope="module")
def circles():
    return gyroflux.interpolate_flux(x=(0.05, 0.1), a=0.9, sigma=0.5)


@pytest.fixture(scope="module")
def eccentric():
    return gyroflux.interpolate_flux(above_separatrix=(3, 20), e=(0, 0.15), a=0.3, sigma=0.5,
                                     tolerance=1e-2)


@pytest.mark.parametrize("tolerance", [0.1, 1e-2, 1e-3, 1e-5, 1e-7, 1e-9])
def test_circles_are_within_the_stated_error(tolerance):
    chance = np.random.default_rng(int(-np.log10(tolerance)))
    model = gyroflux.interpolate_flux(
        x=(10 ** chance.uniform(-4, -1.3), "isco"), dynamics=str(chance.choice(["T", "P", "NW"])),
        a=chance.uniform(-0.9, 0.9), sigma=chance.uniform(-0.5, 0.5), tolerance=tolerance)
    assert true_error(model, random_points(model, chance, 25), 1e-12) <= model.error <= tolerance


def test_eccentric_orbits_are_within_the_stated_error(eccentric):
    points = random_points(eccentric, np.random.default_rng(0), 12)
    assert true_error(eccentric, points, 1e-8) <= eccentric.error <= 1e-2


def test_shapes_and_edges(circles, eccentric):
    first = circles.rows[0]
    assert circles(0.05)["flux_infinity"] == pytest.approx(first["flux_infinity"], 1e-13, 0)
    assert circles([[0.05], [0.1]])["flux_horizon"].shape == (2, 1)
    assert circles([])["flux_infinity"].shape == eccentric(p=[], e=0.1)["de_dt"].shape == (0,)
    assert eccentric(p=[[10], [12]], e=[0, 0.1, 0.15])["dp_dt"].shape == (2, 3)


def test_points_outside_are_refused(circles, eccentric):
    for x in (0.04999999, 0.10000001, [0.07, np.nan], -1, np.inf):
        with pytest.raises(gyroflux.InputError, match="outside .* x from 0.05 to 0.1"):
            circles(x)
    edge = gyroflux.orbit(**eccentric.body, above_separatrix=[3, 20], e=0.1)["p"]
    assert (eccentric(p=edge, e=0.1)["dp_dt"] < 0).all()
    for p, e in [(edge[0] - 1e-6, 0.1), (edge[1] + 1e-6, 0.1), (1, 0.1), (12, 0.150001),
                 (12, -1e-6), (12, np.nan), (12, -5)]:
        with pytest.raises(gyroflux.InputError, match="outside"):
            eccentric(p=p, e=e)
    for model, given in [(circles, dict(p=9, e=0)), (eccentric, dict(p=12)),
                         (circles, dict(x="a"))]:
        with pytest.raises(gyroflux.InputError):
            model(**given)


@pytest.mark.parametrize("given, text", [
    ({}, "give a range"), (dict(p=(8, 9)), "give a range"), (dict(x=(0.1, 0.05)), "lower first"),
    (dict(x=(0, 0.1)), "positive"), (dict(x=(0.1, np.nan)), "two positive"), (dict(x=0.1), "two"),
    (dict(x=(0.1, 0.5)), "no orbit"), (dict(p=(6.2, 9), e=(0, 0.2)), "separatrix reaches 6.4"),
    (dict(x=(0.05, 0.1), a=[0, 0.1]), "one finite"), (dict(x=(0.05, 0.1), tolerance=0), "1e-10"),
    (dict(p=(20, 30), e=(0, 0.1), dynamics="P", sigma=0.1), "T"),
])
def test_bad_ranges(given, text):
    with pytest.raises(gyroflux.InputError, match=text):
        gyroflux.interpolate_flux(**given)


@pytest.mark.parametrize("given, error, text", [
    (dict(a=0.9, sigma=1, above_separatrix=(0.1, 8), e=(0, 0.5)), gyroflux.InputError, "light"),
    (dict(x=(0.1, 0.5)), gyroflux.InputError, "no orbit"),
    (dict(p=(10, 20), e=(0, 0.96)), gyroflux.InputError, "e <= 0.95"),
    (dict(p=(10, 20), e=(0, 1.5)), gyroflux.InputError, "encounter"),
    (dict(p=(10, 1e7), e=(0, 0.1)), gyroflux.CasesFailed, "p <= "),
])
def test_an_impossible_corner_is_refused_before_the_catalog(monkeypatch, given, error, text):
    monkeypatch.setattr(gyroflux.interpolation, "fluxes", lambda *_, **__: pytest.fail("computed"))
    with pytest.raises(error, match=text):
        gyroflux.interpolate_flux(**given)


def test_a_missed_tolerance_raises(monkeypatch):
    monkeypatch.setitem(gyroflux.interpolation.HIGHEST_DEGREE, 1, 8)
    with pytest.raises(gyroflux.CasesFailed, match="above the tolerance"):
        gyroflux.interpolate_flux(x=(0.001, 0.16))
    model = gyroflux.interpolate_flux(x=(0.001, 0.16), check=False)
    assert 1e-6 < true_error(model, {"x": np.linspace(0.1, 0.16, 5)}, 1e-10) < model.error


def test_it_survives_a_file_and_a_pickle(circles, eccentric, tmp_path):
    path = tmp_path / "model.json"
    for model, point in [(circles, dict(x=0.07)), (eccentric, dict(p=12, e=0.1))]:
        model.save(path)
        for copy in (gyroflux.FluxInterpolant.load(path), pickle.loads(pickle.dumps(model))):
            assert copy(**point) == model(**point)
            assert (copy.error, copy.body) == (model.error, model.body)
            np.testing.assert_equal(dict(copy.rows), dict(model.rows))
    stored = json.loads(path.read_text())
    for text, error in [(json.dumps({**stored, "version": 2}), gyroflux.NewerFormatError),
                        ("[]", gyroflux.FormatError), ('{"format": "gy', gyroflux.FormatError)]:
        path.write_text(text)
        with pytest.raises(error):
            gyroflux.FluxInterpolant.load(path)


@pytest.mark.parametrize("name, start, flux, t, phase", [
    ("circles", dict(x=0.06), 4.440641018677314e-06, 1503287.5437732604, 29405.223572502822),
    ("eccentric", dict(p=38, e=0.08), 7.596567421737781e-08, 25977110.893088445,
     127972.98740316903),
])
def test_a_file_of_release_1_1_gives_what_it_gave(name, start, flux, t, phase):
    """Both the files and these numbers are from the package of that release."""
    model = gyroflux.FluxInterpolant.load(ROOT / "tests" / "data" / "interpolants" / f"{name}.json")
    path = gyroflux.adiabatic_inspiral(model, mass_ratio=1e-3, **start)
    assert model(**start)["flux_infinity"] == pytest.approx(flux, 1e-13, 0)
    assert (path.t[-1], path.phase[-1]) == pytest.approx((t, phase), 1e-11)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_survives_an_editor(eccentric, tmp_path, encoding):
    path = tmp_path / "model.json"
    eccentric.save(path)
    text = json.dumps(json.loads(path.read_text()), indent=2, sort_keys=True)
    path.write_text(text, encoding=encoding, newline="\r\n")
    assert gyroflux.FluxInterpolant.load(path)(p=12, e=0.1) == eccentric(p=12, e=0.1)


def places_in(entry, path=()):
    """Of every entry but the rows', and of the first and the last of a list."""
    keys = (entry.keys() - {"rows"} if isinstance(entry, dict)
            else (0, -1) if isinstance(entry, list) else ())
    for key in keys:
        yield (*path, key)
        yield from places_in(entry[key], (*path, key))


def test_no_invalid_value_is_loaded(circles, eccentric, tmp_path):
    path = tmp_path / "model.json"
    for model in (circles, eccentric):
        model.save(path)
        text = path.read_text()
        changes = [(place, value) for place in places_in(json.loads(text))
                   for value in (np.nan, np.inf, None, "0.5", [], 10**400)]
        changes += [(("error",), -1), (("body", "a"), 1.5), (("body", "sigma"), 0.4),
                    (("body", "dynamics"), "P"), (("series", "flux_infinity"), [0.5]),
                    (("rows",), []),
                    (("region", "x", 0), 0.04) if model is circles else (("region", "e", 1), 0.2)]
        for (*parents, key), value in changes:
            stored = json.loads(text)
            functools.reduce(operator.getitem, parents, stored)[key] = value
            path.write_text(json.dumps(stored))
            with pytest.raises(gyroflux.FormatError):
                gyroflux.FluxInterpolant.load(path)
