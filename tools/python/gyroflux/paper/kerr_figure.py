"""Figure 7, which the paper does not have: its comparison of the dynamics, on Kerr."""

import numpy as np

from .. import commands
from ..plots import style
from ..rows import Rows
from .picture import Picture, curve_style
from .printed import MODES

HOLES = (-0.9, 0, 0.9)
SPINS = (-0.9, 0.9)
CONDITIONS = ("T", "P", "OKS", "NW")
POINTS = 16
WITH_QUADRUPOLE = {**style.CURVE, "color": style.GREY, "marker": "s", "markersize": 3.5}


def kerr_differences() -> Rows:
    """From x = 0.02 to the ISCO of Ham. A flux that is absent or not ok has no `percent`."""
    blocks = []
    for isco in commands.isco(dynamics="Ham", a=HOLES, sigma=SPINS):
        place = {"a": isco["a"], "sigma": isco["sigma"], "x": np.geomspace(0.02, isco["x"], POINTS)}
        blocks += [{**place, "dynamics": ["Ham", *CONDITIONS]}, {**place, "quadrupole": 1}]
    rows = commands.run({"orbits": blocks, "modes": {"m": MODES},
                         "solver": {"method": "frequency"}}, by="orbit", check=False)
    flux = np.where(rows["status"] == "ok", rows["flux_infinity"], np.nan)
    places = list(zip(rows["a"], rows["sigma"], rows["x"]))
    hamiltonian = {place: value for place, value, name in zip(places, flux, rows["dynamics"])
                   if name == "Ham"}
    return Rows({
        **{name: rows[name] for name in ("dynamics", "a", "sigma", "quadrupole", "r", "x")},
        "flux_infinity": flux,
        "percent": 100 * (flux / np.array([hamiltonian[place] for place in places]) - 1),
    })


def kerr_figure() -> Picture:
    rows = kerr_differences()
    curves = {name: (rows.select(dynamics=name, quadrupole=0), curve_style(name))
              for name in CONDITIONS}
    curves["T with the quadrupole of a black hole"] = (rows.select(quadrupole=1), WITH_QUADRUPOLE)
    figure, axes = style.panels(len(SPINS), len(HOLES), (12, 7), sharey=True)
    for spin, line in zip(SPINS, axes):
        for a, panel in zip(HOLES, line):
            for part, look in curves.values():
                curve = part.select(a=a, sigma=spin)
                panel.plot(curve["x"], np.abs(curve["percent"]), **look)
            panel.set_yscale("log")
            panel.locator_params(axis="x", nbins=5)
            panel.set_title(rf"$a/M={a:g}$, $\sigma={spin:g}$", fontsize="medium")
        line[0].set_ylabel(r"$|F\,/\,F^{\rm Ham} - 1|$  [%]")
    for panel in axes[-1]:
        panel.set_xlabel(style.X_LABEL)
    style.legend_below(figure, {name: look for name, (_, look) in curves.items()}, len(curves))
    return Picture(
        "figure7_kerr_flux_differences", 7, "How far the spin conditions are from Ham on Kerr",
        "Not in the paper. The flux in m = 1, 2 and 3 from the frequency domain, compared at equal "
        "x up to the ISCO of Ham. All dynamics agree to first order in the spin, so these are "
        "differences of second order. A dip is a change of sign, and a curve ends with its orbits.",
        figure, rows,
    )
