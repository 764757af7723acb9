import json

import numpy as np
import pytest
from interpolants import random_points, true_error

import gyroflux


@pytest.mark.parametrize("seed, sigma", [(0, 0), (1, -0.2)])
def test_one_catalog_serves_every_spin_within_the_stated_error(inclined, seed, sigma):
    model = inclined.with_sigma(sigma)
    points = random_points(model, np.random.default_rng(seed), 5)
    assert true_error(model, points, 1e-7) <= model.error <= 0.02
    assert model.rows is inclined.rows and (model.error > inclined.error) == (sigma != 0)


def test_points_outside_are_refused(inclined):
    assert inclined(p=[[24], [30]], e=[0, 0.1], cos_inclination=1)["dde_dt_dsigma"].shape == (2, 2)
    inside = dict(p=25, e=0.05, cos_inclination=0.9)
    for name, value in [("p", 23.9999), ("p", 30.0001), ("e", 0.100001), ("e", -1e-6),
                        ("cos_inclination", 0.799999), ("cos_inclination", 1.000001),
                        ("cos_inclination", -0.9), ("cos_inclination", np.nan)]:
        with pytest.raises(gyroflux.InputError, match="outside .* cos_inclination from 0.8 to 1"):
            inclined(**{**inside, name: value})
    with pytest.raises(gyroflux.InputError, match="give p, e and cos_inclination"):
        inclined(p=25, e=0.05)


@pytest.mark.parametrize("given, text", [
    (dict(cos_inclination=(-0.9, -0.5)), "a < 0"), (dict(cos_inclination=0.5), "two numbers"),
    (dict(cos_inclination=(0.5, 1.1)), "from 0 to 1"), (dict(tolerance=1e-8), "1e-07"),
    (dict(p=None, e=None, x=(0.05, 0.1)), "give a range"), (dict(dynamics="P"), "T"),
    (dict(a=0.9, p=(4, 9)), "separatrix reaches 5"),
])
def test_bad_ranges(given, text):
    with pytest.raises(gyroflux.InputError, match=text):
        gyroflux.interpolate_flux(**{**dict(p=(20, 30), e=(0, 0.1), cos_inclination=(0, 1)),
                                     **given})


def test_only_one_over_inclination_takes_another_spin():
    with pytest.raises(gyroflux.InputError, match="sigma = 0.5 alone"):
        gyroflux.interpolate_flux(x=(0.05, 0.1), sigma=0.5, tolerance=0.1).with_sigma(0.4)


def test_it_survives_a_file_and_a_changed_file_is_refused(inclined, tmp_path):
    path, point = tmp_path / "model.json", dict(p=25, e=0.05, cos_inclination=0.9)
    model = inclined.with_sigma(0.1)
    model.save(path)
    copy = gyroflux.FluxInterpolant.load(path)
    assert copy(**point) == model(**point) and copy.body == model.body
    assert copy.error == pytest.approx(model.error, 1e-15, 0)
    text = path.read_text()
    for part, key, value in [
        ("region", "cos_inclination", [0.7, 1]), ("region", "cos_inclination", [0.8, 1.2]),
        ("region", "separatrix_series", [4.0]), ("body", "a", 0.6),
        ("series", "ddp_dt_dsigma", [[[0.0]]]), ("series", "dp_dt", [[0.0]]),
    ]:
        stored = json.loads(text)
        stored[part][key] = value
        path.write_text(json.dumps(stored))
        with pytest.raises(gyroflux.FormatError):
            gyroflux.FluxInterpolant.load(path)
