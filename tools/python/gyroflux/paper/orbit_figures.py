"""Figures 1 to 3: energetics and the ISCO."""

import numpy as np

from .. import commands
from ..plots import style
from ..rows import Rows
from .picture import Picture, curve_style, label_spin, sparse_markers
from .printed import DYNAMICS, ISCO_DYNAMICS

CURVES = ("HamAna", *DYNAMICS)
SPINS = (-0.9, -0.5, -0.2, 0, 0.2, 0.5, 0.9)
FREQUENCIES = np.arange(4, 89) / 400


def energy_figure(energetics: Rows) -> Picture:
    figure, axes = style.panels(1, 2, (11, 5.4))
    energy, fraction = axes[0]
    inset = energy.inset_axes((0.14, 0.06, 0.3, 0.3))
    inset.set(xlim=(0.049, 0.051), xticks=(0.049, 0.05, 0.051),
              ylim=(-0.025, -0.0227), yticks=(-0.025, -0.024, -0.023))
    inset.tick_params(labelsize="small")
    dot = {"color": style.BLACK, "marker": "o", "linestyle": "none", "markersize": 5}
    for isco in commands.isco(dynamics="HamAna", sigma=SPINS):
        spin = isco["sigma"]
        at_isco = commands.energetics(dynamics=CURVES, sigma=spin, x=isco["x"])
        for name in CURVES:
            curve = energetics.select(dynamics=name, sigma=spin)
            energy.plot(curve["x"], curve["binding_energy"], **sparse_markers(name))
            inset.plot(curve["x"], curve["binding_energy"], **curve_style(name, marker=""))
            if spin:
                stable, end = curve[curve["x"] < isco["x"]], at_isco.select(dynamics=name)
                fraction.plot(np.append(stable["x"], end["x"]),
                              np.append(stable["spin_fraction"], end["spin_fraction"]),
                              **sparse_markers(name))
        linear = at_isco.select(dynamics="HamAna")[0]
        energy.plot(isco["x"], linear["binding_energy"], **dot)
        last = energetics.select(dynamics="Ham", sigma=spin)[-1]
        label_spin(energy, spin, last["x"], last["binding_energy"])
        if spin:
            label_spin(fraction, spin, isco["x"], linear["spin_fraction"])
    energy.set(xlabel=style.X_LABEL, ylabel=r"binding energy $e_\sigma = E/\mu - 1$",
               xlim=(0, 0.265), ylim=(-0.1, 0))
    fraction.set(xlabel=style.X_LABEL, ylabel=r"$1 - e_\sigma / e_0$", xlim=(0, 0.23))
    entries = {name: curve_style(name) for name in CURVES}
    style.legend_below(figure, {**entries, "ISCO of HamAna": dot}, 6)
    return Picture(
        "figure1_energy", 1, "The binding energy",
        "Left: circular orbits of seven spins, continued past the ISCO; the inset enlarges wide "
        "orbits. Right: the share of the spin at equal frequency, as far as the ISCO of the linear "
        "formula HamAna.",
        figure, energetics,
    )


def spin_orbit_figure(energetics: Rows) -> Picture:
    rows = energetics.select(sigma=[0.2, 0.5, 0.9])
    rows = rows[rows["x"] <= 0.2]
    linear = rows.select(dynamics="HamAna")
    reference = np.interp(rows["x"], linear.select(sigma=0.2)["x"],
                          linear.select(sigma=0.2)["spin_orbit"])
    rows = rows.with_columns(difference=np.abs(1 - rows["spin_orbit"] / reference))
    figure, axes = style.panels(2, 3, (11, 6.4), sharex=True, sharey="row")
    for spin, (top, bottom) in zip(rows.distinct("sigma"), axes.T):
        for name in CURVES:
            curve = rows.select(dynamics=name, sigma=spin)
            top.plot(curve["x"], curve["spin_orbit"], **sparse_markers(name))
            if name != "HamAna":
                bottom.semilogy(curve["x"], curve["difference"], **sparse_markers(name))
        top.set_title(rf"$|\sigma|={spin:g}$", fontsize="medium")
        bottom.set(xlabel=style.X_LABEL, xlim=(0, 0.205))
    axes[0, 0].set_ylabel(r"$e_{\rm SO}$")
    axes[1, 0].set_ylabel(r"$|1 - e_{\rm SO}\,/\,e_{\rm SO}^{\rm HamAna}|$")
    style.legend_below(figure, {name: curve_style(name) for name in CURVES}, 5)
    return Picture(
        "figure2_spin_orbit", 2, "The spin-orbit part of the energy",
        "Above: the part of the energy that is odd in σ, divided by σ. Below: its relative "
        "distance from the linear formula. A curve stops where one of its two orbits ends.",
        figure, rows,
    )


def isco_figure() -> Picture:
    # Finer steps where the ISCOs of OKS and P end.
    steps = np.union1d(np.arange(-500, 501, 10), np.r_[250:260, 460:472])
    rows = commands.isco(dynamics=ISCO_DYNAMICS, sigma=steps / 500)
    shift = rows["x"] - rows.select(dynamics="T", sigma=0)["x"]
    linear = np.tile(shift[rows["dynamics"] == "HamAna"], len(ISCO_DYNAMICS))
    linear[rows["sigma"] == 0] = np.nan
    rows = rows.with_columns(shift=shift, difference=shift / linear - 1)
    figure, axes = style.panels(2, 1, (7, 7), sharex=True, gridspec_kw={"height_ratios": (3, 2)})
    top, bottom = axes[:, 0]
    for name in ISCO_DYNAMICS:
        curve = rows.select(dynamics=name)
        top.plot(curve["sigma"], curve["shift"], **sparse_markers(name))
        if name != "HamAna":
            curve = curve[curve["sigma"] != 0]
            bottom.plot(curve["sigma"], 100 * curve["difference"], **sparse_markers(name))
    top.set_ylabel(r"$\Delta x_{\rm ISCO} = x_{\rm ISCO} - 1/6$")
    bottom.set(xlabel=r"$\sigma = S/(\mu M)$", xlim=(-1, 1),
               ylabel=r"$\Delta x_{\rm ISCO}\,/\,\Delta x_{\rm ISCO}^{\rm HamAna} - 1$  [%]")
    style.legend_below(figure, {name: curve_style(name) for name in ISCO_DYNAMICS}, 6)
    ends = {name: rows.select(dynamics=name, status="ok")["sigma"].max() for name in ("OKS", "P")}
    return Picture(
        "figure3_isco_shift", 3, "The shift of the ISCO",
        "Above: the change of its frequency parameter with spin. Below: that shift relative to the "
        "linear formula. In steps of 0.002, the last spin with an ISCO is "
        f"{ends['OKS']:g} for OKS and {ends['P']:g} for P.",
        figure, rows,
    )


def orbit_figures() -> list[Picture]:
    energetics = commands.energetics(dynamics=CURVES, sigma=SPINS, x=FREQUENCIES)
    return [energy_figure(energetics), spin_orbit_figure(energetics), isco_figure()]
