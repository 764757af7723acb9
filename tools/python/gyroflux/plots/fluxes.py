"""Fluxes against the frequency parameter."""

from collections.abc import Mapping
from typing import Any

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
    holes = style.spread(sorted(good.distinct("a")), 5, "values of a", notes)
    spins = style.spread(sorted(good.distinct("sigma")), 7, r"values of $\sigma$", notes)

    by_spin = {spin: {**style.numbered(i), "linestyle": "none"} for i, spin in enumerate(spins)}
    good = good.with_columns(family=[family(row) for row in good])
    families = style.spread(good.distinct("family"), 7, "kinds of orbit", notes)
    looks = {name: style.DYNAMICS[name] if set(families) <= set(style.DYNAMICS)
             else style.numbered(i) for i, name in enumerate(families)}
    # With a single spin, colours and markers are free to tell the families apart.
    if len(spins) > 1:
        looks = {name: {"linestyle": look["linestyle"]} for name, look in looks.items()}

    columns = columns_by_m(good, notes) if "m" in good else columns_by_orbit(good)
    size = (max(3.6 * len(columns), 6), 2.7 * len(holes) + 1.2)
    figure, axes = style.panels(len(holes), len(columns), size, sharex=True)
    for a, line in zip(holes, axes):
        for (name, label, part), panel in zip(columns, line):
            for kind, dashes in looks.items():
                for spin, marks in by_spin.items():
                    curve = part.select(family=kind, a=a, sigma=spin)
                    if not len(curve):
                        continue
                    curve = curve[np.argsort(curve["x"])]
                    values = curve[name] if name == "flux_hat" else np.abs(curve[name])
                    panel.plot(curve["x"], values, **{**marks, **dashes},
                               markevery=len(curve) // 20 + 1)
            panel.set(ylabel=label, yscale="linear" if name == "flux_hat" else "log")
            only_spin = rf", $\sigma={spins[0]:g}$" if len(spins) == 1 else ""
            panel.set_title(f"$a/M={a:g}${only_spin}", fontsize="medium")
    for panel in axes[-1]:
        panel.set_xlabel(style.X_LABEL)

    entries = {name: {**style.CURVE, "color": style.BLACK, **dashes}
               for name, dashes in looks.items()}
    if len(spins) > 1:
        entries.update({rf"$\sigma={spin:g}$": marks for spin, marks in by_spin.items()})
    width = 1.3 + 0.07 * max(max(map(len, families)) - 6, 0)
    style.legend_below(figure, entries, min(len(entries), int(size[0] / width)))
    style.add_notes(figure, notes)
    return figure


def family(row: Mapping[str, Any]) -> str:
    """The label of the orbits that one curve joins."""
    label = str(row["dynamics"])
    if abs(row.get("quadrupole", 0)) > 0:
        label += f", $C={row['quadrupole']:.12g}$"
    if row.get("e", 0) > 0:
        label += f", $e={row['e']:.12g}$"
    if row.get("cos_inclination", 1) < 1:
        label += rf", $\cos\iota={row['cos_inclination']:.12g}$"
    return label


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
