import numpy as np
import pytest
from conftest import reference

import gyroflux


def test_arrays_broadcast_and_repeats_keep_their_place():
    a, r = np.array([[-0.5], [0.3], [-0.5]]), np.array([9, 20, 9, 1])
    found = gyroflux.pointwise("orbit", a=a, r=r)
    assert {column.shape for column in found.values()} == {(3, 4)}
    assert found["omega"][:, :3] == pytest.approx(1 / (r[:3] ** 1.5 + a), rel=1e-13)
    assert np.isnan(found["omega"][:, 3]).all() and (found["status"][:, 3] == "no_orbit").all()
    assert gyroflux.pointwise("isco")["r"].shape == ()


def test_fluxes_are_the_reference_values():
    rows = [row for row in reference("converged_fluxes.csv") if row["m"] == "2"]
    given = {name: [float(row[name]) for row in rows] for name in ("a", "sigma", "r")}
    found = gyroflux.pointwise(dynamics=[row["dynamics"] for row in rows], **given, m=2, threads=2)
    assert len(rows) > 3 and found["flux_infinity"] == pytest.approx(
        [float(row["flux_infinity"]) for row in rows], rel=1e-9, abs=0)


def test_each_point_has_the_row_of_its_own_call():
    chance = np.random.default_rng(1)
    given = dict(sigma=chance.uniform(-1, 1, 3), p=chance.uniform(12, 30, 3), e=[0, 0.1, 0.2])
    found = gyroflux.pointwise(**given, tolerance=1e-4)
    for i in range(3):
        row = gyroflux.flux(**{name: values[i] for name, values in given.items()}, tolerance=1e-4,
                            method="frequency", by="orbit")[0]
        np.testing.assert_equal({name: values[i] for name, values in found.items()}, row)


@pytest.mark.parametrize("quantity, good, bad, text", [
    ("flux", dict(p=10, e=0.1), dict(e=0.96), "--method time"),
    ("orbit", dict(p=10, e=0.1), dict(e=1.5), "encounter"),
    ("orbit", dict(p=10, e=0.1, dynamics="T"), dict(dynamics="P"), "use T"),
    ("orbit", dict(p=10, sigma=0.5, cos_inclination=1), dict(cos_inclination=1.5), "-1 to 1"),
    ("flux", dict(r=8), dict(r=-1), "above 0"),
    ("orbit", dict(r="isco", a=0), dict(a=1), "below 1"),
    ("isco", dict(sigma=0), dict(sigma=101), "100"), ("energetics", dict(x=0.1), dict(x=0), "--x"),
])
def test_a_point_out_of_range_has_its_status(quantity, good, bad, text):
    alone = gyroflux.pointwise(quantity, **good)
    [(name, value)] = bad.items()
    mixed = [[value, good[name]], [good[name], value]]
    found = gyroflux.pointwise(quantity, **{**good, name: mixed})
    refused = np.eye(2, dtype=bool)
    assert found.keys() == alone.keys()
    for column, values in found.items():
        np.testing.assert_equal(values[~refused], np.repeat(alone[column], 2))
    assert (found["status"][refused] == "out_of_range").all() and text in found["message"][1, 1]
    assert (found[name][refused] == value).all()
    result = found["flux_infinity" if quantity == "flux" else "binding_energy"]
    assert np.isnan(result[refused]).all()


@pytest.mark.parametrize("given, text", [
    (dict(r=[6, 7], a=[0, 0.1, 0.2]), "broadcast"), (dict(r=[]), "r is empty"),
    (dict(r=[6, np.nan]), "nan"), (dict(r=["6,7", 8]), "one value"), (dict(r=6, x=0.1), "only one"),
    (dict(quantity="isco", r=6), "no flag '--r'"), (dict(r=np.ma.masked_less([1, 6], 2)), "masked"),
    (dict(r=np.full((2000, 1), 6), a=np.zeros(2000)), "at most 2000000"),
    (dict(r=[6, 7], a=1), "below 1"), (dict(r=6, dynamics=["T", "Q"]), "'Q'"),
    (dict(r=[6, "six"]), "six"),
])
def test_bad_input(given, text):
    with pytest.raises(gyroflux.InputError, match=text):
        gyroflux.pointwise(**given)


def test_it_says_that_it_needs_the_module(without_module):
    with pytest.raises(gyroflux.GyrofluxError, match="pip install"):
        gyroflux.pointwise(r=6)
