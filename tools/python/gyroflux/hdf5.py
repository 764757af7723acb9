"""Opens gyroflux's HDF5 files, whose layout is in doc/output.md."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from .errors import FormatError, NewerFormatError

NEWEST_VERSIONS = {"catalog": 3, "bulk": 1, "waveform": 1, "snapshot": 1}


@contextmanager
def open_file(path: Path, kind: str) -> Iterator[Any]:
    """Refuses anything but a readable catalog, waveform or snapshot of a known version."""
    if not path.is_file():
        raise FormatError(f"there is no file {path}")
    try:
        # Through a Python file, HDF5 takes no lock, which cluster file systems may lack, and does
        # not mind how the caller has the same file open already.
        with open(path, "rb") as stream, h5py.File(stream, "r") as file:
            if "format" not in file.attrs or attribute(file, "format") != f"gyroflux {kind}":
                raise FormatError(f"{path} is not a gyroflux {kind} file")
            if (version := attribute(file, "format_version")) > NEWEST_VERSIONS[kind]:
                raise NewerFormatError(
                    f"{path} has format version {version}, and this package reads up to version "
                    f"{NEWEST_VERSIONS[kind]}; install a newer release"
                )
            yield file
    except (OSError, KeyError) as error:
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise FormatError(f"{path} cannot be read: {error.strerror}") from error
        raise FormatError(f"{path} is unreadable or damaged: {error}") from error


def attribute(node: Any, name: str) -> Any:
    value = np.asarray(node.attrs[name]).item()
    return value.decode("utf-8", "replace") if isinstance(value, bytes) else value


def array(dataset: Any) -> NDArray[Any]:
    if isinstance(dataset, np.ndarray):
        return dataset
    if h5py.check_string_dtype(dataset.dtype):
        return np.array(dataset.asstr("utf-8", "replace")[()], dtype=str)
    return np.asarray(dataset[()])
