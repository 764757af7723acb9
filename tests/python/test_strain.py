"""h+ and hx, against the quadrupole formula, the time domain and symmetries."""

import pickle

import numpy as np
import pytest
from interpolants import distance, strain_of

import gyroflux

# G M_sun / c^3 in seconds, G M_sun / c^2 in metres, and a megaparsec in metres.
SECONDS, METRES, MEGAPARSEC = 4.925490947641e-6, 1476.62503805, 3.085677581491e22
# A hole with M = 1 s.
PLAIN = dict(mass=1 / SECONDS, distance=1)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def frame_of(theta, phi):
    """The unit vectors along r, theta and phi."""
    return np.array([[np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)],
                     [np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi), -np.sin(theta)],
                     [-np.sin(phi), np.cos(phi), 0]])


def tilting(cosine):
    """Turns an orbit on the equator into the one that heads north from the x axis."""
    sine = np.sqrt(1 - cosine**2)
    return np.array([[1, 0, 0], [0, cosine, -sine], [0, sine, cosine]])


def quadrupole_strain(t, p, e, cosine, theta, phi):
    """r (h+ - i hx) / mu of Kepler's ellipse, from h_ij = 4 mu (v_i v_j - x_i x_j / r^3) / r."""
    axis = p / (1 - e * e)
    anomaly = mean = t / axis**1.5
    for _ in range(200):
        anomaly = mean + e * np.sin(anomaly)
    r = axis * (1 - e * np.cos(anomaly))
    flatness = np.sqrt(1 - e * e)
    x = axis * np.array([np.cos(anomaly) - e, flatness * np.sin(anomaly), 0 * t])
    v = np.sqrt(axis) / r * np.array([-np.sin(anomaly), flatness * np.cos(anomaly), 0 * t])
    _, along_theta, along_phi = frame_of(theta, phi)
    x, v = ((along_theta - 1j * along_phi) @ tilting(cosine) @ own for own in (x, v))
    return 2 * (v * v - x * x / r**3)


@pytest.mark.parametrize("orbit", [dict(p=1e6, e=0.4, cos_inclination=0.6, a=0.5), dict(x=1e-6)])
def test_a_wide_orbit_obeys_the_quadrupole_formula(orbit):
    path = gyroflux.adiabatic_inspiral(**orbit, mass_ratio=1e-5, duration=2e10, tolerance=1e-3)
    chance = np.random.default_rng(0)
    for theta, phi in [(0, 0), (np.pi, 1), (np.pi / 2, 0), *chance.uniform(0, [3.1, 6.3], (4, 2))]:
        h = gyroflux.polarisations(path, mass=30, distance=0.01, theta=theta, phi=phi, dt=3e3)
        expected = 1e-5 * 30 * METRES / (0.01 * MEGAPARSEC) * quadrupole_strain(
            h.t / (30 * SECONDS), 1e6, orbit.get("e", 0), orbit.get("cos_inclination", 1),
            theta, phi)
        # The next term is of the order of the speed.
        assert distance(h, expected) < 5e-3 and h.error < 1e-4


def test_about_a_hole_without_spin_a_tilt_changes_nothing():
    given = dict(sigma=0.3, mass_ratio=1e-3, p=60, e=0.1, duration=2e4, tolerance=1e-4)
    flat, tilted = (gyroflux.adiabatic_inspiral(**given, cos_inclination=own) for own in (1, 0.3))
    assert tilted.phase == pytest.approx(flat.phase, 1e-9) and (tilted.cos_inclination == 0.3).all()
    assert tilted.p == pytest.approx(flat.p, 1e-8) and tilted.e == pytest.approx(flat.e, 1e-8)
    for theta, phi in np.random.default_rng(1).uniform(0, [3.1, 6.3], (3, 2)):
        toward, *axes = frame_of(theta, phi) @ tilting(0.3)
        angles = dict(theta=np.arccos(toward[2]), phi=np.arctan2(toward[1], toward[0]))
        turn = (axes[0] - 1j * axes[1]) @ frame_of(**angles)[1]
        seen = gyroflux.polarisations(tilted, **PLAIN, theta=theta, phi=phi, dt=50)
        same = gyroflux.polarisations(flat, **PLAIN, **angles, dt=50)
        assert distance(seen, turn**2 * strain_of(same)) < seen.error + same.error < 3e-4


def test_the_spin_changes_the_amplitudes_as_it_does_in_the_exact_solver():
    start, seen = dict(mass_ratio=1e-6, p=14, e=0.1, duration=400), dict(theta=1, dt=4, **PLAIN)
    model = gyroflux.interpolate_flux(a=0.5, sigma=0.02, p=(13.9, 14), e=(0.09, 0.1), tolerance=0.1)
    exact, linear, spinless = (gyroflux.polarisations(path, **seen, tolerance=1e-5) for path in (
        gyroflux.adiabatic_inspiral(model, **start),
        *(gyroflux.adiabatic_inspiral(a=0.5, sigma=own, **start, tolerance=0.1)
          for own in (0.02, 0))))
    assert distance(exact, linear) < 0.01 * distance(exact, spinless)


