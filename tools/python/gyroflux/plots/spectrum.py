"""How an orbit's flux is shared among its modes."""

import numpy as np
from matplotlib.figure import Figure

from ..errors import InputError
from ..rows import Rows
from . import style

DECADES = 10


def spectrum(modes: Rows) -> Figure:
    """Both fluxes of each mode against its frequency, for the first orbit of the rows by mode."""
    if "mode_frequency" not in modes:
        raise InputError("a spectrum is plotted from rows by mode, which need an orbit given by p")
    notes: list[str] = []
    good = modes[(modes["status"] == "ok") & np.isfinite(modes["mode_frequency"])]
    if not len(good):
        raise InputError(f"there is no mode to plot: {modes.summary() or 'no row matches'}")
    [rows] = style.spread(style.by_orbit(good, "rung"), 1, "orbits", notes)
    lowest = sorted(rows.distinct("m"))[: len(style.COLOURS) - 1]
    groups: dict[str, tuple[Rows, style.Style]] = {
        f"$m={m}$": (rows.select(m=m), {**style.numbered(i), "zorder": 3 - i / 10})
        for i, m in enumerate(lowest)
    }
    if len(rest := rows[rows["m"] > lowest[-1]]):
        faint = {**style.CURVE, "color": "0.65", "marker": ".", "zorder": 1}
        groups[f"$m>{lowest[-1]}$"] = (rest, faint)
    marks = {label: {**look, "linestyle": "none", "markersize": 3.5, "markeredgewidth": 0.7}
             for label, (_, look) in groups.items()}

    figure, [panels] = style.panels(1, 2, (11, 4.8), sharex=True)
    labels = {"flux_infinity": r"$F_\infty$", "flux_horizon": r"$|F_{\rm H}|$"}
    for panel, (name, symbol) in zip(panels, labels.items()):
        peak = np.abs(rows[name]).max()
        for label, (part, _) in groups.items():
            seen = part[np.abs(part[name]) > peak * 10.0**-DECADES]
            panel.semilogy(seen["mode_frequency"], np.abs(seen[name]), **marks[label])
        panel.set(xlabel=r"$M\omega$", ylabel=symbol + r" of one mode $[(\mu/M)^2]$")
    style.legend_below(figure, marks, len(marks))
    shown = f" (shown: {notes[0]})" if notes else ""
    figure.suptitle(style.orbit_title(rows[0]) + shown, fontsize="medium")
    return figure
