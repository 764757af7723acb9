"""Curves differ in line or marker as well as in colour, so they can be told apart in grey."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..rows import Rows

Item = TypeVar("Item")
Style = dict[str, Any]

# The palette of Okabe and Ito for colour-blind readers, without its faint yellow.
BLACK, BLUE, VERMILION, GREEN = "#000000", "#0072B2", "#D55E00", "#009E73"
PURPLE, ORANGE, SKY, GREY = "#CC79A7", "#E69F00", "#56B4E9", "#777777"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK)
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
LINES = ("-", "--", ":", "-.", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 3)), (0, (1, 3)))

DYNAMICS: dict[str, Style] = {
    "Ham": {"color": BLACK, "linestyle": "-", "marker": "^"},
    "T": {"color": BLUE, "linestyle": "--", "marker": "+"},
    "P": {"color": GREEN, "linestyle": ":", "marker": "x"},
    "OKS": {"color": VERMILION, "linestyle": "-.", "marker": "o"},
    "HamAna": {"color": ORANGE, "linestyle": LINES[5], "marker": "s"},
    "BFG": {"color": PURPLE, "linestyle": LINES[4], "marker": "D"},
    "NW": {"color": SKY, "linestyle": LINES[6], "marker": "v"},
}
CURVE: Style = {"linewidth": 1.2, "markersize": 5, "fillstyle": "none"}

X_LABEL = r"$x = (M\Omega)^{2/3}$"


def numbered(index: int) -> Style:
    turn = index % len(COLOURS)
    return {**CURVE, "color": COLOURS[turn], "linestyle": LINES[turn], "marker": MARKERS[turn]}


def panels(
    rows: int, columns: int, size: tuple[float, float], **options: Any
) -> tuple[Figure, Any]:
    """A figure of `size` inches, and its axes as a two-dimensional array."""
    figure = Figure(figsize=size, layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False, **options)
    for panel in axes.flat:
        panel.grid(color="0.9", linewidth=0.6)
        panel.set_axisbelow(True)
    return figure, axes


def legend_below(figure: Figure, entries: Mapping[str, Style], columns: int) -> None:
    """One legend for all panels, in a strip of its own."""
    lines = -(-len(entries) // columns)
    strip = (0.24 * lines + 0.12) / figure.get_figheight()
    figure.set_layout_engine("constrained", rect=(0, strip, 1, 1 - strip))
    handles = [Line2D([], [], **style) for style in entries.values()]
    figure.legend(handles, entries, loc="lower center", ncol=columns, frameon=False, handlelength=3)


def spread(items: Sequence[Item], most: int, name: str, notes: list[str]) -> list[Item]:
    """At most so many, evenly spaced. A note says that others were left out."""
    if len(items) <= most:
        return list(items)
    notes.append(f"{most} of {len(items)} {name}")
    return [items[round(place)] for place in np.linspace(0, len(items) - 1, most)]


def by_orbit(rows: Rows, *further: str) -> list[Rows]:
    """The rows of each orbit, or of each of its values in the further columns, in their order."""
    names = [*rows.path_names(), *(name for name in ("r0", *further) if name in rows)]
    if "r0" in rows:
        names.remove("r")
    return rows.groups(names)


def add_notes(figure: Figure, notes: Sequence[str]) -> None:
    if notes:
        figure.suptitle("Shown: " + "; ".join(notes), fontsize="medium")


def orbit_title(case: Mapping[str, Any]) -> str:
    def given(name: str) -> bool:
        return case.get(name) is not None and case[name] == case[name]

    body = rf"{case['dynamics']}, $a/M={case['a']:g}$, $\sigma={case['sigma']:.4g}$"
    if case.get("path", "orbit") != "orbit":
        symbols = {"encounter": {"energy": "E", "angular_momentum": "J"},
                   "inspiral": {"r": "r_0/M", "mass_ratio": r"\mu/M"},
                   "free": {"r": "r_0/M"}}.get(case["path"], {})
        return ", ".join([body, case["path"], *(
            f"${symbol}={case[name]:.4g}$" for name, symbol in symbols.items() if given(name)
        )])
    path = rf"$p/M={case['p']:.5g}$, $e={case['e']:g}$" if given("p") else f"$r/M={case['r']:.5g}$"
    if given("cos_inclination") and case["cos_inclination"] < 1:
        path += rf", $\cos\iota={case['cos_inclination']:g}$"
    if given("quadrupole") and case["quadrupole"] != 0:
        path = f"$C={case['quadrupole']:g}$, {path}"
    return f"{body}, {path}"


def case_title(case: Mapping[str, Any]) -> str:
    return f"{orbit_title(case)}, $m={case['m']}$"
