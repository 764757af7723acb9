"""Orbits to many digits, from the equations of doc/physics.md and the radial potentials.

A printed row gives only the start of Newton's method. Requests and rows hold Decimal numbers.
"""

import math
from decimal import Decimal, getcontext

import numpy as np

getcontext().prec = 120
STEP = Decimal("1e-25")
PI = Decimal("3.141592653589793238462643383279502884197")


def slope(function, at):
    return (function(at * (1 + STEP)) - function(at * (1 - STEP))) / (2 * at * STEP)


def root(equations, guess):
    """The residuals are exact, so corrections in double precision still gain 10 digits each."""
    point = list(guess)
    for _ in range(30):
        values = np.array(equations(*point))
        units = [abs(each) or 1 for each in point]
        moved = [[*point[:i], point[i] + unit * STEP, *point[i + 1:]]
                 for i, unit in enumerate(units)]
        matrix = np.array([(equations(*each) - values) / STEP for each in moved]).T
        sizes = abs(matrix).max(axis=1)
        step = np.linalg.solve((matrix.T / sizes).T.astype(float), (values / sizes).astype(float))
        point = [each - Decimal(part) * unit for each, part, unit in zip(point, step, units)]
        if abs(step).max() < 1e-50:
            return point
    raise ArithmeticError("Newton's method has not converged")


def off_locator(request, r, omega):
    return r - request["r"] if "r" in request else omega**2 - request["x"] ** 3


def circle_columns(r, omega, energy, momentum, **others):
    return {"r": r, "omega": omega, "x": (omega**2) ** (Decimal(1) / 3), "energy": energy,
            "binding_energy": energy - 1, "angular_momentum": momentum, **others}


class CarterFrame:
    """A vector is its components along e_0 and e_3."""

    def __init__(self, a, r):
        self.a, self.r, self.root = a, r, (r * r - 2 * r + a * a).sqrt()

    def of(self, t, phi):
        a, r = self.a, self.r
        return self.root * (t - a * phi) / r, ((r * r + a * a) * phi - a * t) / r

    def t_and_phi(self, w):
        a, r = self.a, self.r
        return (((r * r + a * a) * w[0] / self.root + a * w[1]) / r,
                (a * w[0] / self.root + w[1]) / r)

    def turn(self, v, w):
        a, r = self.a, self.r
        return ((r - a * a) / self.root * v[0] * w[0] - a * (v[0] * w[1] + v[1] * w[0])
                - self.root * v[1] * w[1]) / r**2


def unit(spatial):
    return (1 + spatial**2).sqrt(), spatial


def dot(v, w):
    return v[1] * w[1] - v[0] * w[0]


def momentum_and_observer(request, frame, v, free):
    """p and V under the spin condition, which leaves one number free."""
    dynamics, a, r = request["dynamics"], request["a"], frame.r
    if dynamics == "P":
        return (v[0] + free * v[1], v[1] + free * v[0]), v
    w = unit(free)
    if dynamics == "OKS":
        return v, w
    if dynamics == "NW":
        n = frame.of(1, 2 * a / (r**3 + a * a * (r + 2)))
        n = [each / (-dot(n, n)).sqrt() for each in n]
        return w, [(w[i] + n[i]) / (1 - dot(w, n)) for i in (0, 1)]
    mass = (1 - request["quadrupole"] * request["sigma"] ** 2 / r**3 * (1 + 3 * free**2)).sqrt()
    return (mass * w[0], mass * w[1]), w


