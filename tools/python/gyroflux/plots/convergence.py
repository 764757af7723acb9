"""A resolution study."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..errors import InputError
from ..rows import Rows
from . import style


def convergence(report: Rows) -> Figure:
    """Each level's relative distance from the frequency domain, beside the scheme's order."""
    notes: list[str] = []
    good = report[np.isfinite(report["distance"])]
    if not len(good):
        raise InputError(f"the study has no distance to plot: {report.summary() or 'no row'}")
    if len(good) < len(report):
        notes.append(f"the {len(good)} of {len(report)} rows that have a distance")
    cases = style.spread(style.by_orbit(good, "m"), 7, "cases", notes)

    figure, axes = style.panels(1, 2, (10, 4.4 + 0.12 * len(cases)), sharex=True)
    entries = {}
    for index, levels in enumerate(cases):
        entries[style.case_title(levels[0])] = style.numbered(index)
        for panel, name in zip(axes[0], ("distance", "distance_horizon")):
            panel.loglog(levels["ny"], np.abs(levels[name]), **style.numbered(index))

    order = good[0]["order"]
    slope: dict[str, Any] = {"color": style.GREY, "linewidth": 4, "alpha": 0.35}
    entries[rf"order {order}: $\propto N_y^{{-{order}}}$"] = slope
    first = cases[0]
    sizes = sorted(good.distinct("ny"))
    for panel, name, where in zip(axes[0], ("distance", "distance_horizon"), (r"\infty", r"\rm H")):
        panel.loglog(first["ny"], abs(first[name][-1]) * (first["ny"][-1] / first["ny"]) ** order,
                     **slope, zorder=1)
        panel.set_xticks(sizes, map(str, sizes))
        panel.set_xticks([], minor=True)
        panel.set_xlabel("radial points $N_y$")
        panel.set_ylabel(rf"$|F_{{{where}}}^{{\rm time}}\,/\,F_{{{where}}}^{{\rm frequency}} - 1|$")
    axes[0, 0].set_title("At infinity", fontsize="medium")
    axes[0, 1].set_title("On the horizon", fontsize="medium")
    style.legend_below(figure, entries, 2)
    style.add_notes(figure, notes)
    return figure
