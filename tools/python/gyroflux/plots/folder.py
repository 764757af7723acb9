"""Plots what a run's folder holds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from ..commands import By
from ..errors import InputError
from ..field_files import read_snapshot
from ..run_folder import SNAPSHOT_NAME, Run
from . import convergence, field, fluxes, waveforms


def available(run: Run) -> list[str]:
    reports = (run.folder / "convergence.csv", run.folder / "convergence" / "convergence.csv")
    holds = {
        "fluxes": run.catalog_path.exists(),
        "waveforms": run.waveform_paths(),
        "convergence": any(report.exists() for report in reports) or not run.catalog_path.exists(),
        "field": run.snapshot_folders(),
    }
    return [kind for kind, present in holds.items() if present]


def last_field(run: Run, case: Mapping[str, Any]) -> Figure:
    folders = run.snapshot_folders(**case)
    if not folders:
        raise InputError("there is no snapshot to plot; output.snapshot_every writes them")
    return field(read_snapshot(max(folders[0].glob(SNAPSHOT_NAME))))


def plot_folder(
    run: Run, kinds: Sequence[str], case: Mapping[str, Any], by: By, output: Path, suffix: str,
    dpi: int,
) -> Iterator[Path]:
    """Writes one file for each kind of plot, and yields its path."""
    if not 20 <= dpi <= 1200:
        raise InputError(f"dpi is {dpi}, but must be from 20 to 1200")
    if by == "orbit" and "m" in case:
        raise InputError("a sum by orbit has no m to select by")
    draw: dict[str, Callable[[], Figure]] = {
        "fluxes": lambda: fluxes(run.rows(by).select(**case)),
        "waveforms": lambda: waveforms(run.waveform_paths(**case)),
        "convergence": lambda: convergence(run.convergence().select(**case)),
        "field": lambda: last_field(run, case),
    }
    for kind in kinds or available(run):
        figure = draw[kind]()
        output.mkdir(parents=True, exist_ok=True)
        path = output / f"{kind}.{suffix}"
        figure.savefig(path, dpi=dpi)
        yield path
