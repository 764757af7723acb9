"""The modes and samples that a large catalog keeps in the files of its folder `bulk`.

catalog.h5 shows them as virtual datasets, but HDF5 would take a lost file for missing values.
"""

import zlib
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import FormatError
from .hdf5 import array, open_file


def is_in_files(cases: Any) -> bool:
    return "bulk_file" in cases and any(array(cases["bulk_file"]))


def read_bulk(
    folder: Path, cases: Any, table: str, wanted: Iterable[int]
) -> Iterator[dict[str, NDArray[Any]]]:
    """The columns of `table` for each of these rows of `cases`."""
    names, first, rows, checksums = (
        array(cases[f"bulk_{name}"]) for name in ("file", "first", "rows", "checksum"))
    for name, own in groupby(wanted, lambda case: str(names[case])):
        path = folder / "bulk" / Path(name).name
        with open_file(path, "bulk") as file:
            datasets = dict(sorted(file[table].items()))
            for case in own:
                span = slice(first[case], first[case] + rows[case])
                columns = {key: np.asarray(dataset[span]) for key, dataset in datasets.items()}
                content = b"".join(values.tobytes() for values in columns.values())
                if zlib.crc32(content) != checksums[case]:
                    raise FormatError(f"rows of {path} are damaged")
                yield columns


def read_modes(folder: Path, catalog: Any) -> dict[str, NDArray[Any]]:
    owners = array(catalog["modes"]["case"])
    in_turn = owners[np.flatnonzero(np.diff(owners, prepend=-1))]
    pieces = list(read_bulk(folder, catalog["cases"], "modes", in_turn))
    columns = {"case": owners}
    for name, dataset in catalog["modes"].items():
        if name != "case":
            columns[name] = np.concatenate([np.empty(0, dataset.dtype), *(
                piece.get(name, np.full(len(piece["m"]), np.nan)) for piece in pieces)])
    return columns
