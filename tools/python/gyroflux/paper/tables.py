"""The paper's six tables."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

from ..rows import Rows
from .printed import DYNAMICS, ISCO_DYNAMICS, ISCO_SPINS, RADII, SPINS, printed_values
from .results import TRAJECTORY, Results
from .table import NOT_COMPUTED, Column, Entry, Line, Table

Key = tuple[Any, ...]

RADIUS = Column("r", "r/M", "$r/M$")
SPIN = Column("sigma", "σ", r"$\sigma$")
ORBIT_SYMBOLS = {
    "omega": ("MΩ", r"M\Omega"), "vt": ("vᵗ", "v^t"), "pt": ("pᵗ", "p^t"),
    "pphi": ("pᵠ", r"p^\phi"),
}


def entries(
    rows: Rows, column: str, keys: Sequence[str], printed: Mapping[Key, str], wanted: Sequence[Key]
) -> dict[Key, Entry]:
    """Looked up by dynamics and `keys`. A value that missed its tolerance is not passed on."""
    ours = {(row["dynamics"], *(row[key] for key in keys)): row for row in rows}
    found = {}
    for key in wanted:
        row = ours.get(key, {"status": NOT_COMPUTED})
        value = row[column] if row["status"] == "ok" else math.nan
        found[key] = Entry(value, row["status"], printed.get(key, ""))
    return found


def constants_table(results: Results) -> Table:
    symbols = {"mass_mu": ("μ", r"$\mu$"), "mass_m": ("m", r"$\mathsf{m}$"), "spin": ("S", "$S$")}
    wanted = [(name,) for name in results.constants.distinct("dynamics")]
    drifts = [entries(results.constants, f"drift_{name}", [], printed_values("constants", name),
                      wanted) for name in symbols]
    caption = (
        "The largest relative change of the two masses and of the spin's magnitude in {orbits} "
        "periods of an orbit with σ = {sigma} that starts at r = {r} M with a radial speed of "
        "{kick}. The paper states which of them are constant.".format(**TRAJECTORY)
    )
    return Table(
        "table1_constants", "I", "What each spin condition conserves", caption,
        [Column("dynamics", "Spin condition", "Spin condition")],
        [Column(f"drift_{name}", text, latex, ".1e") for name, (text, latex) in symbols.items()],
        [Line(key, [drift[key] for drift in drifts]) for key in wanted],
    )


def isco_table(results: Results) -> Table:
    found = entries(results.iscos, "x", ["sigma"], printed_values("isco", "x", "sigma"),
                    list(product(ISCO_DYNAMICS, ISCO_SPINS)))
    return Table(
        "table2_isco", "II", "The frequency parameter x of the ISCO",
        "Ham is the paper's HamNum. HamAna and BFG are closed forms, which the paper rounds to "
        "five decimals.",
        [SPIN],
        [Column(f"x_{name}", f"x {name}", rf"$x_{{\rm {name}}}$", ".6f") for name in ISCO_DYNAMICS],
        [Line((spin,), [found[name, spin] for name in ISCO_DYNAMICS]) for spin in ISCO_SPINS],
    )


def orbit_table(results: Results, name: str, number: str, title: str, *quantities: str) -> Table:
    wanted = list(product(DYNAMICS, RADII, SPINS))
    found = {quantity: entries(results.orbits, quantity, ["r", "sigma"],
                               printed_values("orbits", quantity, "r", "sigma"), wanted)
             for quantity in quantities}
    pairs = list(product(quantities, DYNAMICS))
    return Table(
        name, number, title, "Components are contravariant, in units with μ = M = 1.",
        [RADIUS, SPIN],
        [Column(f"{quantity}_{dynamics}", f"{ORBIT_SYMBOLS[quantity][0]} {dynamics}",
                rf"${ORBIT_SYMBOLS[quantity][1]}_{{\rm {dynamics}}}$", ".5f")
         for quantity, dynamics in pairs],
        [Line(keys, [found[quantity][(dynamics, *keys)] for quantity, dynamics in pairs])
         for keys in product(RADII, SPINS)],
    )


def difference(flux: Entry, reference: Entry, printed: str) -> Entry:
    status = reference.status if flux.status == "ok" else flux.status
    return Entry(100 * abs(flux.value / reference.value - 1), status, printed)


def flux_table(results: Results, name: str, number: str, *modes: int) -> Table:
    keys = ["r", "sigma", "m"]
    fluxes = entries(results.fluxes, "flux_hat", keys, printed_values("fluxes", "flux_hat", *keys),
                     list(product(DYNAMICS, RADII, SPINS, modes)))
    percents = printed_values("flux_differences", "percent", *keys)
    # No digit is shown that the tolerance leaves open.
    decimals = min(6, max(0, math.floor(-math.log10(results.request.flux_tolerance) + 1e-9) - 1))

    columns = []
    lines = [Line(orbit, []) for orbit in product(RADII, SPINS)]
    for m, dynamics in product(modes, DYNAMICS):
        columns.append(Column(f"flux_hat_m{m}_{dynamics}", f"m={m} {dynamics}",
                              rf"$\hat F_{m}^{{\rm {dynamics}}}$", f".{decimals}f"))
        if dynamics != "Ham":
            columns.append(Column(f"percent_m{m}_{dynamics}", "Δ [%]", r"$\Delta\,[\%]$",
                                  f".{max(0, decimals - 2)}f"))
        for line in lines:
            key = (dynamics, *line.keys, m)
            line.entries.append(fluxes[key])
            if dynamics != "Ham":
                reference = fluxes[("Ham", *line.keys, m)]
                line.entries.append(difference(fluxes[key], reference, percents.get(key, "")))
    return Table(
        name, number, "Normalised fluxes for m = " + " and ".join(map(str, modes)),
        "Each flux to infinity is divided by its leading post-Newtonian term at the orbit's own x. "
        "Δ is the size of the relative difference from Ham at the same r. "
        f"From the {results.request.method} domain, to a tolerance of "
        f"{results.request.flux_tolerance:g}.",
        [RADIUS, SPIN], columns, lines,
    )


def all_tables(results: Results) -> list[Table]:
    return [
        constants_table(results),
        isco_table(results),
        orbit_table(results, "table3_frequency", "III", "Frequency and velocity of circular orbits",
                    "omega", "vt"),
        orbit_table(results, "table4_momentum", "IV", "Momentum of circular orbits", "pt", "pphi"),
        flux_table(results, "table5_fluxes_m2_m1", "V", 2, 1),
        flux_table(results, "table6_fluxes_m3", "VI", 3),
    ]
