"""gyroflux with the real sxs, LALSuite, PyCBC and FastEMRIWaveforms. run.sh installs them."""

import lal
import lalsimulation
import numpy as np
import pytest
import sxs
from few.trajectory.inspiral import EMRIInspiral
from few.utils.constants import MTSUN_SI, YRSID_SI
from few.utils.geodesic import get_fundamental_frequencies
from pycbc.filter import match, overlap
from pycbc.psd import aLIGOZeroDetHighPower

import gyroflux
from gyroflux.harmonics import spin_harmonics


def test_sxs_loads_the_nrar_file_and_sees_the_same_strain(tmp_path):
    rows = gyroflux.waveform(path="inspiral", r=6.2, mass_ratio=0.05, m=[1, 2], tolerance=1e-3,
                             by="time", nrar=tmp_path)
    [file] = tmp_path.glob("rhOverM_*.h5")
    modes = sxs.waveforms.nrar.load(str(file), extrapolation_order=2)
    ours = gyroflux.polarisations(rows, mass=1 / lal.MTSUN_SI, distance=lal.C_SI / lal.PC_SI / 1e6,
                                  theta=0.8, phi=2, dt=1)
    theirs = 0.05 * np.asarray(modes.interpolate(ours.t).evaluate(0.8, 2.0))
    assert abs(ours.plus - 1j * ours.cross - theirs).max() < 1e-6 * abs(theirs).max()


def test_the_harmonics_are_those_of_lalsuite():
    l, m = np.array([(l, m) for l in range(2, 9) for m in range(-l, l + 1)]).T  # noqa: E741
    for theta, phi in [(0, 0), (np.pi, 1), *np.random.default_rng(0).uniform(0, [3, 6], (5, 2))]:
        theirs = [lal.SpinWeightedSphericalHarmonic(theta, phi, -2, *map(int, own))
                  for own in zip(l, m)]
        assert spin_harmonics(l, m, theta, phi) == pytest.approx(theirs, abs=1e-13)


@pytest.mark.parametrize("theta, phi", [(0.7, 0.4), (2.3, 5), (np.pi / 2, 1)])
def test_the_signs_and_units_are_those_of_lalsuite(theta, phi):
    """Its heavier body starts on the x axis, and its observer is at the azimuth pi/2 - phiRef. The
    line of nodes lies along the direction in which phi grows."""
    x, mass, ratio = 0.02, 100, 2e-3
    dt, frequency = 20 * mass * lal.MTSUN_SI, x**1.5 / np.pi / (mass * lal.MTSUN_SI)
    ours = gyroflux.polarisations(
        gyroflux.adiabatic_inspiral(mass_ratio=ratio, x=x, duration=1e4), mass=mass, distance=40,
        theta=theta, phi=phi, dt=dt, duration=100 * dt, tolerance=1e-3)
    plus, cross = (own.data.data[:100] for own in lalsimulation.SimInspiralChooseTDWaveform(
        mass * lal.MSUN_SI, ratio * mass * lal.MSUN_SI, *[0] * 6, 40e6 * lal.PC_SI, theta,
        1.5 * np.pi - phi, np.pi / 2, 0, 0, dt, frequency, frequency, None, lalsimulation.TaylorT4))
    gap = np.hypot(ours.plus - plus, ours.cross - cross).max() / np.hypot(plus, cross).max()
    print(f"\nLALSuite's TaylorT4 differs by {gap:.1e}")
    # The other sign of the odd m would differ by 0.2.
    assert gap < 0.03


def test_pycbc_takes_the_series_and_finds_the_same_mismatch():
    first, second = (gyroflux.polarisations(
        gyroflux.adiabatic_inspiral(sigma=sigma, mass_ratio=0.01, x=0.06), mass=30, distance=100,
        theta=0, dt=1 / 4096, duration=16) for sigma in (0, 0.01))
    (plus, cross), (other, _) = first.to_pycbc(), second.to_pycbc()
    assert np.array_equal(cross.numpy(), first.cross) and plus.sample_rate == 4096
    assert plus.sample_times.numpy() == pytest.approx(first.t, abs=1e-9)
    mismatch = gyroflux.mismatch(first, second)
    assert 1 - overlap(plus, other) == pytest.approx(mismatch, 1e-2) and mismatch > 1e-3
    noise = aLIGOZeroDetHighPower(len(plus) // 2 + 1, 1 / 16, 15)
    assert 1 - mismatch < match(plus, other, psd=noise, low_frequency_cutoff=20)[0] < 1


@pytest.mark.parametrize("a, sigma, tilt", [(0.7, 1e-4, 0.75), (-0.7, 0, 0.75), (-0.5, 0.3, 1)])
def test_an_interpolant_drives_a_trajectory_of_few(a, sigma, tilt):
    inclined = {} if tilt == 1 else dict(cos_inclination=tilt)
    model = gyroflux.interpolate_flux(
        a=a, sigma=sigma, p=(20, 24), e=(0.05, 0.15), tolerance=1e-2,
        **{name: (0.7, 0.8) for name in inclined})
    trajectory, sense = EMRIInspiral(func=gyroflux.few_ode(model)), np.sign(a)
    # Its unit is the total mass, and its mass ratio the symmetric one.
    hole, body = 1e5, 10
    ratio, unit = hole * body / (hole + body) ** 2, (hole + body) * MTSUN_SI
    ours = gyroflux.adiabatic_inspiral(model, mass_ratio=ratio, p=23.5, e=0.14, **inclined)
    t, p, e, x, *phases = trajectory(hole, body, abs(a), 23.5, 0.14, sense * tilt, T=100)
    same = ours.at(t / unit)
    assert 20 < p[-1] < 20.5
    assert np.array([p, e, sense * x]) == pytest.approx(
        np.array([same.p, same.e, same.cos_inclination]), 1e-8)
    gap = max(abs(found - wanted).max() for found, wanted in zip(
        phases, (sense * same.phase, same.polar_phase, same.radial_phase)) if wanted is not None)
    print(f"\nFastEMRIWaveforms' phases differ by {gap:.1e} of {same.phase[-1]:.1e} radians")
    assert gap < 1e-3
    if sigma == 0:
        rates = trajectory.func(np.array([22, 0.1, sense * tilt, 0, 0, 0]))
        assert rates[3:] == pytest.approx(
            get_fundamental_frequencies(abs(a), 22.0, 0.1, sense * tilt), 1e-10)
    back = trajectory(hole, body, abs(a), p[-1], e[-1], x[-1], T=t[-1] / YRSID_SI,
                      integrate_backwards=True)
    assert back[1][-1] == pytest.approx(23.5, 1e-8)
    for wrong in [(0.6, 23.5, 0.14, sense * tilt), (abs(a), 23.5, 0.14, -sense * tilt),
                  (abs(a), 23.5, 0.2, sense * tilt)]:
        with pytest.raises((gyroflux.InputError, AssertionError), match="interpolant|bounds"):
            trajectory(hole, body, *wrong)
