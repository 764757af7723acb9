#!/usr/bin/env python3
"""Compares the frequency domain with the public tables in FOLDER, and prints a Markdown table.

doc/validation.md says where each table comes from. Missing files are named and skipped. The exit
code is 1 if a file cannot be read or nothing could be compared.
"""

import argparse
import csv
import math
import statistics
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from public_tables import TABLES, Entry, Table

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python"))
import gyroflux  # noqa: E402


@dataclass(frozen=True)
class Comparison:
    quantity: str
    orbit: dict[str, float]
    published: float
    ours: float
    bound: float

    @property
    def difference(self) -> float:
        return abs(self.published / self.ours - 1)


def note(text: str) -> None:
    print(text, file=sys.stderr)


def read_entries(table: Table, folder: Path) -> tuple[list[Entry], bool]:
    """The rows of the table's files, and whether all that exist could be read."""
    entries: list[Entry] = []
    readable = True
    for names in table.files:
        paths = [folder / name for name in names.split("|") if (folder / name).exists()]
        if not paths:
            note(f"{table.name}: skipped {names.replace('|', ' or ')}, which is missing")
            continue
        try:
            if not (found := list(table.read(paths[0]))):
                raise ValueError("it has no rows")
            entries += found
        except (OSError, ValueError) as error:
            note(f"{table.name}: cannot read {paths[0]}: {error}")
            readable = False
    return entries, readable


def compute(
    table: Table, entries: list[Entry], tolerance: float, options: argparse.Namespace
) -> Iterator[tuple[tuple[tuple[str, float], ...], dict[str, Any]]]:
    """Each distinct orbit, with our row for it."""
    orbits = list(dict.fromkeys(tuple(entry.orbit.items()) for entry in entries))
    derivative = any("dsigma" in name for entry in entries for name in entry.values)
    lowest_m = 0 if "p" in entries[0].orbit else 1
    modes = list(range(lowest_m, options.highest_m + 1)) if options.highest_m else "all"
    parameters: dict[str, object] = {
        "orbits": [dict(orbit) for orbit in orbits],
        "modes": {"m": modes},
        "solver": {"method": "frequency", "tolerance": tolerance, "spin_derivative": derivative},
    }
    if options.keep:
        parameters["output"] = {"directory": options.keep / f"{table.name}_{tolerance:g}"}
    rows = gyroflux.run(parameters, by="orbit", ranks=options.ranks, check=False)
    return zip(orbits, rows, strict=True)


def compare(table: Table, entries: list[Entry], options: argparse.Namespace) -> list[Comparison]:
    by_tolerance = defaultdict(list)
    for entry in entries:
        by_tolerance[options.tolerance or entry.tolerance].append(entry)
    row_of = {orbit: row for tolerance, some in by_tolerance.items()
              for orbit, row in compute(table, some, tolerance, options)}
    comparisons = []
    problems: Counter[str] = Counter()
    for entry in entries:
        row = row_of[tuple(entry.orbit.items())]
        ours = {
            name: sum(float(row[column]) for column in name.split(" + ")) for name in entry.values
        }
        found = all(math.isfinite(value) and value != 0 for value in ours.values())
        if row["status"] != "ok":
            problems[f"{'compared' if found else 'left out'}, {row['message']}"] += 1
        if found:
            comparisons += [
                Comparison(name, entry.orbit, value, ours[name],
                           entry.bounds.get(name, table.bound))
                for name, value in entry.values.items()
            ]
    for problem, count in problems.items():
        note(f"{table.name}: {count} not ok and {problem}")
    return comparisons


def extent(comparisons: list[Comparison]) -> str:
    """The range of each coordinate of their orbits."""
    values = defaultdict(list)
    for comparison in comparisons:
        for name, value in comparison.orbit.items():
            values[name].append(value)
    return ", ".join(
        f"{name} = " + " to ".join(dict.fromkeys(f"{end(found):.4g}" for end in (min, max)))
        for name, found in values.items()
    )


def summary_line(table: Table, quantity: str, comparisons: list[Comparison]) -> str:
    differences = [comparison.difference for comparison in comparisons]
    within = [item.difference for item in comparisons if item.difference <= item.bound]
    beyond = [item for item in comparisons if item.difference > item.bound]
    bounds = " or ".join(f"{bound:.0e}" for bound in sorted({item.bound for item in beyond}))
    cells = (
        table.name, f"`{quantity}`", len(comparisons), f"{statistics.median(differences):.1e}",
        f"{max(within):.1e}" if within else "",
        f"{len(beyond)} over {bounds}, up to {max(item.difference for item in beyond):.1e}: "
        f"{extent(beyond)}" if beyond else "",
    )
    return f"| {' | '.join(map(str, cells))} |"


def write_rows(path: Path, results: list[tuple[Table, list[Comparison]]]) -> None:
    rows = [
        {"table": table.name, "quantity": item.quantity, "published": item.published,
         "ours": item.ours, "difference": item.difference, "bound": item.bound, **item.orbit}
        for table, comparisons in results for item in comparisons
    ]
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--table", action="append", choices=[table.name for table in TABLES],
                        help="only this table; may be repeated")
    parser.add_argument("--tolerance", type=float,
                        help="ours (default 1e-10; for FEW, a tenth of its accuracy)")
    parser.add_argument("--highest-m", type=int, metavar="M", help="end our sums at this m")
    parser.add_argument("--ranks", type=int, metavar="N", help="run under MPI")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the runs, and resume them")
    parser.add_argument("--rows", type=Path, metavar="CSV", help="also write every comparison")
    options = parser.parse_args()
    if not options.folder.is_dir():
        parser.error(f"{options.folder} is not a folder")
    return options


def main() -> int:
    options = parse_arguments()
    results = []
    failed = False
    print("| Table | Quantity | Rows | Median | Largest | Apart from |\n|---|---|---|---|---|---|")
    for table in TABLES:
        if options.table and table.name not in options.table:
            continue
        entries, readable = read_entries(table, options.folder)
        failed |= not readable
        try:
            comparisons = compare(table, entries, options) if entries else []
        except gyroflux.GyrofluxError as error:
            note(f"{table.name}: {error}")
            failed = True
            continue
        results.append((table, comparisons))
        for quantity in dict.fromkeys(comparison.quantity for comparison in comparisons):
            chosen = [item for item in comparisons if item.quantity == quantity]
            print(summary_line(table, quantity, chosen), flush=True)
    if options.rows:
        write_rows(options.rows, results)
    return int(failed or not any(comparisons for _, comparisons in results))


if __name__ == "__main__":
    sys.exit(main())
