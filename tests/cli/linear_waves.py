"""The modes of an inclined orbit, linear in sigma, beside the exact waveform of the same body."""

import math

import numpy as np
from waveforms import distance, sum_of_modes, waves


def displaced_start(geodesic, sigma):
    """The flags of a free body at the start of the displaced geodesic (arXiv:2411.16855)."""
    a, energy, momentum, carter = (
        geodesic[name] for name in ("a", "energy", "angular_momentum", "carter_constant"))
    r = geodesic["p"] / (1 + geodesic["e"])
    x = momentum - a * energy
    q = math.sqrt(carter + x * x)
    delta, radial = r * r - 2 * r + a * a, r * r * energy - a * x
    pull = 2 * r * energy * radial - (r - 1) * (q * q + r * r) - r * delta
    lever = sigma / (q * r * r)
    u = np.array([
        (r * r + a * a) * radial / delta + a * x - 1.5 * sigma * r * r / q
        - lever * (r * (r * r + a * a) * pull / delta - a * a * carter),
        -math.sqrt(carter) * (1 - lever * a * x),
        a * radial / delta + x - lever * a * (r * pull / delta - carter)])
    r -= lever * r * radial

    # In the frame of zero angular momentum, along t, theta and phi.
    ring = r * r + a * a + 2 * a * a / r
    frame = np.array([[math.sqrt((r * r - 2 * r + a * a) / ring), 0, 0], [0, r, 0],
                      [-2 * a / r / math.sqrt(ring), 0, math.sqrt(ring)]])
    u, carters_observer = frame @ u, frame @ [r * r + a * a, 0, a]
    spin = np.cross(carters_observer, u) * [-1, 1, 1]
    u /= math.sqrt(u[0]**2 - u[1:] @ u[1:])
    at_rest = spin[1:] - spin[0] * u[1:] / (1 + u[0])
    at_rest *= -sigma * np.sign(at_rest[0]) / np.linalg.norm(at_rest)
    return ("--path", "free", "--a", a, "--r", repr(r),
            "--velocity", ",".join(map(repr, [0.0, *(u[1:] / u[0]).tolist()])),
            "--spin", ",".join(map(repr, [0.0, *at_rest.tolist()])))


def gaps_to_exact_waves(gyroflux, sigma, duration, tolerance, p, e):
    """Those of psi4 and of its part odd in sigma, each over its own peak. Both go as sigma^2."""
    shape = ("--a", 0.9, "--p", p, "--e", e, "--cos-inclination", 0.6)
    [geodesic] = gyroflux.rows("orbit", *shape)
    modes = gyroflux.rows("flux", "--method", "frequency", *shape, "--m", 2, "--by", "mode",
                          "--spin-derivative", "--held-fixed", "geodesic")
    exact, linear = [], []
    for own in (sigma, -sigma):
        exact.append(waves(gyroflux, *displaced_start(geodesic, own), "--m", 2,
                           "--duration", duration, "--tolerance", tolerance))
        shifted = [{"l": row["l"], **{
            name + part: row[name + part] + own * row[f"d{name}_dsigma{part}"]
            for name, part in (("mode_frequency", ""), ("amplitude_infinity", "_re"),
                               ("amplitude_infinity", "_im"))}} for row in modes]
        linear.append(sum_of_modes(shifted, 0.9, 2, exact[-1][2, 2][0]))

    def odd_part(along, against):
        return {key: (along[key][0], along[key][1] - against[key][1])
                for key in along.keys() & against.keys()}

    return max(map(distance, exact, linear)), distance(odd_part(*exact), odd_part(*linear))
