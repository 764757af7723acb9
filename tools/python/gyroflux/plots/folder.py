"""Plots what a run's folder holds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from ..commands import By, trajectory
from ..errors import InputError
from ..field_files import read_snapshot
from ..passages import worldline
from ..rows import Rows
from ..run_folder import SNAPSHOT_NAME, Run
from .animation import animation
from .convergence import convergence
from .field import field
from .fluxes import fluxes
from .orbit import orbit
from .signal import signal
from .spectrum import spectrum
from .style import by_orbit
from .waveforms import waveforms


def available(run: Run) -> list[str]:
    reports = (run.folder / "convergence.csv", run.folder / "convergence" / "convergence.csv")
    rows = run.rows(journal=False) if run.catalog_path.exists() else Rows({})
    has_waves = "path" in rows and "ok" in rows["status"]
    has_p = "p" in rows and "ok" in rows["status"] and not has_waves
    holds = {
        "fluxes": "flux_infinity" in rows,
        "orbit": has_p or has_waves,
        "signal": has_waves,
        "spectrum": has_p,
        "waveforms": run.waveform_paths(),
        "convergence": any(report.exists() for report in reports) or not run.catalog_path.exists(),
        "field": run.snapshot_folders(),
        "animation": has_waves and run.snapshot_folders(),
    }
    return [kind for kind, present in holds.items() if present]


def first_snapshots(run: Run, case: Mapping[str, Any]) -> list[Path]:
    """Of the first case that matches, or of its m = 2."""
    folders = sorted(run.snapshot_folders(**case), key=lambda path: not path.name.endswith("_m2"))
    if not folders:
        raise InputError("there is no snapshot to plot; output.snapshot_every writes them")
    return sorted(folders[0].glob(SNAPSHOT_NAME))


def worldline_of(row: Mapping[str, Any]) -> Rows:
    names = {
        "encounter": ["energy", "angular_momentum"], "inspiral": ["r", "mass_ratio"],
        "free": ["r", "theta", "velocity", "spin", "duration"], "file": ["worldline"],
    }[row["path"]]
    given = {name: row[name] for name in ("path", "dynamics", "a", "sigma", *names)
             if name in row and row[name] == row[name] and row[name] != ""}
    if "spin" in given:
        del given["sigma"]
    return worldline(sample_every=0.5, **given)


def first_orbit(run: Run, case: Mapping[str, Any]) -> Figure:
    rows = selected(run.rows(), case)
    rows = rows[rows["status"] != "no_orbit"]
    if not len(rows):
        raise InputError("there is no orbit to plot: no row matches")
    row = rows[0]
    if "path" in row:
        return orbit(worldline_of(row), among=len(by_orbit(rows)), case=row)
    has_p = "p" in row and row["p"] == row["p"]
    names = ("dynamics", "a", "sigma", *(("p", "e", "cos_inclination") if has_p else ("r",)))
    if "quadrupole" in row:
        names += ("quadrupole",)
    keys = {name: row[name] for name in names}
    if has_p:  # a trajectory cannot cross a pole, and the picture is the same beside it
        keys["cos_inclination"] = max(keys["cos_inclination"], 1e-3)
    points = trajectory(orbits=12, worldline=200, **keys)
    return orbit(points, among=len(by_orbit(rows)), case={**points[0], **{
        name: row[name] for name in names}})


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
        "field": lambda: field(read_snapshot(first_snapshots(run, case)[-1])),
        "signal": lambda: signal(run.multipoles(**case)),
    }
    for kind in kinds or available(run):
        path = output / f"{kind}.{'gif' if kind == 'animation' else suffix}"
        if kind == "animation":
            film = animation(first_snapshots(run, case))
            output.mkdir(parents=True, exist_ok=True)
            film.save(str(path), writer="pillow", dpi=dpi // 2)
        else:
            figure = draw[kind]()
            output.mkdir(parents=True, exist_ok=True)
            figure.savefig(path, dpi=dpi)
        yield path
