#!/usr/bin/env python3
"""Draws the slices and the grid: tools/figures/slices.py doc/images/slices.png"""

import sys
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

SCRI, BODY, ROWS, COLUMNS, SOURCE_POINTS = 4.0, 6.0, 40, 20, 8
BLUE, ORANGE, GREY = "#2a6fb0", "#d9730d", "#777777"
LABEL = {"backgroundcolor": "white", "va": "bottom"}


def y_of(r: Any) -> Any:
    return r * SCRI / (r + SCRI)


def tortoise(r: Any) -> Any:
    return r + 2 * np.log(r / 2 - 1)


def height(r: Any) -> Any:
    return tortoise(r) - 2 * r + y_of(r) + 4 * np.log(1 - y_of(r) / SCRI)


def draw_slices(axes: Any) -> None:
    r = 2 + np.geomspace(1e-8, 60, 600)
    for tau in range(-20, 40, 8):
        axes.plot(tortoise(r), tau - height(r), color=BLUE, linewidth=1)
    y = np.linspace(y_of(2.0), SCRI, ROWS)[1:-1]
    rows = y * SCRI / (SCRI - y)
    axes.plot(tortoise(rows), 4 - height(rows), "o", color=BLUE, markersize=3)
    axes.axvline(tortoise(BODY), color=ORANGE, linewidth=2)
    axes.text(tortoise(BODY) + 2, 55, "the body", color=ORANGE, **LABEL)
    axes.text(-28, 2, "← horizon", color=GREY, **LABEL)
    axes.text(43, 2, "scri →", color=GREY, ha="right", **LABEL)
    axes.set(xlim=(-30, 45), ylim=(0, 60), xlabel="tortoise radius r*", ylabel="time t",
             title="Slices of constant τ, and the rows on one")


def draw_grid(axes: Any) -> None:
    y = np.linspace(y_of(2.0), SCRI, ROWS)
    theta = (np.arange(COLUMNS) + 0.5) * np.pi / COLUMNS
    axes.plot(*np.meshgrid(y, theta), ".", color=BLUE, markersize=2.5)
    dy, dtheta = y[1] - y[0], np.pi / COLUMNS
    first = int(np.searchsorted(y, y_of(BODY))) - SOURCE_POINTS // 2
    corner = (y[first] - dy / 2, np.pi / 2 - SOURCE_POINTS / 2 * dtheta)
    axes.add_patch(Rectangle(corner, SOURCE_POINTS * dy, SOURCE_POINTS * dtheta, color=ORANGE,
                             alpha=0.25, linewidth=0))
    axes.plot(y_of(BODY), np.pi / 2, "o", color=ORANGE)
    axes.set_xticks([y[0], y_of(BODY), SCRI], ["horizon", "the body", "scri, y = S"])
    axes.set_yticks([0, np.pi / 2, np.pi], ["0", "π/2", "π"])
    axes.set(ylim=(np.pi, 0), xlabel="y", ylabel="θ",
             title="A 40 × 20 grid, and the source at order 4")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    left, right = figure.subplots(1, 2)
    draw_slices(left)
    draw_grid(right)
    figure.savefig(sys.argv[1], dpi=100)
