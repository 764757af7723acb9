"""The tables of catalog.h5, with the columns that `gyroflux export` prints."""

from collections.abc import Mapping
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import bulk, format1
from .errors import InputError
from .hdf5 import array, attribute, open_file
from .passages import Multipole, frequency_of_dense
from .rows import Rows

TABLES = {"m": "cases", "lm": "multipoles", "orbit": "totals", "mode": "modes"}
FIRST = ["omega", "rung", "l", "m", "k", "n", "mode_frequency", "modes", "method"]
FIRST += ["flux_infinity", "flux_horizon", "flux_hat"]
LAST = ["stable", "status", "message"]
NOT_KEPT = "these rows were not kept, since output.modes was false"


def read_rows(path: Path, by: str) -> Rows:
    with open_file(path, "catalog") as file:
        if TABLES[by] not in file:
            raise InputError(f"{path} holds only circles, which have no rows by {by}; use lm")
        table = file[TABLES[by]]
        if attribute(file, "format_version") == 1:
            names, flags = format1.printed_columns(file, by), ["stable"]
        else:
            names, flags = (attribute(table, key).split(",") for key in ("columns", "flags"))
        if by == "mode" and bulk.is_in_files(file["cases"]):
            table = bulk.read_modes(path.parent, file)
        if "case" in table:
            stored = with_their_cases(table, file["cases"], names)
        else:
            stored = {name: array(table[name]) for name in names}
    columns = {}
    for name, values in stored.items():
        if values.dtype.kind == "c":
            columns.update({f"{name}_re": values.real, f"{name}_im": values.imag})
        else:
            columns[name] = values == 1 if name in flags else values
    return Rows(columns)


def with_their_cases(parts: Any, cases: Any, names: list[str]) -> dict[str, NDArray[Any]]:
    """A case without parts, such as multipoles, keeps one row, which says why it has none."""
    owners = array(parts["case"]).astype(int)
    bare = np.setdiff1d(np.arange(len(cases["status"])), owners)
    case_of_row = np.concatenate([owners, bare])
    order = np.argsort(case_of_row, kind="stable")
    columns = {}
    for name in names:
        if name == "m" and name in parts:
            columns[name] = np.append(array(parts[name]), array(cases[name])[bare])[order]
        elif name in parts:
            own = array(parts[name])
            absent = {"i": -1, "f": np.nan, "c": complex(np.nan, np.nan)}[own.dtype.kind]
            columns[name] = np.append(own, np.full(len(bare), absent))[order]
        else:
            columns[name] = array(cases[name])[case_of_row[order]]
    if "n" in names and "bulk_dropped" in cases:
        dropped = array(cases["bulk_dropped"])[case_of_row[order]] == 1
        columns["message"] = np.where(dropped, NOT_KEPT, columns["message"])
    return columns


def in_reading_order(rows: Rows) -> Rows:
    """The case first and its status last, from the catalog and from the journal alike."""
    first = [*rows.path_names(), *FIRST]
    middle = sorted(set(rows.keys()) - {*first, *LAST})
    return Rows({name: rows[name] for name in [*first, *middle, *LAST] if name in rows})


def read_multipoles(path: Path, wanted: Mapping[str, ArrayLike]) -> list[Multipole]:
    """At the catalog's own samples, within the valid times."""
    rows = read_rows(path, "lm")
    with open_file(path, "catalog") as file:
        if "samples" not in file:
            raise InputError(f"{path} holds only orbits, whose signals Run.waveform reads")
        parts, cases = file["multipoles"], file["cases"]
        owners, counts = array(parts["case"]), np.maximum(array(parts["samples"]), 0)
        rows = rows[rows["l"] >= 0].with_columns(place=np.argsort(owners, kind="stable"))
        rows = rows.select(**wanted)
        starts = np.cumsum(counts) - counts
        if (array(parts["samples"])[places := rows["place"].astype(int)] == 0).any():
            raise InputError(f"{path}: {NOT_KEPT}")
        is_in_files = bulk.is_in_files(cases)
        found = []
        for owner, own in groupby(rows[counts[places] > 0], lambda row: owners[row["place"]]):
            samples, origin = file["samples"], 0
            if is_in_files:
                [samples] = bulk.read_bulk(path.parent, cases, "samples", [owner])
                origin = starts[owners == owner].min()
            for row in own:
                place = row.pop("place")
                u = parts["first_time"][place] + parts["spacing"][place] * np.arange(counts[place])
                valid = (cases["valid_from"][owner] <= u) & (u <= cases["valid_until"][owner])
                span = slice(starts[place] - origin, starts[place] - origin + counts[place])
                psi4, strain = (samples[name][span] for name in ("psi4", "strain"))
                row["error_strain"] = float(cases["error_strain"][owner])
                frequency = frequency_of_dense(strain, parts["spacing"][place])
                found.append(Multipole(row["l"], row["m"], u[valid], psi4[valid], strain[valid],
                                       row, frequency[valid]))
    return found
