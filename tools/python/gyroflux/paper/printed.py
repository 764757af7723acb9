"""The figures that Harms, Lukes-Gerakopoulos, Bernuzzi and Nagar print in arXiv:1609.00356."""

import csv
from importlib.resources import files

# What the paper's tables range over, in their order.
DYNAMICS = ("Ham", "T", "P", "OKS")
RADII = (4, 5, 6, 8, 10, 12, 15, 20, 30)
SPINS = (-0.9, -0.5, 0.5, 0.9)
MODES = (1, 2, 3)
ISCO_DYNAMICS = ("T", "P", "OKS", "HamAna", "Ham", "BFG")
ISCO_SPINS = (0.9, 0.7, 0.5, 0.3, 0.1, -0.1, -0.3, -0.5, -0.7, -0.9)


def printed(name: str) -> list[dict[str, str]]:
    """The rows of fluxes, flux_differences, orbits, isco or constants, as text with its digits."""
    text = (files(__package__) / "data" / f"paper_{name}.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def printed_values(name: str, column: str, *keys: str) -> dict[tuple[str | float, ...], str]:
    """One column, looked up by dynamics and then the numbers in `keys`."""
    return {(row["dynamics"], *(float(row[key]) for key in keys)): row[column]
            for row in printed(name)}
