"""A resolution study."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..errors import InputError
from ..rows import Rows
from . import style

DISTANCES = {
    "distance": ("At infinity", r"$|F_\infty^{\rm time}\,/\,F_\infty^{\rm frequency} - 1|$"),
    "distance_horizon": (
        "On the horizon", r"$|F_{\rm H}^{\rm time}\,/\,F_{\rm H}^{\rm frequency} - 1|$"
    ),
}
CHANGES = {
    "psi4_change": (r"$\psi_4$", "largest change, over the peak"),
    "change": ("Energy", "relative change"),
}


def convergence(report: Rows) -> Figure:
    """Each level's relative distance from the frequency domain, beside the scheme's order.

    A waveform has no such reference, and shows its change from the level below.
    """
    notes: list[str] = []
    shown = CHANGES if "psi4_change" in report else DISTANCES
    good = report[np.isfinite(report[next(iter(shown))])]
    if not len(good):
        raise InputError(f"the study has no distance to plot: {report.summary() or 'no row'}")
    if len(good) < len(report):
        notes.append(f"the {len(good)} of {len(report)} rows that have a distance")
    cases = style.spread(style.by_orbit(good, "m"), 7, "cases", notes)

    figure, axes = style.panels(1, 2, (10, 4.4 + 0.12 * len(cases)), sharex=True)
    entries = {}
    for index, levels in enumerate(cases):
        entries[style.case_title(levels[0])] = style.numbered(index)
        for panel, name in zip(axes[0], shown):
            panel.loglog(levels["ny"], np.abs(levels[name]), **style.numbered(index))

    order = good[0]["order"]
    slope: dict[str, Any] = {"color": style.GREY, "linewidth": 4, "alpha": 0.35}
    entries[rf"order {order}: $\propto N_y^{{-{order}}}$"] = slope
    first = cases[0]
    sizes = sorted(good.distinct("ny"))
    for panel, (name, (title, label)) in zip(axes[0], shown.items()):
        panel.loglog(first["ny"], abs(first[name][-1]) * (first["ny"][-1] / first["ny"]) ** order,
                     **slope, zorder=1)
        panel.set_xticks(sizes, map(str, sizes))
        panel.set_xticks([], minor=True)
        panel.set_xlabel("radial points $N_y$")
        panel.set_ylabel(label)
        panel.set_title(title, fontsize="medium")
    style.legend_below(figure, entries, 2)
    style.add_notes(figure, notes)
    return figure
