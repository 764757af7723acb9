"""Waveforms as arrays, and what they are measured against."""

import json
from collections import defaultdict

import numpy as np

FREE_BODY = (
    "--path", "free", "--a", 0.9, "--r", 6, "--theta", 1.2, "--velocity", "0,-0.22,0.39",
    "--spin", "0.4,-0.5,0.3",
)


def series(rows, name="psi4"):
    """{(l, m): (u, values)} from the rows by time."""
    found = defaultdict(list)
    for row in rows:
        found[row["l"], row["m"]].append((row["u"], row[name + "_re"], row[name + "_im"]))
    tables = {key: np.array(own) for key, own in found.items()}
    return {key: (table[:, 0], table[:, 1:] @ [1, 1j]) for key, table in tables.items()}


def waves(gyroflux, *flags, name="psi4", ranks=None):
    rows = gyroflux.rows("waveform", *flags, "--by", "time", ranks=ranks, timeout=None)
    return series(rows, name)


def run(gyroflux, orbits, m, tolerance, folder="out", code=0, **solver):
    content = {"orbits": orbits, "modes": {"m": m}, "solver": {"tolerance": tolerance, **solver},
               "output": {"directory": folder}}
    gyroflux.write("a.yaml", json.dumps(content))
    return gyroflux.rows("run", "a.yaml", timeout=None, code=code)


def distance(first, second):
    """Over the multipoles and times that both have, relative to the peak of the second."""
    gaps = []
    for key in first.keys() & second.keys():
        _, i, j = np.intersect1d(first[key][0], second[key][0], return_indices=True)
        assert len(i) > 10
        gaps.append(abs(first[key][1][i] - second[key][1][j]).max())
    return max(gaps) / max(abs(values).max() for _, values in second.values())


def spheroidal(m, q, count=30):
    """Column i holds the spherical multipoles of the i-th spheroidal harmonic with a omega = q."""
    ell = np.arange(max(2, m), max(2, m) + count + 2.0)
    coupling = np.sqrt((ell**2 - m**2) * (ell**2 - 4) / (ell**2 * (4 * ell**2 - 1)))[1:]
    cosine = np.diag(2 * m / (ell * (ell + 1))) + np.diag(coupling, 1) + np.diag(coupling, -1)
    matrix = np.diag((ell + 2) * (ell - 1)) - q**2 * cosine @ cosine - 4 * q * cosine
    vectors = np.linalg.eigh(matrix)[1]
    return vectors * np.sign(np.diag(vectors))


def sum_of_modes(modes, a, m, u):
    """psi4 of +m from the frequency domain's rows by mode."""
    total = 0
    for row in modes:
        omega = row["mode_frequency"]
        shares = spheroidal(m, a * omega)[:, row["l"] - max(2, m)]
        amplitude = complex(row["amplitude_infinity_re"], row["amplitude_infinity_im"])
        total = total + np.outer(shares, amplitude * np.exp(-1j * omega * u))
    return {(max(2, m) + i, m): (u, values) for i, values in enumerate(total)}


def ringing(u, psi4, begin, end, terms=4):
    """The complex frequency of the strongest damped wave at the end, by the matrix pencil."""
    tail = psi4[(u >= begin) & (u <= end)]
    hankel = np.array([tail[i:i + len(tail) // 2] for i in range(len(tail) // 2)])
    basis = np.linalg.svd(hankel)[0][:, :terms]
    factors = np.linalg.eigvals(np.linalg.pinv(basis[:-1]) @ basis[1:])
    powers = factors ** np.arange(len(tail))[:, None]
    sizes = abs(np.linalg.lstsq(powers, tail, rcond=None)[0] * powers[-1])
    return 1j * np.log(factors[sizes.argmax()]) / (u[1] - u[0])


def tilted(vector, angle):
    """Turned about the radial direction, as text."""
    along, south, east = vector
    cosine, sine = np.cos(angle), np.sin(angle)
    return f"{along!r},{cosine * south - sine * east!r},{sine * south + cosine * east!r}"


def energy_by_l(rows):
    energies = defaultdict(float)
    for row in rows:
        energies[row["l"]] += row["energy_infinity"]
    return energies


def losses_on_a_parabola(gyroflux, *orbit):
    """E and J to infinity in one radial period, from the frequency domain, as e goes to 1.

    Each comes with the relative doubt of that limit.
    """
    rows = gyroflux.rows("flux", *orbit, "--e", "0.5,0.6,0.7,0.8,0.85,0.9", "--method", "frequency",
                         "--tolerance", 1e-7, "--by", "orbit")
    e, period = np.array([(row["e"], 2 * np.pi / row["omega_r"]) for row in rows]).T
    fits = [[np.polyval(np.polyfit(e**2, period * [row[name] for row in rows], degree), 1)
             for degree in (4, 5)] for name in ("flux_infinity", "angular_momentum_flux_infinity")]
    return [(fine, abs(rough / fine - 1)) for rough, fine in fits]


def free_flight(energy):
    """h_22 of a body that moves along the x axis: the zero-frequency limit of Smarr (1977).

    At the angle t from its way, h = 2 E v^2 sin^2 t / (1 - v cos t), which has only m = 0 about
    that axis. Turning l = 2 by a right angle leaves sqrt(3/8) of it in m = 2.
    """
    speed = np.sqrt(1 - 1 / energy**2)
    cosine, weights = np.polynomial.legendre.leggauss(100)
    harmonic = np.sqrt(15 / (32 * np.pi)) * (1 - cosine**2)
    strain = 2 * energy * speed**2 * (1 - cosine**2) / (1 - speed * cosine)
    return np.sqrt(3 / 8) * 2 * np.pi * weights @ (harmonic * strain)


def limit_of_tail(age, values):
    """Far from a merger the strain comes to rest as 1 / age."""
    powers = np.column_stack([np.ones_like(age), 1 / age, 1 / age**2])
    return np.linalg.lstsq(powers, values, rcond=None)[0][0]
