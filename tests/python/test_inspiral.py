"""The post-Newtonian series are those of Blanchet, Living Rev. Relativ. 17, 2, for a test body."""

import numpy as np
import pytest
from interpolants import share_of_phase_error

import gyroflux

RATIO = 1e-4

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def circular(x, tolerance=1e-10, **body):
    model = gyroflux.interpolate_flux(x=x, **body, tolerance=tolerance)
    return gyroflux.adiabatic_inspiral(model, mass_ratio=RATIO, x=x[0])


def series_phase(x, a=0, sigma=0):
    """To 2PN, without terms quadratic in the spins."""
    spin_orbit = 113 / 12 * a + 25 / 4 * sigma
    terms = (1 + 3715 / 1008 * x + (2.5 * spin_orbit - 10 * np.pi) * x**1.5
             + 15293365 / 1016064 * x**2)
    return -terms / x**2.5 / (32 * RATIO)


@pytest.fixture(scope="module")
def wide():
    return gyroflux.interpolate_flux(p=(4e4, 1e5), e=(0.03, 0.2), tolerance=1e-4)


def test_the_phase_is_the_post_newtonian_one():
    path = circular((1e-4, 2e-4))
    # The first term left out is (38645/1344) pi ln x, against 10^10.
    assert path.phase[1:] == pytest.approx((series_phase(path.x) - series_phase(1e-4))[1:], 3e-8)
    assert np.gradient(path.phase, path.t)[1:-1] == pytest.approx(path.omega[1:-1], rel=1e-5, abs=0)


@pytest.mark.parametrize("spin", [dict(sigma=0.5), dict(sigma=-0.5, dynamics="OKS"), dict(a=0.5)])
def test_so_is_the_shift_by_a_spin(spin):
    x = np.array([1e-4, 2e-4])
    spins = {name: spin.get(name, 0) for name in ("a", "sigma")}
    expected = np.diff(series_phase(x, **spins) - series_phase(x))[0]
    shift = circular(tuple(x), **spin).phase[-1] - circular(tuple(x)).phase[-1]
    # The square of a spin is smaller by sqrt(x).
    assert shift == pytest.approx(expected, rel=5e-3)


def test_dephasing_at_equal_time():
    x0, sigma = 1e-4, 0.5
    spinless = circular((x0, 2e-4))
    shift = gyroflux.dephasing(circular((x0, 2e-4), sigma=sigma), spinless)
    # dx/dt = (64/5) ratio x^5 (1 - (25/4) sigma x^(3/2)), and the shift is dphi - Omega dt.
    x = spinless.at(shift.t).x
    shape = 1 / x0 - 1 / x - x**1.5 * (x0**-2.5 - x**-2.5) / 2.5
    expected = 5 / 64 / RATIO * 25 / 4 * sigma * shape
    assert shift.phase[100:] == pytest.approx(expected[100:], rel=5e-3)
    assert shift.phase[-1] < 0 < shift.error[-1] < 1e-3 * abs(shift.phase[-1])


def test_the_phase_is_within_its_error_down_to_the_isco():
    body = dict(a=0.7, sigma=0.5)
    exact = circular((0.05, "isco"), **body)
    assert exact.x[-1] == pytest.approx(gyroflux.isco(**body)["x"][0], rel=1e-9)
    for tolerance in (0.1, 1e-3, 1e-6):
        assert share_of_phase_error(circular((0.05, "isco"), tolerance, **body), exact) < 1
    assert circular((0.1, 0.2), 1e-4).x[-1] == pytest.approx(1 / 6, rel=1e-9)


def test_a_wide_eccentric_orbit_follows_peters(wide):
    path = gyroflux.adiabatic_inspiral(wide, mass_ratio=RATIO, p=1e5, e=0.2)
    constant = path.e ** (12 / 19) * (1 + 121 / 304 * path.e**2) ** (870 / 2299) / path.p
    assert path.p[-1] == pytest.approx(4e4, rel=1e-8) and path.ended == "edge_of_p"
    assert constant == pytest.approx(constant[0], rel=2e-4, abs=0)
    rate = -64 / 5 * RATIO * (1 - path.e**2) ** 1.5 * (1 + 7 / 8 * path.e**2) / path.p**3
    assert np.gradient(path.p, path.t)[1:-1] == pytest.approx(rate[1:-1], rel=1e-3, abs=0)
    # Periapsis advances by 3/p of a turn.
    advance = np.diff(path.phase - path.radial_phase) / np.diff(path.phase)
    assert advance == pytest.approx(6 / (path.p[1:] + path.p[:-1]), rel=1e-3)


def test_it_ends_at_the_edge_of_the_model_or_where_asked(wide):
    path = gyroflux.adiabatic_inspiral(wide, mass_ratio=RATIO, p=1e5, e=0.05)
    assert path.e[-1] == pytest.approx(0.03, rel=1e-8) and wide(p=path.p, e=path.e)
    assert path.ended == path.at(0).ended == "edge_of_e"
    early = gyroflux.adiabatic_inspiral(wide, mass_ratio=RATIO, p=1e5, e=0.05, until=9e4)
    assert early.p[-1] == pytest.approx(9e4, rel=1e-8) and early.ended == "until"
    assert early.phase == pytest.approx(path.at(early.t).phase, 1e-9, abs=1e-12 * path.phase[-1])


