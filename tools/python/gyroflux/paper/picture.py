"""A figure of the paper, with the numbers that it draws."""

from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure

from ..plots import style
from ..rows import Rows


@dataclass(frozen=True)
class Picture:
    name: str
    number: int
    title: str
    caption: str
    figure: Figure
    data: Rows


def curve_style(dynamics: str, **changes: Any) -> style.Style:
    return {**style.CURVE, **style.DYNAMICS[dynamics], **changes}


def sparse_markers(dynamics: str) -> style.Style:
    """For smooth curves. The markers are staggered, so that curves which coincide all show."""
    return curve_style(dynamics, markevery=(0.03 * list(style.DYNAMICS).index(dynamics), 0.18))


def label_spin(panel: Any, spin: float, x: float, y: float, below: bool = False) -> None:
    panel.annotate(rf"$\sigma={spin:g}$", (x, y), (-2, -10) if below else (7, 0),
                   textcoords="offset points", va="center", fontsize="small")
