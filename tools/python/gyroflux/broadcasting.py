"""Arrays of arguments taken point by point, where the commands take all combinations."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import library
from .arguments import MOST_CASES, Values, flag_name, flag_texts, word, words
from .calls import checked
from .errors import InputError
from .rows import Rows, typed_column

QUANTITIES = ("flux", "orbit", "isco", "energetics")


def at_points(
    quantity: str, given: Mapping[str, ArrayLike | None], m: Values | None,
    options: Mapping[str, object], threads: int, progress: bool | None, check: bool,
) -> dict[str, NDArray[Any]]:
    """The work of `pointwise`."""
    if not isinstance(quantity, str) or quantity not in QUANTITIES:
        raise InputError(f"the quantity is {quantity!r}, but must be one of {QUANTITIES}")
    library.check_threads(threads)
    shape, points = broadcast(**given)
    flags = flag_texts(m=None if m is None else ",".join(words("m", m)), **options)
    if quantity == "flux":
        flags = {**flag_texts(method="frequency", by="orbit", m="all"), **flags}
    reasons: dict[int, str] = {}
    rows = library.rows(quantity, flags, points, threads, progress, reasons.__setitem__)
    rows = checked(with_refused(rows, reasons, points) if reasons else rows, check)
    return {name: rows[name].reshape(shape) for name in rows.keys()}


def with_refused(rows: Rows, reasons: dict[int, str], points: dict[str, list[str]]) -> Rows:
    """With a row in the place of each point that is out of range."""
    refused = {name: np.full(len(reasons), {"f": np.nan, "i": -1, "b": False, "U": ""}[
        rows[name].dtype.kind]) for name in rows.keys()}
    refused.update(status=np.full(len(reasons), "out_of_range"),
                   message=np.array(list(reasons.values())))
    for name in rows.keys():
        if given := points.get(flag_name(name)):
            refused[name] = typed_column(name, [
                "" if given[index].lower() == "isco" else given[index] for index in reasons])
    is_refused = np.isin(np.arange(len(rows) + len(reasons)), list(reasons))
    order = np.argsort(np.argsort(is_refused, kind="stable"))
    return Rows({name: np.concatenate([rows[name], refused[name]])[order] for name in refused})


def broadcast(**given: ArrayLike | None) -> tuple[tuple[int, ...], dict[str, list[str]]]:
    """The common shape, and the word of each flag at each point."""
    arrays = {name: as_array(name, values) for name, values in given.items() if values is not None}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"these shapes do not broadcast together: {shapes}") from None
    if math.prod(shape) > MOST_CASES:
        raise InputError(f"the arrays make {math.prod(shape)} points, but at most {MOST_CASES} are "
                         "allowed")
    points = {}
    for name, array in arrays.items():
        texts = np.array([word(value) for value in array.ravel().tolist()], dtype=object)
        spread = np.broadcast_to(texts.reshape(array.shape), shape)
        points[flag_name(name)] = spread.ravel().tolist()
    return shape, points


def as_array(name: str, values: ArrayLike) -> NDArray[Any]:
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked values; leave them out")
    try:
        array = np.asarray(values, dtype=None if isinstance(values, np.ndarray) else object)
    except ValueError:
        raise InputError(f"{name} is not an array: its rows differ in shape") from None
    if array.size == 0:
        raise InputError(f"{name} is empty")
    return array
