"""Spherical harmonics of spin weight -2, with the signs of doc/waves.md."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray


def harmonics_of_m(m: int, highest_l: int, theta: float) -> list[float]:
    """Y_lm(theta, 0) for each l from 0, by the recurrence of cos(theta) Y_l."""
    def coupling(j: int) -> float:
        return math.sqrt((j * j - m * m) * (j * j - 4) / (4 * j * j - 1)) / j

    lowest, north, south = max(abs(m), 2), abs(m - 2), abs(m + 2)
    first = (math.sqrt((2 * lowest + 1) / (4 * math.pi) * math.comb(2 * lowest, north))
             * math.sin(theta / 2) ** north * math.cos(theta / 2) ** south)
    values = [0.0] * lowest + [-first if m > 2 and m % 2 else first]
    for j in range(lowest, highest_l):
        values.append(((math.cos(theta) - 2 * m / (j * (j + 1))) * values[j]
                       - coupling(j) * values[j - 1]) / coupling(j + 1))
    return values[:highest_l + 1]


def spin_harmonics(
    l: ArrayLike, m: ArrayLike, theta: float, phi: float  # noqa: E741
) -> NDArray[np.complex128]:
    """Y_lm(theta, phi) for arrays of l and of signed m."""
    degrees, orders = np.asarray(l), np.asarray(m)
    highest, lowest = int(np.max(degrees, initial=2)), int(np.min(orders, initial=0))
    table = np.array([np.exp(1j * own * phi) * np.array(harmonics_of_m(own, highest, theta))
                      for own in range(lowest, int(np.max(orders, initial=0)) + 1)])
    return np.asarray(table[orders - lowest, degrees])


def largest_harmonics(l: ArrayLike) -> NDArray[np.float64]:  # noqa: E741
    """Bounds |Y_lm| + |Y_l,-m| in any direction."""
    return np.asarray(np.sqrt((2 * np.asarray(l) + 1) / np.pi))
