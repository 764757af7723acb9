"""Eccentric and inclined orbits from Python, and their plots."""

import numpy as np
import pytest
from conftest import PACKAGE, reference

import gyroflux
from gyroflux import plots
from gyroflux.cli import main

CATALOG = PACKAGE.parents[1] / "parfiles" / "eccentric_catalog.yaml"
ORBIT = {"a": 0.9, "p": 8, "e": 0.2, "cos_inclination": 0.7}


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    """A corner of the shipped catalog, with the rows that the run itself gave."""
    folder = tmp_path_factory.mktemp("catalog") / "run"
    corner = {"orbits.a": 0.5, "orbits.sigma": [0, 0.5], "orbits.above_separatrix": [2, 8],
              "orbits.e": [0.1, 0.3], "output.directory": folder}
    totals = gyroflux.run(CATALOG, corner, by="orbit")
    return gyroflux.Run(folder), totals


@pytest.fixture(scope="module")
def modes():
    return gyroflux.flux(**ORBIT, method="frequency", by="mode", tolerance=1e-4)


def test_orbits_by_p_and_by_their_distance_from_the_separatrix():
    expected = {name: float(value) for name, value in reference("eccentric_orbits.csv")[0].items()}
    [row] = gyroflux.orbit(**{name: expected[name] for name in ("a", "sigma", "p", "e")})
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-10)
    rows = gyroflux.orbit(above_separatrix=0.5, e=np.array([0.1, 0.4]))
    assert rows["p"] == pytest.approx([6.7, 7.3], rel=1e-12)


def test_the_modes_add_up_to_the_total(modes):
    [total] = gyroflux.flux(**ORBIT, method="frequency", by="orbit", tolerance=1e-5)
    for name in ("flux_infinity", "angular_momentum_flux_horizon", "carter_rate_infinity"):
        assert modes[name].sum() == pytest.approx(total[name], rel=1e-4)
    assert all(modes[index].dtype.kind == "i" for index in "lmkn")
    frequencies = (modes["m"] * total["omega_phi"] + modes["k"] * total["omega_theta"]
                   + modes["n"] * total["omega_r"])
    assert modes["mode_frequency"] == pytest.approx(frequencies, rel=0, abs=1e-14)


def test_what_has_no_orbit_raises():
    with pytest.raises(gyroflux.InputError, match="use T"):
        gyroflux.orbit(dynamics="P", sigma=0.5, p=10, e=0.2)
    with pytest.raises(gyroflux.CasesFailed, match="p=6.0, e=0.2.*separatrix"):
        gyroflux.flux(p=6, e=0.2, method="frequency")


@pytest.mark.parametrize("by", ["m", "orbit", "mode"])
def test_a_folder_reads_as_the_executable_exports_it(catalog, by):
    run, _ = catalog
    rows = run.rows(by)
    exported = gyroflux.Rows.from_records(
        gyroflux.executable.records(["export", str(run.folder), "--by", by])
    )
    assert set(rows.keys()) == set(exported.keys()) and set(rows["status"]) == {"ok"}
    for name in exported.keys():
        np.testing.assert_array_equal(rows[name], exported[name], name)


def test_the_catalog_lies_above_the_separatrix_and_decays(catalog):
    run, totals = catalog
    assert sorted(totals["p"] - totals["separatrix"]) == pytest.approx(4 * [2] + 4 * [8])
    assert max(totals["dp_dt"]) < 0 and max(totals["de_dt"]) < 0
    assert len(run.rows("orbit").select(e=0.3, sigma=0.5)) == 2


def test_the_plot_of_an_orbit_reaches_its_turning_points():
    above, side, radius = plots.orbit(gyroflux.trajectory(**ORBIT, orbits=8, worldline=200)).axes
    assert len(plots.orbit(gyroflux.trajectory(p=8, e=0.2, orbits=1, worldline=20)).axes) == 2
    r = radius.lines[0].get_ydata()
    assert (r.min(), r.max()) == pytest.approx((8 / 1.2, 8 / 0.8), rel=1e-3)
    assert max(side.lines[0].get_ydata() / r) == pytest.approx(np.sqrt(1 - 0.7**2), rel=1e-3)
    assert above.lines[0].get_xydata()[0] == pytest.approx([8 / 1.2, 0], abs=1e-9)


def test_the_spectrum_shows_the_brightest_mode(modes):
    brightest = modes[int(modes["flux_infinity"].argmax())]
    points = np.concatenate([line.get_xydata() for line in plots.spectrum(modes).axes[0].lines])
    assert points[points[:, 1].argmax()].tolist() == [
        brightest["mode_frequency"], brightest["flux_infinity"],
    ]
    with pytest.raises(gyroflux.InputError, match="rows by mode"):
        plots.spectrum(gyroflux.flux(r=10, method="frequency"))


def test_flux_curves_name_their_eccentricity(catalog):
    figure = plots.fluxes(catalog[1])
    labels = [text.get_text() for text in figure.legends[0].get_texts()]
    assert labels == ["T, $e=0.1$", "T, $e=0.3$", r"$\sigma=0$", r"$\sigma=0.5$"]
    assert len({(line.get_linestyle(), line.get_marker()) for line in figure.axes[0].lines}) == 4


def test_the_command_plots_a_catalog(catalog, tmp_path):
    run, _ = catalog
    assert main(["plot", str(run.folder), "--output", str(tmp_path), "--e", "0.3"]) == 0
    assert sorted(file.stem for file in tmp_path.iterdir()) == ["fluxes", "orbit", "spectrum"]


def test_a_spinning_polar_orbit_has_the_same_rows_on_any_number_of_threads():
    keys = dict(a=0.9, sigma=0.2, p=14, e=0.1, cos_inclination=0, method="frequency",
                tolerance=1e-4, spin_derivative=True, held_fixed="geodesic")
    for by in ("m", "orbit"):
        alone, shared = (gyroflux.flux(**keys, by=by, threads=threads) for threads in (1, 3))
        assert set(alone["spin_order"]) == {1}
        for name in set(alone.keys()) - {"seconds"}:
            np.testing.assert_array_equal(alone[name], shared[name], name)
    orbit = gyroflux.pointwise("orbit", a=0.9, p=14, e=0.1, cos_inclination=0, spin_derivative=True,
                               held_fixed="geodesic")
    assert orbit["domega_r_dsigma"] == alone["domega_r_dsigma"][0]
