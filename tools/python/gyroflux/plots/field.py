"""The field on the grid."""

from dataclasses import asdict

import numpy as np
from matplotlib.colors import LogNorm, SymLogNorm
from matplotlib.figure import Figure

from ..errors import InputError
from ..field_files import Snapshot
from . import style


def field(snapshot: Snapshot) -> Figure:
    """The size and the real part of psi, from the horizon to scri and from pole to pole."""
    outside = slice(snapshot.case.inner_rows, None)
    y, psi = snapshot.y[outside], snapshot.psi[outside]
    size = np.abs(psi)
    if not (np.isfinite(size).all() and size.max() > 0):
        raise InputError(f"the field at tau = {snapshot.tau:g} is zero or not finite")
    # The peak at the body is orders of magnitude above the waves, which must stay visible.
    top = float(size.max())
    floor = 10 ** np.floor(np.log10(max(float(size[-1].max()) / 10, top * 1e-12)))
    figure, axes = style.panels(1, 2, (11, 4), sharey=True)
    maps = [
        (np.maximum(size, floor), r"$|\psi|$", "cividis", LogNorm(floor, top), "min"),
        (psi.real, r"Re $\psi$", "PuOr_r", SymLogNorm(floor, vmin=-top, vmax=top),
         "neither"),
    ]
    for panel, (values, label, colours, norm, extend) in zip(axes[0], maps):
        panel.grid(False)
        mesh = panel.pcolormesh(y, snapshot.theta, values.T, cmap=colours, norm=norm,
                                shading="nearest", rasterized=True)
        figure.colorbar(mesh, ax=panel, label=label + r"  ($\mu = M = 1$)", extend=extend)
        panel.set_xlabel("$y/M$, from the horizon to scri")
    axes[0, 0].set_yticks([0, np.pi / 2, np.pi], ["0", r"$\pi/2$", r"$\pi$"])
    axes[0, 0].set(ylabel=r"$\theta$", ylim=(np.pi, 0))
    case = snapshot.case
    figure.suptitle(rf"{style.case_title(asdict(case))}, $\tau/M={snapshot.tau:.5g}$, "
                    rf"${case.ny}\times{case.ntheta}$ points", fontsize="medium")
    return figure
