"""The path of a body."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from ..errors import InputError
from ..rows import Rows
from . import style


def orbit(worldline: Rows) -> Figure:
    """The first orbit of trajectory(worldline=N): from above, from the side, and r against t."""
    if "phi" not in worldline:
        raise InputError("an orbit is plotted from the rows of trajectory(..., worldline=N)")
    notes: list[str] = []
    orbits = style.by_orbit(worldline[np.isfinite(worldline["phi"])])
    if not orbits:
        raise InputError(f"there is no orbit to plot: {worldline.summary() or 'no row'}")
    [path] = style.spread(orbits, 1, "orbits", notes)
    r, theta, phi = path["r"], path["theta"], path["phi"]
    across = r * np.sin(theta)
    horizon = 1 + np.sqrt(1 - path["a"][0] ** 2)

    figure, [(above, side, radius)] = style.panels(1, 3, (12, 4.2))
    views = ((above, across * np.sin(phi), "$y/M$", "From above"),
             (side, r * np.cos(theta), "$z/M$", "From the side"))
    for panel, height, label, title in views:
        panel.add_patch(Circle((0, 0), horizon, color=style.BLACK, zorder=3))
        panel.plot(across * np.cos(phi), height, color=style.BLUE, linewidth=0.9)
        panel.plot(across[0], height[0], "o", color=style.VERMILION, zorder=4, label="start")
        reach = (-1.08 * r.max(), 1.08 * r.max())
        panel.set(xlim=reach, ylim=reach, aspect="equal", xlabel="$x/M$", ylabel=label)
        panel.set_title(title, fontsize="medium")
    side.legend(loc="upper right", frameon=False)
    radius.plot(path["t"], r, color=style.BLUE, linewidth=1.2)
    radius.set(xlabel="$t/M$", ylabel="$r/M$", ylim=(0, 1.08 * r.max()))
    shown = f" (shown: {notes[0]})" if notes else ""
    figure.suptitle(style.orbit_title(path[0]) + shown, fontsize="medium")
    return figure
