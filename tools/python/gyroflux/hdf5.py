"""Opens gyroflux's HDF5 files, whose layout is in doc/output.md."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from .errors import FormatError, NewerFormatError

NEWEST_VERSION = 1


@contextmanager
def open_file(path: Path, kind: str) -> Iterator[Any]:
    """Refuses anything but a readable catalog, waveform or snapshot of a known version."""
    if not path.is_file():
        raise FormatError(f"there is no file {path}")
    try:
        # Files are renamed into place when complete, and cluster file systems may have no locks.
        with h5py.File(path, "r", locking=False) as file:
            if "format" not in file.attrs or attribute(file, "format") != f"gyroflux {kind}":
                raise FormatError(f"{path} is not a gyroflux {kind} file")
            if (version := attribute(file, "format_version")) > NEWEST_VERSION:
                raise NewerFormatError(
                    f"{path} has format version {version}, and this package reads up to version "
                    f"{NEWEST_VERSION}; install a newer release"
                )
            yield file
    except (OSError, KeyError) as error:
        raise FormatError(f"{path} is unreadable or damaged: {error}") from error


def attribute(node: Any, name: str) -> Any:
    value = np.asarray(node.attrs[name]).item()
    return value.decode("utf-8", "replace") if isinstance(value, bytes) else value


def array(dataset: Any) -> NDArray[Any]:
    if h5py.check_string_dtype(dataset.dtype):
        return np.array(dataset.asstr("utf-8", "replace")[()], dtype=str)
    return np.asarray(dataset[()])