def test_a_circle_says_why_it_ended():
    short, whole = (gyroflux.interpolate_flux(x=(0.1, high), tolerance=1e-2)
                    for high in (0.15, "isco"))
    for model, until, reason, x in [
        (short, None, "edge_of_x", 0.15), (short, 0.2, "edge_of_x", 0.15),
        (whole, None, "isco", 1 / 6), (whole, 0.12, "until", 0.12),
    ]:
        path = gyroflux.adiabatic_inspiral(model, mass_ratio=RATIO, x=0.1, until=until)
        assert path.ended == reason and path.x[-1] == pytest.approx(x, rel=1e-9)


def assert_orderly(path):
    assert path.t[0] == path.phase[0] == 0 and (np.diff(path.t) > 0).all()
    assert (np.diff(path.x) > 0).all() and np.isfinite([path.phase, path.phase_error]).all()
    assert path.at(path.t).x == pytest.approx(path.x, rel=1e-12)


def test_the_end_of_a_wide_inspiral_is_that_of_a_short_one():
    model = gyroflux.interpolate_flux(a=0.5, x=(1e-4, "isco"), tolerance=1e-8)
    short = gyroflux.adiabatic_inspiral(model, mass_ratio=1e-5, x=0.1)
    with pytest.warns(RuntimeWarning, match="beyond x = 0.2.* rounding of t"):
        widest = gyroflux.adiabatic_inspiral(model, mass_ratio=1e-5, x=1e-4)
    for path in (widest, gyroflux.adiabatic_inspiral(model, mass_ratio=1e-5, x=1e-3)):
        assert_orderly(path)
        late = path.x > 0.1
        same = short.at(short.t[-1] - (path.t[-1] - path.t[late]))
        assert path.x[late] == pytest.approx(same.x, rel=1e-8) and path.ended == "isco"
    assert widest.t[-1] == pytest.approx(5 / 256 / 1e-5 / 1e-4**4, rel=1e-3)


def test_every_start_in_a_wide_range_is_followed_to_an_edge():
    model = gyroflux.interpolate_flux(p=(10, 1000), e=(0.2, 0.3), tolerance=0.1)
    chance = np.random.default_rng(6)
    starts = [(900, 0.25), (1000, 0.3), (10.5, 0.3),
              *zip(10 ** chance.uniform(1, 3, 6), chance.uniform(0.2, 0.3, 6))]
    paths = [gyroflux.adiabatic_inspiral(model, mass_ratio=RATIO, p=p, e=e) for p, e in starts]
    for path in paths:
        assert_orderly(path)
        last, edge = {"edge_of_e": (path.e[-1], 0.2), "edge_of_p": (path.p[-1], 10)}[path.ended]
        assert last == pytest.approx(edge, rel=1e-11) and model(p=path.p, e=path.e)
    assert {path.ended for path in paths} == {"edge_of_e", "edge_of_p"}
    peters = 900 * 0.8 ** (12 / 19) * ((304 + 121 * 0.2**2) / (304 + 121 * 0.25**2)) ** (870 / 2299)
    assert paths[0].p[-1] == pytest.approx(peters, rel=1e-3)


def test_without_eccentricity_the_two_models_agree():
    """dp/dt comes from the torque and the orbit's actions, and dx/dt from the energy."""
    body = dict(a=0.5, sigma=0.5)
    model = gyroflux.interpolate_flux(p=(9, 12), e=(0, 0.02), **body, tolerance=1e-4)
    path = gyroflux.adiabatic_inspiral(model, mass_ratio=RATIO, p=12, e=0)
    assert path.e.max() < 1e-12
    assert share_of_phase_error(path, circular((path.x[0], path.x[-1]), **body)) < 1


def test_bad_input(wide):
    circles = gyroflux.interpolate_flux(x=(0.1, 0.2), tolerance=1e-2)
    for model, given, text in [
        (circles, dict(x=0.18), "ends at 0.1666"), (circles, dict(x=0.05), "outside"),
        (circles, dict(x=[0.11, 0.12]), "one finite"), (circles, dict(x=0.12, until=0.11), "ends"),
        (circles, dict(x=0.12, mass_ratio=np.nan), "finite"), (wide, dict(x=0.1), "give p and e"),
        (circles, dict(x=0.12, mass_ratio=1e-308), "overflows"),
        (wide, dict(p=5e4, e=0.03), "end where it starts"), (None, dict(x=0.1), "interpolate_flux"),
    ]:
        with pytest.raises(gyroflux.InputError, match=text):
            gyroflux.adiabatic_inspiral(model, **{"mass_ratio": RATIO, **given})
    path = gyroflux.adiabatic_inspiral(circles, mass_ratio=RATIO, x=0.1)
    for t in (-1, 1.0001 * path.t[-1], np.nan):
        with pytest.raises(gyroflux.InputError, match="t must be from 0"):
            path.at(t)
