"""Inspirals that are inclined, have no interpolant, or run backward."""

import re

import numpy as np
import pytest
from interpolants import share_of_phase_error

import gyroflux

ELEMENTS = ("p", "e", "cos_inclination")
START = dict(mass_ratio=1e-3, p=30, e=0.1, cos_inclination=0.85)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def elements_of(path, index):
    return {name: getattr(path, name)[index] for name in ELEMENTS}


@pytest.fixture(scope="module")
def spinning():
    return gyroflux.adiabatic_inspiral(a=0.7, sigma=0.01, **START, until=25, tolerance=1e-7)


def test_it_follows_the_rows_of_the_spinning_body(spinning):
    """Those are at fixed turning points, and the inspiral is not."""
    assert {**START, **elements_of(spinning, 0)} == pytest.approx(START, 1e-13)
    assert spinning.ended == "until" and spinning.p[-1] == pytest.approx(25, 1e-11)
    t, step = spinning.t[-1] / 2, spinning.t[-1] * 1e-4
    near = spinning.at([t - step, t, t + step])
    row = gyroflux.pointwise(a=0.7, sigma=0.01, **elements_of(near, 1), spin_derivative=True,
                             tolerance=1e-8)
    for name, column in [("p", "dp_dt"), ("e", "de_dt"), ("cos_inclination", "dcos_inclination_dt"),
                         ("phase", "omega_phi"), ("polar_phase", "omega_theta"),
                         ("radial_phase", "omega_r")]:
        rate = np.diff(getattr(near, name)[::2])[0] / 2 / step / (1e-3 if name in ELEMENTS else 1)
        assert abs(rate - row[column]) < 0.01 * abs(0.01 * row[f"d{column}_dsigma"]), name


@pytest.mark.parametrize("tolerance", [0.1, 1e-3])
def test_its_phases_are_within_their_errors(spinning, tolerance):
    rough = gyroflux.adiabatic_inspiral(a=0.7, sigma=0.01, **START, until=25, tolerance=tolerance)
    assert share_of_phase_error(rough, spinning) < 1
    assert rough.phase_error[-1] < tolerance * rough.phase[-1]


def test_an_interpolant_gives_the_same_inspiral_from_its_very_edge(inclined, spinning):
    path = gyroflux.adiabatic_inspiral(inclined, sigma=0.01, **START)
    assert path.ended == "edge_of_p" and path.p[-1] == pytest.approx(24, 1e-11)
    assert share_of_phase_error(path, spinning) < 1
    shift = gyroflux.dephasing(path, gyroflux.adiabatic_inspiral(inclined, **START), spinning.t)
    assert abs(gyroflux.dephasing(path, spinning).phase[-1]) < 1e-2 * abs(shift.phase[-1])


def test_an_interpolant_ends_it_at_any_edge(inclined):
    for start, ended, last in [
        (dict(p=29, e=0, cos_inclination=0.8001), "edge_of_cos_inclination", 0.8),
        (dict(p=25, e=0.09, cos_inclination=1, backward=True), "edge_of_e", 0.1),
        (dict(p=28, e=0.01, cos_inclination=0.9, backward=True), "edge_of_p", 30),
    ]:
        path = gyroflux.adiabatic_inspiral(inclined, mass_ratio=1e-3, sigma=-1e-3, **start)
        values = getattr(path, ended.removeprefix("edge_of_"))
        assert path.ended == ended
        assert values[0 if "backward" in start else -1] == pytest.approx(last, 1e-10)
        assert path.e.any() == (start["e"] > 0)
        assert (path.cos_inclination == 1).all() == (start["cos_inclination"] == 1)


def test_backward_it_returns_to_its_start(spinning):
    back = gyroflux.adiabatic_inspiral(a=0.7, sigma=0.01, mass_ratio=1e-3, backward=True,
                                       **elements_of(spinning, -1), duration=spinning.t[-1])
    assert back.ended == "duration" and back.t[-1] == back.phase[-1] == 0
    assert back.t[0] == -spinning.t[-1] and (np.diff(back.t) > 0).all()
    assert elements_of(back, 0) == pytest.approx(elements_of(spinning, 0), 1e-6)
    assert abs(back.phase[0] + spinning.phase[-1]) < back.phase_error[0] + spinning.phase_error[-1]
    with pytest.raises(gyroflux.InputError, match="t must be from -"):
        back.at(1)


def test_circles_need_no_interpolant_either_way():
    body = dict(dynamics="P", a=0.5, sigma=0.4, mass_ratio=1e-4)
    path = gyroflux.adiabatic_inspiral(**body, x=0.02, tolerance=1e-8)
    isco = gyroflux.isco(dynamics="P", a=0.5, sigma=0.4)["x"][0]
    assert path.ended == "isco" and path.x[-1] == pytest.approx(isco, 1e-9) and path.p is None
    for end in (dict(until=0.02), dict(duration=path.t[-1])):
        back = gyroflux.adiabatic_inspiral(**body, x=isco, backward=True, **end)
        assert back.ended in end and back.x[0] == pytest.approx(0.02, 1e-6)
        assert back.phase[0] == pytest.approx(-path.phase[-1], 1e-6)