def spinning_circle(request, row):
    a, sigma = request["a"], request["sigma"]

    def state(r, speed, free):
        frame, v = CarterFrame(a, r), unit(speed)
        p, V = momentum_and_observer(request, frame, v, free)
        lapse = frame.root / r
        tidal = 3 * dot(p, v) / dot(p, p) * request["quadrupole"] * sigma**2 / r**3
        force = (frame.turn(v, p) - sigma * (2 * v[0] * V[1] + v[1] * V[0]) / r**3
                 + tidal / (2 * r) * (lapse * (1 + 3 * V[1] ** 2) - 2 * a * V[0] * V[1] / r))
        torque = sigma * frame.turn(v, V) - p[0] * v[1] + p[1] * v[0] - tidal * V[0] * V[1]
        (vt, vphi), (pt, pphi) = frame.t_and_phi(v), frame.t_and_phi(p)
        return [force, torque, off_locator(request, r, vphi / vt)], (
            r, vphi / vt, lapse * p[0] + a * p[1] / r + sigma * V[1] / r**2,
            a * lapse * p[0] + (r * r + a * a) * p[1] / r
            + sigma * (lapse * V[0] + a * (r + 1) * V[1] / r**2), vt, pt, pphi)

    frame = CarterFrame(a, row["r"])
    v, p = frame.of(row["vt"], row["vt"] * row["omega"]), frame.of(row["pt"], row["pphi"])
    free = p[1]
    if request["dynamics"] == "P":
        free = -sigma * frame.turn(v, v)
    elif request["dynamics"] == "OKS":
        speed = -frame.turn(v, (1, 0)) / frame.turn(v, (0, 1))
        free = speed / (1 - speed**2).sqrt()
    *found, vt, pt, pphi = state(*root(lambda *at: state(*at)[0], [row["r"], v[1], free]))[1]
    return circle_columns(*found, vt=vt, pt=pt, pphi=pphi)


def hamiltonian_circle(request, row):
    a, sigma = request["a"], request["sigma"]

    def girth(R):
        return (R * R + a * a + 2 * a * a / R).sqrt()

    def lapse(R):
        return CarterFrame(a, R).root / girth(R)

    def drag(R):
        return 2 * a / (R * girth(R) ** 2)

    def energy(R, P):
        k, c, alpha, proper = P / girth(R), girth(R), lapse(R), CarterFrame(a, R).root / R
        Q = (1 + k * k).sqrt()
        return drag(R) * P + alpha * Q + sigma * (
            drag(R) + proper * slope(lapse, R) * k / (1 + Q)
            + (1 - proper * slope(girth, R)) * alpha * k / (c * Q)
            + c * proper * slope(drag, R) * (1 - 1 / (2 * Q)))

    def linear_x(r, offset):
        kepler = 1 / (r * r.sqrt() + a)
        return (kepler**2) ** (Decimal(1) / 3) * (1 - sigma * kepler * (1 - a / r.sqrt() - offset))

    def equations(r, R, P):
        k = (R * R - 2 * a * R.sqrt() + a * a) / (R**3 - 3 * R * R + 2 * a * R * R.sqrt()).sqrt()
        k /= girth(R)
        offset = k * CarterFrame(a, R).root / R.sqrt() / (1 + (1 + k * k).sqrt())
        return [slope(lambda at: energy(at, P), R), linear_x(r, 0) - linear_x(R, offset),
                off_locator(request, r, slope(lambda at: energy(R, at), P))]

    r, R, P = root(equations, [row["r"], row["eob_radius"], row["eob_pphi"]])
    omega = slope(lambda at: energy(R, at), P)
    v = CarterFrame(a, r).of(1, omega)
    vt = 1 / (-dot(v, v)).sqrt()
    return circle_columns(r, omega, energy(R, P), P + sigma, vt=vt, pt=vt, pphi=vt * omega,
                          eob_radius=R, eob_pphi=P)


def circle(request, row):
    return (hamiltonian_circle if request["dynamics"] == "Ham" else spinning_circle)(request, row)


def isco(request, row):
    """One step of Newton's method on dE/dr squares the error of the printed radius."""
    r, h = row["r"], row["r"] * Decimal("1e-15")
    low, middle, high = (circle({**request, "r": r + n * h}, row)["energy"] for n in (-1, 0, 1))
    return circle({**request, "r": r - h * (high - low) / (2 * (high - 2 * middle + low))}, row)


