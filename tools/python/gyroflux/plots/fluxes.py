"""Fluxes against the frequency parameter."""

import numpy as np
from matplotlib.figure import Figure

from ..errors import InputError
from ..rows import Rows
from . import style


def fluxes(rows: Rows) -> Figure:
    """A row of panels for each a. Rows by m give flux_hat for each m, rows by orbit both sums."""
    if "l" in rows:
        raise InputError("fluxes are plotted from rows by m or by orbit, not by lm or by mode")
    notes = []
    if "rung" in rows and len(rows):
        rows = rows.select(rung=rows["rung"].max())
        notes.append("the last level of the study")
    good = rows.select(status="ok")
    if not len(good):
        raise InputError(f"there is no flux to plot: {rows.summary() or 'no row matches'}")
    if not set(rows["status"]) <= {"ok", "no_orbit"}:
        notes.append(f"the ok rows of {rows.summary()}")
    if "e" in good:
        notes.append("one curve for each e and inclination")
    if "quadrupole" in good:
        values = ", ".join(f"{value:g}" for value in sorted(good.distinct("quadrupole")))
        notes.append(f"one curve for each quadrupole ({values})")
    holes = style.spread(sorted(good.distinct("a")), 5, "values of a", notes)
    spins = style.spread(sorted(good.distinct("sigma")), 7, r"values of $\sigma$", notes)
    columns = columns_by_m(good, notes) if "m" in good else columns_by_orbit(good)

    by_spin = {spin: {**style.numbered(i), "linestyle": "none"} for i, spin in enumerate(spins)}
    by_dynamics = {name: {"linestyle": style.DYNAMICS[name]["linestyle"]}
                   for name in good.distinct("dynamics")}
    # With a single spin, colours and markers are free to tell the dynamics apart.
    if len(spins) == 1:
        by_dynamics = {name: style.DYNAMICS[name] for name in by_dynamics}

    size = (max(3.6 * len(columns), 6), 2.7 * len(holes) + 1.2)
    figure, axes = style.panels(len(holes), len(columns), size, sharex=True)
    for a, line in zip(holes, axes):
        for (name, label, part), panel in zip(columns, line):
            for dynamics, dashes in by_dynamics.items():
                for spin, marks in by_spin.items():
                    for curve in curves(part.select(dynamics=dynamics, a=a, sigma=spin)):
                        values = curve[name] if name == "flux_hat" else np.abs(curve[name])
                        panel.plot(curve["x"], values, **{**marks, **dashes},
                                   markevery=len(curve) // 20 + 1)
            panel.set(ylabel=label, yscale="linear" if name == "flux_hat" else "log")
            only_spin = rf", $\sigma={spins[0]:g}$" if len(spins) == 1 else ""
            panel.set_title(f"$a/M={a:g}${only_spin}", fontsize="medium")
    for panel in axes[-1]:
        panel.set_xlabel(style.X_LABEL)

    entries = {name: {**style.CURVE, "color": style.BLACK, **dashes}
               for name, dashes in by_dynamics.items()}
    if len(spins) > 1:
        entries.update({rf"$\sigma={spin:g}$": marks for spin, marks in by_spin.items()})
    style.legend_below(figure, entries, min(len(entries), int(size[0] / 1.3)))
    style.add_notes(figure, notes)
    return figure


def curves(rows: Rows) -> list[Rows]:
    """In the order of x, and apart for each quadrupole, e and inclination."""
    rows = rows[np.argsort(rows["x"])]
    if "quadrupole" in rows and len(values := rows.distinct("quadrupole")) > 1:
        return [curve for value in values for curve in curves(rows[rows["quadrupole"] == value])]
    if "e" not in rows:
        return [rows]
    shapes = np.nan_to_num(rows["e"]) + 1j * np.nan_to_num(rows["cos_inclination"], nan=1)
    return [rows[shapes == shape] for shape in np.unique(shapes)]


def columns_by_m(rows: Rows, notes: list[str]) -> list[tuple[str, str, Rows]]:
    modes = sorted(m for m in rows.distinct("m") if m > 0)
    if not modes:
        raise InputError("m = 0 has no leading term to divide by; plot by orbit")
    if len(modes) > 4:
        notes.append(f"the lowest 4 of {len(modes)} values of m")
    return [("flux_hat", rf"$\hat F_{{{m}}} = F_{{m={m}}}\,/\,F^{{\rm LO}}_{{{max(m, 2)},{m}}}$",
             rows.select(m=m)) for m in modes[:4]]


def columns_by_orbit(rows: Rows) -> list[tuple[str, str, Rows]]:
    sums = {"all" if ".." in modes else modes for modes in rows.distinct("modes")}
    if len(sums) > 1:
        raise InputError(f"the sums are over different m ({' and '.join(sorted(sums))}); "
                         "select orbits that share theirs")
    modes = sums.pop()
    units = rf" $[(\mu/M)^2]$, {'all m' if modes == 'all' else 'm = ' + modes}"
    return [("flux_infinity", r"$F_\infty$" + units, rows),
            ("flux_horizon", r"$|F_{\rm H}|$" + units, rows)]
