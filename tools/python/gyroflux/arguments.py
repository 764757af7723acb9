"""Python values as words of a command line."""

import numbers
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from .errors import InputError

Values = float | str | np.number[Any] | Iterable[Any]

# Linux allows 128 KiB in one argument, and a launcher passes the whole line on in one variable.
MOST_CHARACTERS = 60_000


def word(value: object) -> str:
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{value!r} is neither a real number nor a name")
    return repr(float(value)).removesuffix(".0")


def words(name: str, values: Values) -> list[str]:
    """One word for each distinct value: the executable, too, takes a repeated value once."""
    if isinstance(values, Iterable) and not isinstance(values, (str, np.ndarray)):
        values = list(values)
    distinct = list(dict.fromkeys(map(word, np.ravel(np.asarray(values, dtype=object)))))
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
