"""The tables of catalog.h5, with the columns that `gyroflux export` prints."""

from pathlib import Path
from typing import Any

import numpy as np

from .hdf5 import array, attribute, open_file
from .rows import Rows

ORBIT = ["dynamics", "a", "sigma", "r", "x", "omega"]
FIRST = [*ORBIT, "rung", "l", "m", "modes", "method", "flux_infinity", "flux_horizon", "flux_hat"]
LAST = ["stable", "status", "message"]
BOOKKEEPING = {"orbit", "requested", "waveform", "build", "max_point_steps"}


def read_rows(path: Path, by: str) -> Rows:
    with open_file(path, "catalog") as file:
        group = file["totals" if by == "orbit" else "cases"]
        hidden = set(BOOKKEEPING)
        if not attribute(file["rungs"], "is_study"):
            hidden.add("rung")
        if not array(file["rungs/spin_derivative"]).any():
            hidden.update(name for name in group if "dflux" in name)
        columns = {name: array(group[name]) for name in group if name not in hidden}
        columns["stable"] = columns["stable"] == 1
        rows = Rows(columns)
        return by_multipole(rows, file["multipoles"]) if by == "lm" else rows


def by_multipole(cases: Rows, group: Any) -> Rows:
    """A case without multipoles keeps one row, which says why it has none."""
    owners = array(group["case"]).astype(int)
    bare = np.setdiff1d(np.arange(len(cases)), owners)
    case_of_row = np.concatenate([owners, bare])
    strain = array(group["h"])
    values = {name: array(group[name]) for name in ("flux_infinity", "flux_horizon", "flux_hat")}
    values.update(h_re=strain.real, h_im=strain.imag)
    columns = {name: cases[name][case_of_row] for name in [*ORBIT, "rung", "m", *LAST]
               if name in cases}
    columns["l"] = np.append(array(group["l"]).astype(np.int64), np.full(len(bare), -1))
    for name, column in values.items():
        columns[name] = np.append(column, np.full(len(bare), np.nan))
    return Rows(columns)[np.argsort(case_of_row, kind="stable")]


def in_reading_order(rows: Rows) -> Rows:
    """HDF5 lists datasets by name; this puts the case first and its status last."""
    middle = sorted(set(rows.keys()) - {*FIRST, *LAST})
    return Rows({name: rows[name] for name in [*FIRST, *middle, *LAST] if name in rows})
