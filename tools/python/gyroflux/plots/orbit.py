"""The path of a body."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from ..errors import InputError
from ..rows import Rows
from . import style


def orbit(worldline: Rows, *, among: int = 1, case: Mapping[str, Any] | None = None) -> Figure:
    """The path of worldline(), or the first of trajectory(worldline=N): from above, and r by t.

    One that leaves the equator is also shown in the plane through the axis that turns with it.
    The title says so if it was picked from `among` others, and names the row `case` if given.
    """
    if "phi" not in worldline:
        raise InputError("an orbit is plotted from worldline() or trajectory(worldline=N)")
    points = worldline[np.isfinite(worldline["phi"])]
    orbits = style.by_orbit(points) if "r0" in points or not len(points) else [points]
    if not orbits:
        raise InputError(f"there is no orbit to plot: {worldline.summary() or 'no row'}")
    path, among = orbits[0], max(among, len(orbits))
    r, theta, phi = path["r"], path["theta"], path["phi"]
    across = r * np.sin(theta)
    horizon = 1 + np.sqrt(1 - path["a"][0] ** 2)

    views = [("From above", "$x/M$", "$y/M$", across * np.cos(phi), across * np.sin(phi))]
    if np.ptp(theta) > 1e-9:
        views.append(("Turning with the body", r"$r\sin\theta/M$", "$z/M$", across,
                      r * np.cos(theta)))
    figure, [(*planes, radius)] = style.panels(1, len(views) + 1, (4.2 * len(views) + 4, 4.2))
    reach = 1.08 * r.max()
    for panel, (title, x_label, y_label, x, y) in zip(planes, views):
        panel.add_patch(Circle((0, 0), horizon, color=style.BLACK, zorder=3))
        panel.plot(x, y, color=style.BLUE, linewidth=0.9)
        panel.plot(x[0], y[0], "o", color=style.VERMILION, zorder=4, label="start")
        panel.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", xlabel=x_label,
                  ylabel=y_label)
        panel.set_title(title, fontsize="medium")
    planes[0].legend(loc="upper right", frameon=False, handletextpad=0, borderaxespad=0)
    for panel in planes[1:]:
        height = max(reach / 2, 1.08 * np.abs(r * np.cos(theta)).max())
        panel.set(xlim=(0, reach), ylim=(-height, height))
    radius.plot(path["t"], r, color=style.BLUE, linewidth=1.2)
    radius.set(xlabel="$t/M$", ylabel="$r/M$", ylim=(0, reach))
    shown = f" (shown: 1 of {among} orbits)" if among > 1 else ""
    named = case or (path[0] if "r0" in path else {**path[0], "path": "worldline"})
    figure.suptitle(style.orbit_title(named) + shown, fontsize="medium")
    return figure
