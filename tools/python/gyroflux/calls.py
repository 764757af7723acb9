"""What the functions of commands.py do with their arguments, and `run`."""

import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Literal

import numpy as np

from . import library
from .arguments import Values, flag_texts, flags, list_flags, listed, word_lists
from .errors import CasesFailed, InputError
from .executable import records
from .rows import Rows

By = Literal["m", "lm", "orbit", "mode", "time"]
File = str | os.PathLike[str]

# Of a row that has nothing to compute, which is no failure.
VOID_STATUSES = ("no_orbit", "out_of_range")


def checked(rows: Rows, check: bool = True) -> Rows:
    if not check or set(rows["status"].tolist()) - set(VOID_STATUSES) == {"ok"}:
        return rows
    bad = rows[~np.isin(rows["status"], ["ok", *VOID_STATUSES])]
    first = (bad or rows)[0]
    case = ", ".join(f"{key}={first[key]}" for key in (*rows.path_names(), "m")
                     if key in first and first[key] == first[key] and first[key] != "")
    raise CasesFailed(f"{rows.summary()}. The first is {case}: {first['message']}", rows)


def over_orbits(
    command: str, options: Mapping[str, object], check: bool, *, ranks: int | None = None,
    threads: int = 1, progress: bool | None = None, needs_executable: bool = False,
    orbits_from: File | None = None, m: Values | None = None, **lists: Values | None,
) -> Rows:
    """In this process where that can be done, and otherwise through the executable."""
    library.check_threads(threads)
    if needs_executable and threads != 1:
        raise InputError('threads is for method="frequency" without ranks')
    given = word_lists({**lists, "m": m})
    options = {**options, "m": ",".join(given.pop("m", [])) or None, "orbits_from": orbits_from}
    if needs_executable or library.module() is None:
        start = [command, *flags(**options)]
        found = [row for line in list_flags(given)
                 for row in records([*start, *line], ranks, bool(progress))]
        return checked(Rows.from_records(found), check)
    texts = flag_texts(**options, **{name: ",".join(values) for name, values in given.items()})
    return checked(library.rows(command, texts, {}, threads, progress), check)


def is_in_time(method: object) -> bool:
    name = str(method).strip().lower()
    if method is not None and name not in ("time", "frequency"):
        raise InputError(f"--method is {method!r}, but must be time or frequency")
    return name != "frequency"


def as_json(value: object) -> str:
    """JSON is YAML, so the executable reads it as a parameter file or as an override."""
    def plain(item: object) -> Any:
        if isinstance(item, np.ndarray) and item.ndim > 0:
            return listed("an array", item)
        if isinstance(item, (np.ndarray, np.generic)):
            return item.tolist()
        if isinstance(item, os.PathLike):
            return os.fspath(item)
        if isinstance(item, Iterable):
            return listed("a list", item)
        raise InputError(f"{item!r} cannot stand in a parameter file")

    return json.dumps(value, default=plain, ensure_ascii=False)


def run(
    parameters: File | Mapping[str, Any],
    overrides: Mapping[str, Any] | None = None, *, by: By | None = None, retry: bool = False,
    ranks: int | None = None, progress: bool = False, check: bool = True,
    sample_every: float | None = None,
) -> Rows:
    """Runs or resumes a parameter file, or a dict of its keys. Overrides have dotted keys.

    The rows are by m, and for waveforms by orbit.
    """
    options = flags(by=by, retry=bool(retry), sample_every=sample_every)
    for key, value in (overrides or {}).items():
        options += ["--set", f"{key}={as_json(value)}"]
    with ExitStack() as cleanup:
        if isinstance(parameters, Mapping):
            # Rank zero may be on another node, which shares this folder but not /tmp.
            place = "." if ranks and os.access(".", os.W_OK) else None
            folder = cleanup.enter_context(tempfile.TemporaryDirectory(prefix=".run", dir=place))
            path = Path(folder) / "parameters.json"
            path.write_text(as_json(dict(parameters)), encoding="utf-8")
        else:
            path = Path(os.path.expanduser(parameters))
        found = records(["run", str(path.absolute()), *options], ranks, progress)
    return checked(Rows.from_records(found), check)
