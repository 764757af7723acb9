"""Figures 4 to 6: the fluxes."""

from typing import Any

import numpy as np
from matplotlib.ticker import FixedLocator

from ..plots import style
from ..rows import Rows
from .picture import Picture, curve_style, label_spin
from .printed import DYNAMICS, MODES, RADII, SPINS
from .results import ISCO_LINES

GEODESIC = {**style.CURVE, "color": style.GREY, "marker": "s", "markersize": 3.5}
ISCO_STYLES = {
    "Ham": {"color": style.PURPLE, "linewidth": 2.5, "marker": "D", "markersize": 4, "zorder": 1.9},
    "T": {"color": style.SKY, "linewidth": 2.5, "marker": "*", "markersize": 8, "zorder": 1.8,
          "linestyle": (0, (2, 1))},
}
LEGEND = {
    **{name: curve_style(name) for name in DYNAMICS},
    "no spin": GEODESIC,
    **{f"ISCOs of {name}": line for name, line in ISCO_STYLES.items()},
}
# The paper's estimate of its own error, in per cent.
PAPER_ACCURACY = 0.2


def trusted(fluxes: Rows) -> Rows:
    """A flux that is not ok leaves a gap in its curve."""
    good = fluxes["status"] == "ok"
    return fluxes.with_columns(**{name: np.where(good, fluxes[name], np.nan)
                                  for name in ("flux_infinity", "flux_hat")})


def sums(fluxes: Rows) -> Rows:
    """One row an orbit. The executable prints each orbit's modes side by side."""
    fluxes = trusted(fluxes[fluxes["status"] != "no_orbit"])
    modes = [fluxes.select(m=m) for m in MODES]
    quadrupole = fluxes.select(m=2)
    total = np.sum([mode["flux_infinity"] for mode in modes], axis=0)
    return Rows({
        **{name: quadrupole[name] for name in ("dynamics", "sigma", "r", "x", "at_isco")},
        "flux_infinity": total,
        "flux_hat": total * quadrupole["flux_hat"] / quadrupole["flux_infinity"],
        "sum_of_flux_hat": np.sum([mode["flux_hat"] for mode in modes], axis=0),
    })


def draw_fluxes(panel: Any, rows: Rows, column: str, label: str, apart: bool = False) -> None:
    """`apart`: the spins differ most in wide orbits, so that is where they are named."""
    tabulated = rows.select(r=RADII)
    tabulated = tabulated[np.argsort(tabulated["r"])]
    for spin in (*SPINS, 0):
        of_spin = tabulated.select(sigma=spin)
        for name in DYNAMICS:
            curve = of_spin.select(dynamics=name)
            panel.plot(curve["x"], curve[column], **(curve_style(name) if spin else GEODESIC))
        ends = of_spin[np.isfinite(of_spin[column])]
        if len(ends):
            end = ends[int(np.argmin(np.abs(ends["r"] - 15)) if apart else np.argmax(ends["x"]))]
            label_spin(panel, spin, end["x"], end[column], below=apart)
    for name in ISCO_LINES:
        line = rows[rows["at_isco"]].select(dynamics=name)
        line = line[np.argsort(line["sigma"])]
        panel.plot(line["x"], line[column], **ISCO_STYLES[name])
    panel.set(xlabel=style.X_LABEL, ylabel=label, xlim=(0.02, 0.3 if apart else 0.35), yscale="log")
    panel.margins(y=0.07)
    panel.yaxis.set_major_locator(FixedLocator([0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6]))
    panel.yaxis.set_major_formatter("{x:g}")
    panel.minorticks_off()


def total_figure(totals: Rows) -> Picture:
    figure, axes = style.panels(1, 2, (11, 5.4))
    draw_fluxes(axes[0, 0], totals, "flux_hat", r"$(F_1 + F_2 + F_3)\,/\,F^{\rm LO}_{2,2}$")
    draw_fluxes(axes[0, 1], totals, "sum_of_flux_hat", r"$\hat F_1 + \hat F_2 + \hat F_3$", True)
    style.legend_below(figure, LEGEND, 7)
    return Picture(
        "figure4_total_flux", 4, "The flux in m = 1, 2 and 3 together",
        "The paper's wording allows two normalisations. Left: the summed flux over the quadrupole "
        "formula. Right: the sum of the three normalised fluxes, with each spin named under its "
        "curves. Markers are the tabulated radii; the thick lines join fluxes computed at the "
        "ISCOs of five spins.",
        figure, totals,
    )


def difference_figure(totals: Rows) -> Picture:
    rows = totals.select(sigma=[-0.9, 0.9], r=RADII)
    hamiltonian = {(row["sigma"], row["r"]): row["flux_hat"] for row in rows.select(dynamics="Ham")}
    reference = np.array([hamiltonian.get((row["sigma"], row["r"]), np.nan) for row in rows])
    rows = rows.with_columns(percent=100 * np.abs(rows["flux_hat"] / reference - 1))
    accuracy = {"color": style.GREY, "linewidth": 3, "alpha": 0.5}
    figure, axes = style.panels(2, 1, (7, 7), sharex=True, sharey=True)
    for spin, panel in zip((-0.9, 0.9), axes[:, 0]):
        panel.axhline(PAPER_ACCURACY, **accuracy)
        for name in DYNAMICS[1:]:
            curve = rows.select(dynamics=name, sigma=spin)
            panel.plot(curve["x"], curve["percent"], **curve_style(name))
        panel.set(yscale="log", ylabel=r"$|\hat F\,/\,\hat F^{\rm Ham} - 1|$  [%]")
        panel.set_title(rf"$\sigma={spin:g}$", fontsize="medium")
    axes[1, 0].set_xlabel(style.X_LABEL)
    entries = {name: curve_style(name) for name in DYNAMICS[1:]}
    style.legend_below(figure, {**entries, f"{PAPER_ACCURACY}%: the paper's accuracy": accuracy}, 4)
    return Picture(
        "figure5_flux_differences", 5, "How far the spin conditions are from Ham",
        "The summed flux over the quadrupole formula, compared at equal r as in the tables, and "
        "drawn at each orbit's own x. A dip is a change of sign.",
        figure, rows,
    )


def modes_figure(fluxes: Rows) -> Picture:
    rows = trusted(fluxes[fluxes["status"] != "no_orbit"])
    figure, axes = style.panels(1, 3, (13, 5.4))
    for m, panel in zip((2, 1, 3), axes[0]):
        label = rf"$\hat F_{m} = F_{{m={m}}}\,/\,F^{{\rm LO}}_{{{max(m, 2)},{m}}}$"
        draw_fluxes(panel, rows.select(m=m), "flux_hat", label, apart=m == 1)
    style.legend_below(figure, LEGEND, 7)
    return Picture(
        "figure6_flux_by_m", 6, "The flux in m = 2, 1 and 3",
        "The values of Tables V and VI, with the curve without spin and the fluxes at the ISCOs.",
        figure, fluxes,
    )


def flux_figures(fluxes: Rows) -> list[Picture]:
    totals = sums(fluxes)
    return [total_figure(totals), difference_figure(totals), modes_figure(fluxes)]
