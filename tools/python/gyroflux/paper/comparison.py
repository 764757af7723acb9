"""How far our values are from the printed ones."""

from collections.abc import Sequence

import numpy as np

from .results import Results
from .table import NOT_COMPUTED, Column, Entry, Table

# The paper pads these with a zero to the six decimals of their table.
FIVE_DECIMALS = ("x_HamAna", "x_BFG")
# Between the rounding errors of a constant and the changes of the rest are many powers of ten.
CONSTANT_BELOW = 1e-10


def agrees(column: Column, entry: Entry) -> bool | None:
    """Whether our value rounds to the printed one; None where that is not expected."""
    if not entry.is_compared or column.name.startswith(("flux_hat", "percent")):
        return None
    if column.name.startswith("drift"):
        return (entry.value < CONSTANT_BELOW) == (entry.printed == "constant")
    return beyond_rounding(column, entry) <= 0


def beyond_rounding(column: Column, entry: Entry) -> float:
    """How far our value lies outside the interval that rounds to the printed one."""
    decimals = 5 if column.name in FIVE_DECIMALS else len(entry.printed.partition(".")[2])
    return abs(entry.value - float(entry.printed)) - 0.5 * 10.0 ** -decimals


def printed_offset(entry: Entry) -> float:
    """The printed value against ours, in per cent."""
    return 100 * (float(entry.printed) / entry.value - 1)


def compare(table: Table) -> str:
    cells = table.cells("flux_hat") or table.cells()
    verdicts = [verdict for cell in cells if (verdict := agrees(*cell)) is not None]
    offsets = [printed_offset(entry) for _, entry in table.cells("flux_hat") if entry.is_compared]
    parts = []
    if verdicts:
        parts.append(f"{sum(verdicts)} of {len(verdicts)} entries agree with the paper as printed")
    misses = [beyond_rounding(column, entry) for column, entry in cells
              if agrees(column, entry) is False and not column.name.startswith("drift")]
    if misses:
        parts.append(f"the rest would if they moved by {max(misses):.0e}")
    if offsets:
        parts.append(f"the {len(offsets)} printed fluxes differ from ours by {min(offsets):+.2f}% "
                     f"to {max(offsets):+.2f}%")
    # A bracketed Δ mixes two of the paper's grids; one under 0.001 is taken at that bound.
    gaps = [abs(entry.value - float(entry.printed.lstrip("<")))
            for _, entry in table.cells("percent")
            if entry.is_compared and not entry.printed.startswith("(")]
    if gaps:
        parts.append(f"its {len(gaps)} unbracketed Δ are at most {max(gaps):.2g} from ours")
    statuses = [entry.status for _, entry in cells]
    counts = {
        "filled that the paper leaves out": sum(entry.is_new for _, entry in cells),
        "without an orbit": statuses.count("no_orbit"),
        "skipped": statuses.count(NOT_COMPUTED),
        "failed or not converged": sum(s not in ("ok", "no_orbit", NOT_COMPUTED) for s in statuses),
    }
    parts += [f"{count} {what}" for what, count in counts.items() if count]
    return f"Table {table.number}: {'; '.join(parts)}."


def summary(results: Results, tables: Sequence[Table]) -> list[str]:
    fluxes = results.fluxes
    lines = [*map(compare, tables), f"Flux cases, with those of the figures: {fluxes.summary()}."]
    good = fluxes.select(status="ok")
    if "frequency_domain" in good and len(good):
        distance = np.abs(good["flux_infinity"] / good["frequency_domain"] - 1).max()
        lines.append(f"The {len(good)} time-domain fluxes are within {distance:.1e} (relative) of "
                     "the frequency domain.")
    return lines