def test_on_the_equator_only_the_square_of_the_spin_is_missing():
    start, gaps = dict(mass_ratio=1e-3, p=16, e=0.1), []
    for sigma in (0.05, -0.025):
        exact = gyroflux.adiabatic_inspiral(gyroflux.interpolate_flux(
            a=0.5, sigma=sigma, p=(15, 16), e=(0.08, 0.1), tolerance=1e-4), **start)
        linear = gyroflux.adiabatic_inspiral(a=0.5, sigma=sigma, **start, until=15)
        gaps.append([(getattr(linear, name)[-1] - getattr(exact, name)[-1]) / sigma**2
                     for name in ("t", "phase", "radial_phase", "e")])
    assert gaps[1] == pytest.approx(gaps[0], 0.1)


def test_a_large_spin_on_a_wide_orbit_has_no_false_square():
    """The shift is that of the leading spin-orbit term, as in test_inspiral.py."""
    def last_phase(sigma):
        orbits = gyroflux.orbit(sigma=sigma, x=[1e-4, 2e-4])
        return gyroflux.adiabatic_inspiral(sigma=sigma, mass_ratio=1e-4, cos_inclination=0.5,
                                           p=orbits["r"][0], until=orbits["r"][1],
                                           tolerance=1e-9).phase[-1]

    expected = 2.5 * 25 / 4 * 0.5 * (1e4 - 5e3) / 32e-4
    assert last_phase(0.5) - last_phase(0) == pytest.approx(expected, 0.02)


def test_a_polar_orbit_drifts_through_the_pole():
    given = dict(mass_ratio=1e-3, p=40, e=0, until=30, tolerance=1e-5)
    path = gyroflux.adiabatic_inspiral(a=0.9, sigma=0.01, cos_inclination=2e-4, **given)
    assert path.cos_inclination[-1] < -1e-4
    assert np.abs(np.diff(path.omega, 3)).max() < 1e-8 * path.omega[0]
    # Beyond the pole it is a retrograde orbit, which is given with the opposite a.
    rest = gyroflux.adiabatic_inspiral(a=0.9, sigma=0.01, **{**given, **elements_of(path, 450)})
    assert rest.body["a"] == -0.9
    assert rest.cos_inclination[-1] == pytest.approx(-path.cos_inclination[-1], 1e-5)
    assert rest.t[-1] == pytest.approx(path.t[-1] - path.t[450], 1e-5)


def test_it_ends_next_to_the_separatrix():
    path = gyroflux.adiabatic_inspiral(mass_ratio=1e-3, p=9, e=0.2, tolerance=1e-3)
    assert path.ended == "separatrix" and (np.diff(path.t) > 0).all()
    assert path.p[-1] - 6 - 2 * path.e[-1] == pytest.approx(0.01, 1e-9)
    # At e = 0 the eccentricity starts to grow at p = 6.68 (Apostolatos et al. 1993).
    small = gyroflux.adiabatic_inspiral(mass_ratio=1e-3, p=7, e=1e-3, until=6.4, tolerance=1e-4)
    assert small.p[np.argmin(small.e)] == pytest.approx(6.68, abs=0.005)


def test_progress_names_the_stretch(capsys, monkeypatch):
    monkeypatch.setattr(gyroflux.progress, "QUIET_SECONDS", 0)
    gyroflux.adiabatic_inspiral(a=0.5, p=12, e=0.2, cos_inclination=0.5, mass_ratio=1e-3,
                                duration=1, tolerance=0.1, threads=2, progress=True)
    assert re.search(r"above the separatrix, to 1e-0\d: \d+ of \d+ orbits", capsys.readouterr().err)


@pytest.mark.parametrize("given, text", [
    (dict(p=None), "give x, or p"), (dict(x=0.1), "give x, or p"), (dict(p=5), "separatrix"),
    (dict(e=0.96), "e <= 0.95"), (dict(cos_inclination=1.5), "cos.inclination"),
    (dict(until=31), "ends at 31"), (dict(until=29, backward=True), "backward ends at 29"),
    (dict(backward=True), "no beginning"), (dict(duration=0), "positive"),
    (dict(dynamics="P"), "needs the dynamics T"), (dict(tolerance=1e-12), "from 1e-09"),
    (dict(a=[0, 0.5]), "one finite"), (dict(threads=0), "threads"), (dict(sigma=-50), "too large"),
])
def test_bad_input(given, text):
    with pytest.raises(gyroflux.InputError, match=text):
        gyroflux.adiabatic_inspiral(**{**START, **given})


def test_a_model_must_agree_with_the_other_arguments(inclined):
    for given, text in [(dict(a=0.5), "the model has 0.7"), (dict(tolerance=1e-9), "error is"),
                        (dict(cos_inclination=0.5), "outside")]:
        with pytest.raises(gyroflux.InputError, match=text):
            gyroflux.adiabatic_inspiral(inclined, **{**START, **given})
