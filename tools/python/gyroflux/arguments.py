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
# Single values, which need not go through NumPy.
PLAIN = (float, int, str)


def word(value: object) -> str:
    if type(value) is float:
        return repr(value).removesuffix(".0")
    if type(value) is int and abs(value) < 10**15:
        return str(value)
    if isinstance(value, (str, os.PathLike)):
        text = str(os.fsdecode(value))
        if "\0" in text:
            raise InputError(f"{value!r} holds a zero byte")
        return text
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{value!r} is neither a real number nor a name")
    try:
        return word(float(value))
    except OverflowError:
        raise InputError("a whole number is too large to be a real one") from None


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
    try:
        return np.asarray(values, dtype=object).ravel()
    except ValueError:
        raise InputError(f"the parts of {name} differ in shape") from None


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
    if type(values) in PLAIN:
        return [word(values)]
    distinct = list(dict.fromkeys(map(word, flat(name, values).tolist())))
    if not distinct:
        raise InputError(f"{name} is empty")
    return distinct


def word_lists(lists: Mapping[str, Values | None]) -> dict[str, list[str]]:
    """The words of each list that is given. Too many combinations are refused first."""
    arrays = {name: flat(name, values) for name, values in lists.items()
              if values is not None and type(values) not in PLAIN}
    check_size(arrays)
    return {name: words(name, arrays.get(name, values)) for name, values in lists.items()
            if values is not None}


def vectors(name: str, values: Values | None) -> str | None:
    """Three numbers, or several such, as the executable reads them."""
    if values is None or isinstance(values, str):
        return values
    numbers = [word(value) for value in flat(name, values).astype(object)]
    if not numbers or len(numbers) % 3:
        raise InputError(f"{name} must be three numbers, or a list of such triples")
    return ";".join(",".join(numbers[start:start + 3]) for start in range(0, len(numbers), 3))


def flag_name(name: str) -> str:
    return "--" + name.replace("_", "-")


def flag_texts(**options: object) -> dict[str, str]:
    """The word of each flag. None and False are left out."""
    return {flag_name(name): "true" if value is True else word(value)
            for name, value in options.items() if value is not None and value is not False}


def flags(**options: object) -> list[str]:
    """The same as a command line, where True is a bare flag."""
    line = []
    for name, value in options.items():
        for flag, text in flag_texts(**{name: value}).items():
            line += [flag] if value is True else [flag, text]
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