def energetics(request, row, mirrored_row):
    own = circle(request, row)["energy"]
    mirrored = circle({**request, "sigma": -request["sigma"]}, mirrored_row)["energy"]
    a, omega = request["a"], request["x"] * request["x"].sqrt()
    v = (omega / (1 - a * omega)) ** (Decimal(1) / 3)
    geodesic = (1 - 2 * v * v + a * v**3) / (1 - 3 * v * v + 2 * a * v**3).sqrt()
    return {"spin_fraction": 1 - (own - 1) / (geodesic - 1),
            "spin_orbit": (own - mirrored) / (2 * request["sigma"])}


def libration(rates, lowest, highest, count):
    """The half period in Mino time and the mean rates, by the midpoint rule in an anomaly.

    `rates` gives the square of the coordinate's velocity, and then the rates to be averaged.
    """
    total = 0
    for i in range(count):
        # Rounded nodes move a mean by 1e-16 of its range, unless they are polished.
        cosine = Decimal(math.cos(math.pi * (i + 0.5) / count))
        cosine -= chebyshev_step(cosine, count)
        square, *others = rates((highest + lowest + (highest - lowest) * cosine) / 2)
        total += np.array([1, *others]) * ((1 - cosine**2) / square).sqrt()
    return total[0] * (highest - lowest) / 2 * PI / count, *(total[1:] / total[0])


def chebyshev_step(cosine, count):
    """Newton's step toward a zero of T_count, for a count that is a power of two."""
    value, derivative = cosine, 1
    for _ in range(count.bit_length() - 1):
        value, derivative = 2 * value * value - 1, 4 * value * derivative
    return value / derivative


def bound_orbit(request, row):
    """Carter's equations, or on the equator those of Saijo, Maeda, Shibata and Mino (1998)."""
    a, s, e = request["a"], request["sigma"], request["e"]
    height = 1 - request["cos_inclination"] ** 2  # the largest cos^2(theta)

    def carter(E, J):
        return height * (a * a * (1 - E * E) + J * J / (1 - height))

    def radial(u, E, J):
        """(du/dlambda)^2 with u = 1/r, and the radial parts of dt/dlambda and dphi/dlambda."""
        delta, shrink, excess = 1 / u**2 - 2 / u + a * a, 1 - s * s * u**3, J - (a + s) * E
        P = (1 / u**2 + a * a + a * s * (1 + u)) * E - (a + s * u) * J
        twist = (1 + 3 * s * s * u**3 / shrink) * excess
        return (u**4 * (P * P - delta * ((shrink / u) ** 2 + excess**2 + carter(E, J))),
                a * twist + (1 / u**2 + a * a) * P / delta, twist + a * P / delta)

    def turning_points(E, J, p):
        return [radial((1 + side * e) / p, E, J)[0] for side in (1, -1)]

    p = request["p"]
    E, J = root(lambda E, J: turning_points(E, J, p), [row["energy"], row["angular_momentum"]])
    half, time, azimuth = libration(lambda u: radial(u, E, J), (1 - e) / p, (1 + e) / p, 512)
    found = {"energy": E, "binding_energy": E - 1, "angular_momentum": J}
    if height > 0:
        def polar(z):
            return (carter(E, J) * (1 - z * z)
                    - z * z * (a * a * (1 - E * E) * (1 - z * z) + J * J),
                    a * a * E * z * z, J * z * z / (1 - z * z))

        polar_half, more_time, more_azimuth = libration(polar, -height.sqrt(), height.sqrt(), 512)
        time, azimuth = time + more_time, azimuth + more_azimuth
        found.update(omega_theta=PI / polar_half / time, carter_constant=carter(E, J))
    *_, separatrix = root(
        lambda E, J, p: [*turning_points(E, J, p),
                         slope(lambda u: radial(u, E, J)[0], (1 + e) / p)],
        [row["last_energy"], row["last_angular_momentum"], row["separatrix"]])
    return {**found, "omega_r": PI / half / time, "omega_phi": azimuth / time,
            "separatrix": separatrix}
