"""Measures eccentric orbits of the time domain against the frequency domain."""

import random

import h5py
import numpy as np

# Each rate and its error.
RATES = {
    "flux_infinity": "error",
    "flux_horizon": "error_horizon",
    "angular_momentum_flux_infinity": "error_angular_momentum_infinity",
    "angular_momentum_flux_horizon": "error_angular_momentum_horizon",
}


def random_orbits(seed, count, largest_e):
    draw = random.Random(seed)
    return [
        (
            "--a", round(draw.uniform(-0.9, 0.9), 3), "--sigma", round(draw.uniform(-1, 1), 3),
            "--above-separatrix", round(10 ** draw.uniform(-0.5, 0.9), 3),
            "--e", round(largest_e * (n + 1) / count, 3), "--m", draw.choice([0, 1, 2, 2, 3, 4]),
        )
        for n in range(count)
    ]


def shares_of_errors(gyroflux, orbit, tolerance):
    """The time domain's row, and the true error of each rate over the stated one."""
    [truth] = gyroflux.rows("flux", *orbit, "--method", "frequency", "--tolerance", 1e-9, code=None)
    [row] = gyroflux.rows("flux", *orbit, "--tolerance", tolerance, code=None, timeout=None)
    if truth["status"] == "no_orbit":
        return row, {}
    assert truth["error"] < 1e-8, truth
    gaps = {name: abs(row[name] - truth[name]) for name in RATES}
    return row, {
        name: gaps[name] / abs(row[name] * row[error]) if gaps[name] else 0
        for name, error in RATES.items()
    }


def noise_above(waveform, frequency):
    """The part of the settled psi4 above that frequency, relative to the whole, in amplitude."""
    with h5py.File(waveform) as file:
        u, psi4 = file["u"][:], file["psi4"][:]
    late = u > 0.6 * u[-1]
    window = np.sin(np.linspace(0, np.pi, late.sum()))[:, None] ** 8
    power = (abs(np.fft.fft(psi4[late] * window, axis=0)) ** 2).sum(axis=1)
    omega = 2 * np.pi * np.fft.fftfreq(late.sum(), u[1] - u[0])
    assert omega.max() > 2 * frequency
    return np.sqrt(power[abs(omega) > frequency].sum() / power.sum())