def part_of_m(path, m, **seen):
    """The terms exp(+-i m phi) of the strain."""
    phis = np.arange(32) * np.pi / 16
    return sum(strain_of(gyroflux.polarisations(path, phi=phi, **seen)) * np.cos(m * phi)
               for phi in phis) / 16


def test_a_short_stretch_is_the_waveform_of_a_free_body():
    orbit, seen = dict(a=0.6, p=9, e=0.1, cos_inclination=0.8), dict(theta=1, dt=1.7, **PLAIN)
    rows = gyroflux.waveform(path="free", **orbit, m=1, duration=100, by="time")
    free = gyroflux.polarisations(rows, mass_ratio=1e-9, **seen, duration=100)
    path = gyroflux.adiabatic_inspiral(**orbit, mass_ratio=1e-9, duration=100, tolerance=0.1)
    assert distance(free, part_of_m(path, 1, **seen)) < 1e-4


@pytest.fixture(scope="module")
def merger(tmp_path_factory):
    folder = tmp_path_factory.mktemp("merger")
    gyroflux.run({"orbits": {"path": "inspiral", "r": 7, "sigma": 0.3, "mass_ratio": 0.04},
                  "modes": {"m": 2}, "solver": {"tolerance": 1e-3},
                  "output": {"directory": folder}})
    return gyroflux.Run(folder)


def test_a_circular_inspiral_is_that_of_the_time_domain(merger):
    seen = dict(theta=0.7, dt=2, duration=40, **PLAIN)
    path = gyroflux.adiabatic_inspiral(sigma=0.3, mass_ratio=0.04, x=merger.rows()["x"][0])
    assert distance(gyroflux.polarisations(merger, **seen), part_of_m(path, 2, **seen)) < 0.04


def test_a_waveform_is_resampled_within_its_error(merger):
    seen = dict(theta=2, phi=1, dt=0.7, start=10, duration=420, **PLAIN)
    stored = gyroflux.polarisations(merger, **seen)
    assert stored.t[0] == 10 and len(stored.t) == 600 and 0 < stored.error < 0.03
    for spacing in (0.5, 3):
        rows = merger.rows("time", sample_every=spacing)
        h = gyroflux.polarisations(rows, **seen)
        assert distance(h, stored) < (1e-6 if spacing < 1 else h.error - stored.error / 2)
    waves = merger.multipoles()
    for source, given, text in [
        (merger.rows("time", sample_every=17), {}, "too far apart"), (merger.rows(), {}, "time"),
        (waves + waves, {}, "several paths"), (merger.multipoles(m=2), {}, "lacks its partner"),
        (merger, dict(mass_ratio=0.01), "has 0.04"), (merger, dict(dt=12), "would alias"),
        (merger, dict(duration=1e4), "lasts from 0"), ("a name", {}, "the source must be"),
        (rows[abs(rows["u"] - 99) > 2], {}, "evenly spaced"),
    ]:
        with pytest.raises(gyroflux.InputError, match=text):
            gyroflux.polarisations(source, **{**seen, **given})


@pytest.fixture(scope="module")
def chirp():
    """Its modes with m = 2 and n = -3 pass through zero frequency on the way."""
    return dict(a=0.3, sigma=0.01, mass_ratio=1e-2, p=12, e=0.15, until=7)


@pytest.fixture(scope="module")
def best(chirp):
    return gyroflux.adiabatic_inspiral(**chirp, tolerance=1e-8)


def test_the_strain_is_within_its_errors(chirp, best):
    chance = np.random.default_rng(2)
    seen = [dict(theta=theta, phi=phi, dt=1, **PLAIN)
            for theta, phi in chance.uniform(0, 3, (2, 2))]
    rough = [gyroflux.adiabatic_inspiral(**chirp, tolerance=own) for own in (1e-2, 1e-5)]
    duration = 0.99 * best.t[-1]
    found = [[gyroflux.polarisations(path, **own, duration=duration, tolerance=tolerance)
              for path, tolerance in [(rough[0], 1e-3), (rough[1], 0.1), (rough[1], 1e-3),
                                      (best, 1e-5)]] for own in seen]
    for *signals, exact in found:
        for h, tolerance in zip(signals, (1e-3, 0.1, 1e-3)):
            assert distance(h, exact) < h.error and h.error_amplitudes < tolerance
        assert signals[1].modes < signals[2].modes < exact.modes
        assert distance(signals[0], exact) > signals[0].error_amplitudes


