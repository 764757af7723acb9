"""Calls the compiled module, which holds everything that needs no MPI."""

import importlib
import importlib.util
import numbers
import os
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np

from .errors import GyrofluxError, InputError
from .progress import Progress
from .rows import Rows, typed_column

NAME = f"{__package__}._library"
MOST_THREADS = 1024


@cache
def module() -> ModuleType | None:
    """The file GYROFLUX_MODULE, or else the one that pip built. A plain checkout has none."""
    path = os.environ.get("GYROFLUX_MODULE")
    spec = (importlib.util.spec_from_file_location(NAME, path) if path
            else importlib.util.find_spec(NAME))
    if spec is None or spec.loader is None:
        if path:
            raise GyrofluxError(f"GYROFLUX_MODULE is {path}, which is not a module of this Python")
        return None
    try:
        loaded = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(loaded)
    except ImportError as error:
        raise GyrofluxError(f"the compiled module cannot be loaded: {error}") from None
    return loaded


def check_threads(threads: int) -> None:
    is_whole = type(threads) is int or (
        isinstance(threads, numbers.Integral) and not isinstance(threads, bool))
    if not is_whole or not 1 <= threads <= MOST_THREADS:
        raise InputError(f"threads is {threads!r}, but must be a whole number from 1 to "
                         f"{MOST_THREADS}")


def call(function: str, *arguments: Any, work: str) -> Any:
    """A function of the module. `work` names it in a message."""
    library = module()
    if library is None:
        raise GyrofluxError("this needs the compiled module, which `pip install ./tools/python` "
                            "builds in a checkout")
    try:
        return getattr(library, function)(*arguments)
    except library.InputError as error:
        raise InputError(*error.args) from None
    except RuntimeError as error:
        raise GyrofluxError(f"{work} gave no results: {error}") from error


def rows(
    command: str, flags: Mapping[str, str], points: Mapping[str, Sequence[str]], threads: int,
    progress: bool | Progress | None,
    refuse: Callable[[int, str], None] = lambda index, reason: None,
) -> Rows:
    """The rows of a command, whether or not they are ok. `points` has a flag's word at each.

    A point that is out of range has no row, and `refuse` is told its index and the reason.
    """
    shown = progress if isinstance(progress, Progress) else Progress(progress)
    try:
        columns = call("rows", command, flags, points, int(threads), shown.note, shown.update,
                       refuse, work=f"gyroflux {command}")
    finally:
        shown.clear()
    return Rows({name: typed_column(name, cells) if type(cells) is list else np.frombuffer(cells)
                 for name, cells in columns.items()})
