"""A table of the paper with our values and the printed ones, whatever it is written as."""

import math
from dataclasses import dataclass
from typing import Any

from ..rows import Rows

NOT_COMPUTED = "not_computed"


@dataclass(frozen=True)
class Entry:
    """`value` is NaN unless `status` is ok. `printed` is empty where the paper has a slash."""

    value: float
    status: str
    printed: str

    @property
    def is_new(self) -> bool:
        return self.status == "ok" and not self.printed

    @property
    def is_compared(self) -> bool:
        return self.status == "ok" and bool(self.printed)


@dataclass(frozen=True)
class Column:
    name: str  # in CSV
    text: str  # in HTML
    latex: str
    format: str = "g"


@dataclass(frozen=True)
class Line:
    keys: tuple[float | str, ...]
    entries: list[Entry]


@dataclass(frozen=True)
class Table:
    name: str
    number: str
    title: str
    caption: str
    keys: list[Column]
    columns: list[Column]
    lines: list[Line]

    def cells(self, prefix: str = "") -> list[tuple[Column, Entry]]:
        return [(column, entry) for line in self.lines
                for column, entry in zip(self.columns, line.entries)
                if column.name.startswith(prefix)]

    def starts_group(self, index: int) -> bool:
        """Whether a line is the first of its radius."""
        return (len(self.keys) > 1 and index > 0
                and self.lines[index].keys[0] != self.lines[index - 1].keys[0])

    def as_rows(self) -> Rows:
        columns: dict[str, list[Any]] = {
            key.name: [line.keys[i] for line in self.lines] for i, key in enumerate(self.keys)
        }
        for i, column in enumerate(self.columns):
            columns[column.name] = [line.entries[i].value for line in self.lines]
            columns[column.name + "_printed"] = [line.entries[i].printed for line in self.lines]
        return Rows(columns)


def shown(column: Column, entry: Entry) -> str:
    """Our value, or why there is none."""
    if math.isfinite(entry.value):
        return format(entry.value, column.format)
    return {"no_orbit": "none", NOT_COMPUTED: "skipped"}.get(
        entry.status, entry.status.replace("_", " ")
    )


def key_text(key: float | str) -> str:
    return key if isinstance(key, str) else f"{key:g}"
