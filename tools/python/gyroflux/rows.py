"""A table of results as NumPy columns."""

from __future__ import annotations

import csv
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .base_errors import InputError
from .key_names import ORBIT_NAMES, PASSAGE_NAMES

TEXT_COLUMNS = {"dynamics", "status", "message", "method", "modes", "fate", "path", "worldline"}
INTEGER_COLUMNS = {
    "l", "m", "k", "n", "ny", "ntheta", "order", "rung", "level", "steps", "point_steps",
    "spin_order",
}
FLAG_COLUMNS = {"stable", "checkpoint", "round_off"}
NUMBER_COLUMNS = {"growing_mode"}


def typed_column(name: str, values: Sequence[Any]) -> NDArray[Any]:
    """Types by name, which holds even if all values are missing, or else as the values show."""
    if name in TEXT_COLUMNS:
        return np.array([value or "" for value in values], dtype=str)
    absent = (None, "")
    kinds = set() if name in NUMBER_COLUMNS else set(map(type, values)) - {type(None)}
    if name in FLAG_COLUMNS or kinds == {bool}:
        return np.array([value in (True, "true") for value in values], dtype=bool)
    if name in INTEGER_COLUMNS or kinds == {int}:
        return np.array([-1 if value in absent else int(value) for value in values], dtype=np.int64)
    try:
        return np.array([np.nan if value in absent else float(value) for value in values])
    except ValueError:  # a text column that a later executable has added
        return np.array([value or "" for value in values], dtype=str)


def csv_cell(value: object) -> object:
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if isinstance(value, float) and np.isnan(value) else value


def matches(values: ArrayLike, wanted: ArrayLike) -> NDArray[np.bool_]:
    """Which values are among the wanted: names in any letter case, numbers up to rounding."""
    column, choices = np.asarray(values), np.ravel(wanted)
    if column.dtype.kind == "U":
        return np.isin(np.char.lower(column), np.char.lower(choices.astype(str)))
    try:
        numbers = choices.astype(float)
    except ValueError:
        raise InputError(f"cannot select numbers by {wanted!r}") from None
    found = np.zeros(column.shape, dtype=bool)
    for number in numbers:
        found |= np.isclose(column, number, rtol=1e-12, atol=0 if number else 1e-15)
    return found


class Rows:
    """rows["x"] is a column, rows[0] a row as a dict, and rows[mask] or rows[:3] fewer rows.

    A missing value is NaN, -1, False or empty text. dict(rows) gives the columns.
    """

    def __init__(self, columns: Mapping[str, ArrayLike]) -> None:
        self._columns = {name: np.asarray(values) for name, values in columns.items()}
        if len(set(map(len, self._columns.values()))) > 1:
            raise ValueError("the columns differ in length")

    @classmethod
    def from_records(cls, records: Sequence[Mapping[str, Any]]) -> Rows:
        names = records[0].keys() if records else []
        return cls({name: typed_column(name, [row[name] for row in records]) for name in names})

    @classmethod
    def read_csv(cls, path: str | PathLike[str]) -> Rows:
        with open(path, encoding="utf-8", newline="") as file:
            return cls.from_records(list(csv.DictReader(file)))

    def write_csv(self, path: str | PathLike[str]) -> None:
        with open(path, "w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(self.keys())
            writer.writerows(map(csv_cell, row.values()) for row in self)

    def keys(self) -> list[str]:
        return list(self._columns)

    def select(self, **wanted: ArrayLike) -> Rows:
        """The rows with these values, as in select(dynamics="T", m=[1, 2])."""
        mask = np.ones(len(self), dtype=bool)
        for name, value in wanted.items():
            mask &= matches(self[name], value)
        return self[mask]

    def distinct(self, name: str) -> list[Any]:
        """The values of a column, in the order of their first appearance."""
        return list(dict.fromkeys(self[name].tolist()))

    def path_names(self) -> list[str]:
        """The columns that name the body and its path."""
        passage = [name for name in self.keys() if name in PASSAGE_NAMES and "path" in self]
        return [*(name for name in ORBIT_NAMES if name in self), *passage]

    def groups(self, names: Sequence[str]) -> list[Rows]:
        """The rows that share their values in these columns, in the order of their first."""
        places: dict[tuple[str, ...], list[int]] = {}
        for place, values in enumerate(zip(*(self[name].astype(str) for name in names))):
            places.setdefault(values, []).append(place)
        return [self[np.array(chosen)] for chosen in places.values()]

    def with_columns(self, **columns: ArrayLike) -> Rows:
        return Rows({**self._columns, **columns})

    def summary(self) -> str:
        """How many rows have each status."""
        return ", ".join(f"{n} {status}" for status, n in Counter(self["status"].tolist()).items())

    @overload
    def __getitem__(self, key: str) -> NDArray[Any]: ...

    @overload
    def __getitem__(self, key: int) -> dict[str, Any]: ...

    @overload
    def __getitem__(self, key: slice | NDArray[Any]) -> Rows: ...

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            if key not in self._columns:
                raise KeyError(f"no column {key}; there are {', '.join(self._columns)}")
            return self._columns[key]
        if isinstance(key, (int, np.integer)):
            return {name: values[key].item() for name, values in self._columns.items()}
        return Rows({name: values[key] for name, values in self._columns.items()})

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for cells in zip(*(values.tolist() for values in self._columns.values())):
            yield dict(zip(self._columns, cells))

    def __len__(self) -> int:
        return len(next(iter(self._columns.values()), ()))

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __repr__(self) -> str:
        counts = f" ({self.summary()})" if "status" in self and len(self) else ""
        return f"<{len(self)} rows{counts} of {', '.join(self._columns)}>"
