"""Chebyshev series on [-1, 1], from values at the extrema of their highest term."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

Array = NDArray[np.float64]


def nodes(degree: int) -> Array:
    """From -1 to 1. Every other one is a node of half the degree."""
    return np.asarray(np.sin(np.pi * (np.arange(degree + 1) / degree - 0.5)))


@cache
def transform(degree: int) -> Array:
    weights = np.r_[0.5, np.ones(degree - 1), 0.5]
    terms = chebyshev.chebvander(nodes(degree), degree).T
    return np.asarray(2 / degree * np.outer(weights, weights) * terms)


def fit(values: Array) -> Array:
    """The series through these values, along every axis."""
    for axis, size in enumerate(values.shape):
        values = np.moveaxis(np.tensordot(transform(size - 1), values, (1, axis)), 0, axis)
    return values


def evaluate(series: Array, coordinates: Sequence[Array]) -> Array:
    if series.ndim == 1:
        return np.asarray(chebyshev.chebval(coordinates[0], series))
    if series.ndim == 2:
        return np.asarray(chebyshev.chebval2d(coordinates[0], coordinates[1], series))
    return np.asarray(chebyshev.chebval3d(coordinates[0], coordinates[1], coordinates[2], series))


def curves(series: Array, at: Array) -> Array:
    """Several series in one variable, with their terms along the last axis."""
    return np.asarray(chebyshev.chebval(at, np.moveaxis(series, -1, 0)))


def fit_curves(values: Array) -> Array:
    return np.asarray(values @ transform(values.shape[-1] - 1).T)


def resampled(values: Array, at: Array) -> Array:
    """The series through these values, at other places."""
    return evaluate(fit(values), [at])


def integral(values: Array) -> Array:
    """The integral from -1 to each node."""
    primitive = evaluate(chebyshev.chebint(fit(values)), [nodes(len(values) - 1)])
    return np.asarray(primitive - primitive[0])


def derivative(values: Array) -> Array:
    return evaluate(chebyshev.chebder(fit(values)), [nodes(len(values) - 1)])


def trimmed(series: Array, least: float) -> Array:
    """Without the last terms along each axis, as far as they are all below `least`."""
    ends = np.argwhere(np.abs(series) >= least).max(axis=0, initial=1) + 1
    return series[tuple(map(slice, ends))]


def tail(series: Array, axis: int) -> float:
    """The size of the last quarter of the terms along an axis, and of two at least."""
    size = series.shape[axis]
    return float(np.abs(np.take(series, range(size - max(2, size // 4), size), axis)).sum())


def lebesgue_constant(degree: int) -> float:
    """Bounds the factor by which errors at the nodes grow between them."""
    return float(1 + 2 / np.pi * np.log(degree))
