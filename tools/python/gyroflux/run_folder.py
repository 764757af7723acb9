"""A run's folder. Nothing is cached, so a Run follows a job that is still writing."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from . import catalog
from .arguments import flags
from .calls import By
from .errors import ExecutableNotFound, FormatError, IncompleteResults, InputError
from .executable import records
from .field_files import (
    Case, Snapshot, Waveform, read_case, read_final_mark, read_snapshot, read_waveform,
)
from .hdf5 import attribute, open_file
from .passages import Multipole, multipoles
from .rows import Rows, matches

# The folder may hold files of the user's too.
CASE_NAME = "*_a*_sigma*_m[0-9]*"
SNAPSHOT_NAME = "[0-9]" * 6 + "*.h5"


class Run:
    """Methods with **case pick by the fields of Case, as in waveform(sigma=0.9, r=6, m=2)."""

    def __init__(self, folder: str | PathLike[str]) -> None:
        self.folder = Path(folder).absolute()
        self.catalog_path = self.folder / "catalog.h5"
        if self.catalog_path.exists():
            self._attribute("format")
        elif not (self.folder / "convergence").is_dir():
            advice = "give the output.directory of a run"
            if (self.folder / "shards").is_dir():
                advice = "`gyroflux merge FILE` makes it from the shards"
            raise FormatError(f"{folder} has no catalog.h5; {advice}")

    def __repr__(self) -> str:
        return f"Run({str(self.folder)!r})"

    @property
    def input_text(self) -> str:
        """The parameter file of the last job, as it was written."""
        return str(self._attribute("input"))

    @property
    def parameters(self) -> dict[str, Any]:
        """Every setting of the last job, after overrides and defaults."""
        return dict(json.loads(self._attribute("parameters")))

    @property
    def provenance(self) -> dict[str, str]:
        """The version, commit, compiler and libraries of the build that wrote the catalog."""
        with open_file(self.catalog_path, "catalog") as file:
            return {name: attribute(file["provenance"], name) for name in file["provenance"].attrs}

    @property
    def has_journal(self) -> bool:
        """Whether results may be newer than catalog.h5: a job is running, or was killed."""
        return (self.folder / "journal").exists()

    def rows(
        self, by: By = "m", *, journal: bool = True, sample_every: float | None = None
    ) -> Rows:
        """The rows of `gyroflux export`. With journal=False, those of catalog.h5 alone.

        The rows by time need the executable; `multipoles` does not.
        """
        if by == "time":
            options = flags(by=by, sample_every=sample_every)
            return Rows.from_records(records(["export", str(self.folder), *options]))
        if by not in catalog.TABLES:
            raise InputError(f"by is {by!r}, but must be m, lm, orbit, mode or time")
        # The journal is looked at first: if a job folds it in meanwhile, the catalog has it.
        is_incomplete = journal and self.has_journal
        # Release 1.0 did not store rho and delta, which the executable derives.
        lacks_columns = journal and by == "lm" and self._attribute("format_version") == 1
        if not (is_incomplete or lacks_columns):
            return catalog.in_reading_order(catalog.read_rows(self.catalog_path, by))
        self._attribute("format")
        try:
            exported = records(["export", str(self.folder), "--by", by])
        except ExecutableNotFound as error:
            if not is_incomplete:
                return self.rows(by, journal=False)
            raise IncompleteResults(
                f"{self.folder} has results in its journal, which only the executable reads, and "
                f"{error}. rows(journal=False) gives the older state of catalog.h5"
            ) from error
        return catalog.in_reading_order(Rows.from_records(exported))

    def multipoles(self, *, journal: bool = True, **columns: ArrayLike) -> list[Multipole]:
        """The waves of encounters, inspirals, free bodies and tables, picked as Rows.select does.

        While a job runs, they come from the executable, at intervals of 0.25.
        """
        if journal and self.has_journal:
            return multipoles(self.rows("time", sample_every=0.25).select(**columns))
        return catalog.read_multipoles(self.catalog_path, columns)

    def convergence(self) -> Rows:
        """The report of `gyroflux converge`: one row for each case and level."""
        folder = self.folder / "convergence"
        if not folder.is_dir():
            folder = self.folder
        report = folder / "convergence.csv"
        if not report.is_file():
            raise FormatError(f"there is no {report}; `gyroflux converge FILE` writes it last")
        study = Run(folder)
        if study.has_journal or "pending" in study.rows()["status"]:
            raise IncompleteResults(
                f"{report} is older than the unfinished study beside it; let `gyroflux converge` "
                "finish"
            )
        return Rows.read_csv(report)

    def waveforms(self, *, provisional: bool = False, **case: ArrayLike) -> Iterator[Waveform]:
        """The waveforms of finished cases that match, read one at a time.

        With provisional=True, those of the coarser grids of unfinished cases instead.
        """
        paths = self.waveform_paths(provisional=provisional, **case)
        return (replace(read_waveform(path), final=not provisional) for path in paths)

    def waveform(self, *, provisional: bool = False, **case: ArrayLike) -> Waveform:
        paths = self.waveform_paths(provisional=provisional, **case)
        if not paths and not provisional and self.waveform_paths(provisional=True, **case):
            raise IncompleteResults(
                f"the case that matches {case} is not finished; provisional=True gives the "
                "waveform of its last finished grid"
            )
        path = self._only(paths, "waveforms", case)
        return replace(read_waveform(path), final=not provisional)

    def waveform_paths(self, *, provisional: bool = False, **case: ArrayLike) -> list[Path]:
        folder = self.folder / "waveforms"
        paths = sorted(path for ending in (".h5", ".h5.provisional")
                       for path in folder.glob(CASE_NAME + ending))
        rows = cache(self._newest_rows)

        def is_final(path: Path) -> bool:
            mark = read_final_mark(path)
            return has_result(rows(), read_case(path, "waveform")) if mark is None else mark

        return [path for path in paths
                if is_of_case(path, "waveform", case) and is_final(path) != provisional]

    def snapshots(self, **case: ArrayLike) -> Iterator[Snapshot]:
        """The snapshots of one case in the order of time, read one at a time."""
        return self._read_snapshots(self._snapshot_paths(case))

    def snapshot(self, index: int = -1, **case: ArrayLike) -> Snapshot:
        """One of them; by default the last."""
        return next(self._read_snapshots([self._snapshot_paths(case)[index]]))

    def snapshot_folders(self, **case: ArrayLike) -> list[Path]:
        folders = sorted((self.folder / "snapshots").glob(CASE_NAME))
        samples = [next(folder.glob(SNAPSHOT_NAME), None) for folder in folders]
        return [path.parent for path in samples if path and is_of_case(path, "snapshot", case)]

    def _snapshot_paths(self, case: Mapping[str, ArrayLike]) -> list[Path]:
        folder = self._only(self.snapshot_folders(**case), "series of snapshots", case)
        return sorted(folder.glob(SNAPSHOT_NAME))

    def _read_snapshots(self, paths: list[Path]) -> Iterator[Snapshot]:
        rows = self._newest_rows()
        for snapshot in map(read_snapshot, paths):
            yield replace(snapshot, final=has_result(rows, snapshot.case))

    def _newest_rows(self) -> Rows:
        try:
            return self.rows()
        except IncompleteResults:
            return self.rows(journal=False)

    def _only(self, paths: list[Path], what: str, case: Mapping[str, ArrayLike]) -> Path:
        if len(paths) == 1:
            return paths[0]
        names = ", ".join(path.name for path in paths[:6]) + (", ..." if len(paths) > 6 else "")
        advice = f"; choose among {names}" if paths else ""
        raise InputError(f"{self.folder} has {len(paths)} {what} that match {dict(case)}{advice}")

    def _attribute(self, name: str) -> Any:
        with open_file(self.catalog_path, "catalog") as file:
            return attribute(file, name)


def has_result(rows: Rows, case: Case) -> bool:
    """Whether a row has its fluxes from this very grid."""
    known = {key: value for key, value in asdict(case).items()
             if key in rows and value is not None and value == value}
    return len(rows.select(**known)) > 0


def is_of_case(path: Path, kind: str, wanted: Mapping[str, ArrayLike]) -> bool:
    if not wanted:
        return True
    case = asdict(read_case(path, kind))
    if unknown := set(wanted) - set(case):
        raise InputError(f"a case has no {', '.join(unknown)}; it has {', '.join(case)}")
    return all(case[name] is not None and matches(case[name], value)
               for name, value in wanted.items())
