"""The field in motion."""

from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.animation import FuncAnimation
from matplotlib.colors import SymLogNorm
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..errors import InputError
from ..field_files import Snapshot, read_snapshot
from . import style

MOST_FRAMES = 150
HOLE = 0.16  # its share of the picture's radius


def retarded_time(snapshot: Snapshot) -> float:
    scri = snapshot.case.scri
    return float(snapshot.tau - scri - 4 * np.log(scri / 2))


def on_equator(snapshot: Snapshot) -> NDArray[np.complex128]:
    """Outside the horizon, and between the one or two middle columns."""
    columns = snapshot.case.ntheta
    middle = snapshot.psi[snapshot.case.inner_rows:, (columns - 1) // 2:columns // 2 + 1]
    return np.asarray(middle.mean(axis=1))


def animation(snapshots: Iterable[Snapshot | Path]) -> FuncAnimation:
    """One m in the equatorial plane, from the horizon to scri, beside the signal there.

    It begins at u = 0. Save it with animation(...).save("plunge.gif", writer="pillow").
    """
    times, lines, first = [], [], None
    for item in snapshots:
        snapshot = read_snapshot(item) if isinstance(item, Path) else item
        if retarded_time(snapshot) >= 0:
            first = first or snapshot
            times.append(retarded_time(snapshot))
            lines.append(on_equator(snapshot))
    if first is None or len(lines) < 2:
        raise InputError("an animation needs snapshots after u = 0; lower output.snapshot_every")
    field, case = np.array(lines), first.case
    at_scri = field[:, -1]
    peak = float(np.abs(at_scri).max())

    # The picture's radius is r / (r + 8), so that the orbit and the wave zone both have room.
    y = first.y[case.inner_rows:]
    share = y / (y + 8 * (1 - y / case.scri))
    radii = HOLE + (1 - HOLE) * (share - share[0]) / (1 - share[0])
    angles = np.linspace(0, 2 * np.pi, 181)
    turning = np.exp(1j * case.m * angles)

    figure = Figure(figsize=(10, 4.6), layout="constrained")
    plane, scri = figure.add_subplot(1, 2, 1, projection="polar"), figure.add_subplot(1, 2, 2)
    plane.grid(False)
    colours = SymLogNorm(0.05 * peak, vmin=-30 * peak, vmax=30 * peak)
    mesh = plane.pcolormesh(angles, radii, np.outer(field[0], turning).real, cmap="PuOr_r",
                            norm=colours, shading="gouraud")
    plane.fill_between(angles, 0, HOLE, color=style.BLACK)
    plane.set(xticks=[], yticks=[], ylim=(0, 1), xlabel=r"Re $\psi$, from the horizon to scri")
    scri.plot(times, at_scri.real, color=style.BLUE, linewidth=1.1)
    now = scri.axvline(times[0], color=style.VERMILION)
    scri.set(xlabel="retarded time $u/M$", ylabel=r"Re $r\psi_4$ on the equator at scri")
    figure.suptitle(style.case_title(asdict(case)), fontsize="medium")
    # Laying the figure out again for each frame would take most of the time.
    figure.draw_without_rendering()
    figure.set_layout_engine("none")

    def show(frame: int) -> list[Any]:
        mesh.set_array(np.outer(field[frame], turning).real.ravel())
        now.set_xdata([times[frame]] * 2)
        return [mesh, now]

    frames = style.spread(range(len(times)), MOST_FRAMES, "frames", [])
    return FuncAnimation(figure, show, frames=frames, interval=80)
