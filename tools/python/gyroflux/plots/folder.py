"""Plots what a run's folder holds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from ..commands import By, trajectory
from ..errors import InputError
from ..field_files import read_snapshot
from ..rows import Rows
from ..run_folder import SNAPSHOT_NAME, Run
from .convergence import convergence
from .field import field
from .fluxes import fluxes
from .orbit import orbit
from .spectrum import spectrum
from .style import by_orbit
from .waveforms import waveforms


def available(run: Run) -> list[str]:
    reports = (run.folder / "convergence.csv", run.folder / "convergence" / "convergence.csv")
    rows = run.rows(journal=False) if run.catalog_path.exists() else Rows({})
    has_p = "p" in rows and "ok" in rows["status"]
    holds = {
        "fluxes": run.catalog_path.exists(),
        "orbit": has_p,
        "spectrum": has_p,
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


def first_orbit(run: Run, case: Mapping[str, Any]) -> Figure:
    rows = selected(run.rows(), case)
    rows = rows[rows["status"] != "no_orbit"]
    if not len(rows):
        raise InputError("there is no orbit to plot: no row matches")
    row = rows[0]
    has_p = "p" in row and row["p"] == row["p"]
    names = ("dynamics", "a", "sigma", *(("p", "e", "cos_inclination") if has_p else ("r",)))
    if "quadrupole" in row:
        names += ("quadrupole",)
    worldline = trajectory(orbits=12, worldline=200, **{name: row[name] for name in names})
    return orbit(worldline, among=len(by_orbit(rows)))


def selected(rows: Rows, case: Mapping[str, Any]) -> Rows:
    if unknown := [name for name in case if name not in rows]:
        raise InputError(f"these rows have no {', '.join(unknown)} to select by")
    return rows.select(**case)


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
        "fluxes": lambda: fluxes(selected(run.rows(by), case)),
        "orbit": lambda: first_orbit(run, case),
        "spectrum": lambda: spectrum(selected(run.rows("mode"), case)),
        "waveforms": lambda: waveforms(run.waveform_paths(**case)),
        "convergence": lambda: convergence(selected(run.convergence(), case)),
        "field": lambda: last_field(run, case),
    }
    for kind in kinds or available(run):
        figure = draw[kind]()
        output.mkdir(parents=True, exist_ok=True)
        path = output / f"{kind}.{suffix}"
        figure.savefig(path, dpi=dpi)
        yield path
