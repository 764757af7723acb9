"""Python values as words of a command line."""

import math
import numbers
import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np

from .errors import InputError

Values = float | str | np.number[Any] | Iterable[Any]

# Linux allows 128 KiB in one argument, and a launcher passes the whole line on in one variable.
MOST_CHARACTERS = 60_000
# The executable's limit, which it cannot apply to a request that reaches it in parts.
MOST_CASES = 2_000_000


def word(value: object) -> str:
    if isinstance(value, str):
        return str(value)
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{value!r} is neither a real number nor a name")
    return repr(float(value)).removesuffix(".0")


def listed(name: str, values: Iterable[Any]) -> list[Any]:
    """Refuses a huge or endless iterable without going through it."""
    items = list(islice(values, MOST_CASES + 1))
    if len(items) > MOST_CASES:
        raise InputError(f"{name} may give at most {MOST_CASES} values")
    return items


def flat(name: str, values: Values) -> np.ndarray[Any, Any]:
    if isinstance(values, np.ndarray):
        return np.ravel(np.asarray(values))
    if isinstance(values, Iterable) and not isinstance(values, str):
        values = listed(name, values)
    return np.ravel(np.asarray(values, dtype=object))


def check_size(lists: Mapping[str, np.ndarray[Any, Any]]) -> None:
    def distinct(values: np.ndarray[Any, Any]) -> int:
        try:
            return len(set(values[:2 * MOST_CASES].tolist()))
        except TypeError:
            return len(values)

    if math.prod(map(len, lists.values())) <= MOST_CASES:
        return
    if (count := math.prod(map(distinct, lists.values()))) > MOST_CASES:
        raise InputError(f"the lists make {count} cases or more, but at most {MOST_CASES} are "
                         "allowed")


def words(name: str, values: Values) -> list[str]:
    """One word for each distinct value: the executable, too, takes a repeated value once."""
    distinct = list(dict.fromkeys(map(word, flat(name, values).astype(object))))
    if not distinct:
        raise InputError(f"{name} is empty")
    return distinct


def flags(**options: object) -> list[str]:
    """True is a bare flag; None and False are left out."""
    line = []
    for name, value in options.items():
        if value is not None and value is not False:
            line.append("--" + name.replace("_", "-"))
            line += [] if value is True else [word(value)]
    return line


def list_flags(lists: Mapping[str, list[str]]) -> Iterator[list[str]]:
    """As few command lines as hold all combinations, with the last list varying fastest."""
    texts = {name: ",".join(values) for name, values in lists.items()}
    outermost = next((name for name, values in lists.items() if len(values) > 1), None)
    if outermost is None or sum(map(len, texts.values())) <= MOST_CHARACTERS:
        yield flags(**texts)
        return
    values = lists[outermost]
    middle = len(values) // 2
    yield from list_flags({**lists, outermost: values[:middle]})
    yield from list_flags({**lists, outermost: values[middle:]})