def test_the_step_that_is_offered_does_not_alias(best):
    seen = dict(theta=1.2, tolerance=1e-3, duration=0.9 * best.t[-1], **PLAIN)
    with pytest.raises(gyroflux.InputError, match=r"dt = 30 s would alias.* Give dt") as raised:
        gyroflux.polarisations(best, dt=30, **seen)
    dt = float(str(raised.value).split()[-4])
    gyroflux.polarisations(best, dt=dt, **seen)
    with pytest.raises(gyroflux.InputError, match="would alias"):
        gyroflux.polarisations(best, dt=1.03 * dt, **seen)
    fine = strain_of(gyroflux.polarisations(best, dt=dt / 4, **seen))
    spectrum = np.fft.fft(fine * np.kaiser(len(fine), 10))
    cycles = abs(np.fft.fftfreq(len(fine), dt / 4)) * dt
    above = [abs(np.fft.ifft(spectrum * (cycles > own))).max() / abs(fine).max()
             for own in (0.5, 0.25)]
    assert above[0] < 1e-3 < above[1]


def test_any_stretch_thread_and_instruction_set_give_the_same_samples(best, monkeypatch):
    seen = dict(theta=1.2, dt=2, tolerance=1e-3, **PLAIN)
    whole = gyroflux.polarisations(best, **seen)
    assert whole.t[0] == 0 and best.t[-1] - 2 < whole.t[-1] <= best.t[-1]
    for first, count in [(0, 1), (len(whole.t) - 40, 37)]:
        part = gyroflux.polarisations(best, **seen, start=2 * first, duration=2 * count)
        assert distance(part, strain_of(whole)[first:first + count]) < 1e-9
    monkeypatch.setattr(gyroflux.amplitudes, "spectra_of", lambda *_: pytest.fail("computed"))
    copy = pickle.loads(pickle.dumps(best))
    assert distance(whole, gyroflux.polarisations(copy, **seen, threads=2)) == 0
    monkeypatch.setenv("GYROFLUX_INSTRUCTIONS", "baseline")
    assert distance(whole, gyroflux.polarisations(best, **seen)) < 1e-10


def test_a_signal_runs_on_through_t_0_and_through_the_pole():
    start = dict(a=0.9, sigma=0.01, mass_ratio=0.1, p=60, e=0.02, cos_inclination=0, duration=2e3,
                 tolerance=1e-3)
    before, after = (gyroflux.polarisations(gyroflux.adiabatic_inspiral(**start, backward=own),
                                            theta=1, phi=2, dt=20, duration=2e3, **PLAIN,
                                            tolerance=1e-3)
                     for own in (True, False))
    assert before.t[-1] == after.t[0] == 0 and len(before.t) == 100
    joined = np.r_[strain_of(before), strain_of(after)[1:]]
    assert abs(np.diff(joined, 5)).max() < 1e-3 * abs(joined).max()


def test_the_signal_of_a_circle_reaches_the_isco():
    path = gyroflux.adiabatic_inspiral(a=0.5, mass_ratio=1e-2, x=0.14, tolerance=1e-9)
    h = gyroflux.polarisations(path, theta=0, dt=path.t[-1] / 2e4, **PLAIN)
    assert h.t[-1] == pytest.approx(path.t[-1], 1e-12) and h.error < 1e-4
    # From the pole only m = 2 is seen.
    end = path.at(h.t[[-3, -2, -1]] * (1 - 1e-15))
    for x, phase, found in zip(end.x, end.phase, strain_of(h)[-3:]):
        rows = gyroflux.flux(a=0.5, x=x, m=2, method="frequency", by="lm")
        amplitude = (rows["h_re"] + 1j * rows["h_im"]) @ np.sqrt((2 * rows["l"] + 1) / 4 / np.pi)
        expected = 1e-2 * METRES / SECONDS / MEGAPARSEC * amplitude * np.exp(-2j * phase)
        assert abs(found / expected - 1) < h.error


def test_mismatch():
    path = gyroflux.adiabatic_inspiral(mass_ratio=1e-8, x=0.05, duration=1e5)
    seen = dict(theta=0, dt=10, **PLAIN)
    h, turned = (gyroflux.polarisations(path, phi=phi, **seen) for phi in (0, 0.1))
    assert gyroflux.mismatch(h, h) == 0
    for noise in (None, lambda f: np.where(f > 1e-3, f**-4, np.inf)):
        assert gyroflux.mismatch(h, turned, noise) == pytest.approx(1 - np.cos(0.2), 1e-6)
    with pytest.raises(gyroflux.InputError, match="same times"):
        gyroflux.mismatch(h, gyroflux.polarisations(path, **seen, duration=100))
    with pytest.raises(gyroflux.InputError, match="noise must be positive"):
        gyroflux.mismatch(h, turned, lambda f: 0 * f)


@pytest.mark.parametrize("given, text", [
    (dict(mass=0), "positive"), (dict(distance=np.inf), "finite"), (dict(theta=4), "0 to pi"),
    (dict(dt=-1), "positive"), (dict(duration=1e9), "lasts from 0"), (dict(start=-1), "lasts"),
    (dict(tolerance=1e-9), "from 1e-06"), (dict(dt=1e-9), "samples"), (dict(phi=[0, 1]), "one"),
    (dict(mass_ratio=0.1), "has 0.01"),
])
def test_bad_input(best, given, text):
    with pytest.raises(gyroflux.InputError, match=text):
        gyroflux.polarisations(best, **{**PLAIN, "theta": 1, "dt": 1, **given})
