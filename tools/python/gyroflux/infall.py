"""The page that compares the radial infall of a spinning body under the three spin conditions."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from .commands import run
from .passages import Multipole
from .plots import style
from .rows import Rows
from .run_folder import Run

HOLES = (0, 0.5)
SIGMA = 0.9
CONDITIONS = ("T", "P", "OKS")
MODES = (0, 1, 2)

PAGE = """# Radial infall of a spinning body

A body of spin σ = {sigma} falls from rest at infinity in the equatorial plane, with no orbital
angular momentum: E = 1 and J = σ. This page compares its waves under the three
[spin conditions](physics.md). One command computes them and writes the page:

```sh
gyroflux-py infall --ranks 2 --output doc
```

![The quadrupole waves of the fall under each condition, and their differences](images/infall.png)

The table gives the energy sent to infinity in +m and −m, in units of μ²/M. The last column is the
largest difference from T in any multipole of ψ₄, relative to the highest peak. The stated errors
are at most {error:.0e}.

| a | Body | m = 0 | m = 1 | m = 2 | Fate | ψ₄ against T |
|---|---|---|---|---|---|---|
{table}

**Around a hole that does not spin, the conditions agree.** A body that moves along a radius feels
no force from its spin, so it follows the same geodesic under each, with the same p and S. The spin
changes the waves only as a source: it adds a current quadrupole, which shows most in m = 1.

**A spinning hole tells them apart.** It drags the body off the radius, the spin then feels a force,
and each condition answers with a centre of mass of its own.
"""


def aligned(wave: Multipole, other: Multipole) -> np.ndarray:
    """The first minus the second, on the times that both have."""
    count = min(len(wave.u), len(other.u))
    return np.asarray(wave.psi4[:count] - other.psi4[:count])


def distance_from_t(folder: Run, a: float, dynamics: str) -> float:
    reference = {(wave.l, wave.m): wave
                 for wave in folder.multipoles(a=a, dynamics="T", sigma=SIGMA)}
    gaps = [np.abs(aligned(wave, reference[wave.l, wave.m])).max()
            for wave in folder.multipoles(a=a, dynamics=dynamics, sigma=SIGMA)
            if (wave.l, wave.m) in reference]
    return float(max(gaps) / max(np.abs(wave.psi4).max() for wave in reference.values()))


def table_line(folder: Run, cases: Rows, total: dict[str, float | str]) -> str:
    a, dynamics, spins = float(total["a"]), str(total["dynamics"]), total["sigma"] != 0
    energies = cases.select(a=a, dynamics=dynamics, sigma=total["sigma"])["energy_infinity"]
    differs = spins and dynamics != "T"
    cells = [
        f"{a:g}", dynamics if spins else "σ = 0", *(f"{energy:.3e}" for energy in energies),
        total["fate"], f"{distance_from_t(folder, a, dynamics):.0e}" if differs else "",
    ]
    return "| " + " | ".join(map(str, cells)) + " |"


def quadrupole(folder: Run, a: float, dynamics: str, sigma: float) -> Multipole:
    return folder.multipoles(a=a, dynamics=dynamics, sigma=sigma, m=2)[0]


def picture(folder: Run) -> Figure:
    figure, axes = style.panels(2, len(HOLES), (10, 6), sharex=True, sharey="row")
    geodesic = {"color": style.GREY, "linewidth": 3, "alpha": 0.4}
    lines = {name: {**style.DYNAMICS[name], "marker": "", "linewidth": 1.4} for name in CONDITIONS}
    for (waves, gaps), a in zip(axes.T, HOLES):
        plain, reference = quadrupole(folder, a, "T", 0), quadrupole(folder, a, "T", SIGMA)
        peak = reference.u[np.abs(reference.psi4).argmax()]
        waves.plot(plain.u - peak, plain.psi4.real, **geodesic)
        for name, line in lines.items():
            wave = quadrupole(folder, a, name, SIGMA)
            waves.plot(wave.u - peak, wave.psi4.real, **line)
            if name != "T":
                gap = np.abs(aligned(wave, reference)) / np.abs(reference.psi4).max()
                gaps.semilogy(wave.u[:len(gap)] - peak, gap, **line)
        waves.set_title(rf"$a/M={a:g}$, $\sigma={SIGMA:g}$", fontsize="medium")
        gaps.set(xlabel=r"$(u - u_{\rm peak})/M$", xlim=(-50, 70), ylim=(1e-10, 1))
    axes[0, 0].set_ylabel(r"Re $r\psi_4^{2,2}$ $[\mu/M^2]$")
    axes[1, 0].set_ylabel("difference from T, over the peak")
    style.legend_below(figure, {r"$\sigma=0$": geodesic, **lines}, 4)
    return figure


def compare_infalls(output: Path, run_folder: Path, tolerance: float, ranks: int | None) -> Path:
    """Returns the path of the page."""
    totals = run({
        "orbits": [{"path": "encounter", "a": a, "dynamics": dynamics, "sigma": sigma}
                   for a in HOLES for dynamics, sigma in (("T", 0), (CONDITIONS, SIGMA))],
        "modes": {"m": MODES}, "solver": {"tolerance": tolerance},
        "output": {"directory": run_folder},
    }, ranks=ranks, progress=True)
    folder = Run(run_folder)
    cases = folder.rows()
    (output / "images").mkdir(parents=True, exist_ok=True)
    picture(folder).savefig(output / "images" / "infall.png", dpi=90)
    page = output / "infall.md"
    page.write_text(PAGE.format(
        sigma=SIGMA, error=cases["error"].max(),
        table="\n".join(table_line(folder, cases, total) for total in totals),
    ), encoding="utf-8")
    return page
