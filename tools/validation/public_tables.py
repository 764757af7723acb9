"""The public tables that compare_public.py knows. A new one takes a reader and a line in TABLES."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Entry:
    """One row of a table. A value's name is one of our columns, or several joined by " + "."""

    orbit: dict[str, float]  # a block of `orbits` in a parameter file
    values: dict[str, float]
    bounds: dict[str, float] = field(default_factory=dict)  # in place of the table's bound
    tolerance: float = 1e-10  # ours


@dataclass(frozen=True)
class Table:
    name: str
    files: tuple[str, ...]  # those expected; "|" separates other names for the same file
    read: Callable[[Path], Iterator[Entry]]
    bound: float  # rows that differ by more are reported apart


def number_rows(path: Path, columns: int) -> Iterator[list[float]]:
    """The first columns of each line. Comments, and headings above the first row, are skipped."""
    started = False
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        cells = line.split("#")[0].replace("*^", "e").split()
        if not cells or (not started and cells[0][0].isalpha()):
            continue
        started = True
        try:
            yield [float(cells[column]) for column in range(columns)]
        except (ValueError, IndexError):
            raise ValueError(f"line {number} does not begin with {columns} numbers") from None


def spin_in_name(path: Path) -> float:
    if not (found := re.search(r"_a(-?\d+(?:\.\d+)?)", path.name)):
        raise ValueError("its name does not give the hole's spin, as in _a0.9")
    return float(found[1])


def hughes(path: Path) -> Iterator[Entry]:
    a = spin_in_name(path)
    for r, infinity, horizon in number_rows(path, 3):
        yield Entry({"a": a, "r": r}, {"flux_infinity": infinity, "flux_horizon": horizon})


def akcay(path: Path) -> Iterator[Entry]:
    fixed = "r" if path.stem.endswith("r0") else "x"
    for value, _, horizon, infinity in number_rows(path, 4):
        yield Entry(
            {"a": 0, fixed: value},
            {"dflux_infinity_dsigma": infinity, "dflux_horizon_dsigma": horizon},
        )


def piovano(path: Path) -> Iterator[Entry]:
    a = spin_in_name(path)
    for r, correction in number_rows(path, 2):
        yield Entry({"a": a, "r": r}, {"dflux_infinity_dsigma + dflux_horizon_dsigma": -correction})


def wolfram_rows(path: Path) -> Iterator[list[float]]:
    """The numbers in each association <|...|>, without their marks of precision."""
    text = re.sub(r'\\\s*\n|"[^"]*"', "", path.read_text(encoding="utf-8"))
    text = re.sub(r"`+[\d.]*", "", text).replace("*^", "e")
    for association in re.findall(r"<\|(.*?)\|>", text, re.DOTALL):
        yield [float(word) for word in re.findall(r"-?\d[\d.]*(?:e-?\d+)?", association)]


def wasabi(path: Path) -> Iterator[Entry]:
    rows = wolfram_rows(path) if path.suffix == ".m" else number_rows(path, 8)
    for a, r, infinity, _, horizon, _, slope_infinity, slope_horizon in rows:
        # r is that of the geodesic, and the derivatives keep its frequency.
        yield Entry({"a": a, "x": (r**1.5 + a) ** (-2 / 3)}, {
            "flux_infinity": infinity, "flux_horizon": horizon,
            "dflux_infinity_dsigma": slope_infinity, "dflux_horizon_dsigma": slope_horizon,
        })


def few(path: Path) -> Iterator[Entry]:
    for a, p, e, direction, energy, momentum, separatrix, *rates in number_rows(path, 15):
        sign = round(direction)
        constants = {
            "energy": energy, "angular_momentum": sign * momentum, "separatrix": separatrix,
        }
        values = {
            "flux_infinity": rates[0], "flux_horizon": rates[1],
            "angular_momentum_flux_infinity": sign * rates[2],
            "angular_momentum_flux_horizon": sign * rates[3],
            "dp_dt": rates[4] + rates[5], **({"de_dt": rates[6] + rates[7]} if e > 0 else {}),
        }
        # How well its rates agree with Z. Nasipak's tables, away from the separatrix.
        accuracy = 1e-6 if e < 0.3 else 3e-5 if e < 0.6 else 2e-4
        yield Entry({"a": sign * a, "p": p, "e": e}, constants | values,
                    dict.fromkeys(values, accuracy), accuracy / 10)


TABLES = (
    Table("Hughes", tuple(
        f"Flux_Edot_a{a}_thinned.dat|Flux_Edot_a{a}.dat" for a in (-0.9, -0.5, 0, 0.5, 0.9, 0.99)
    ), hughes, 1e-9),
    Table("Akcay", ("SpinFluxFixedr0.dat", "SpinFluxFixedy.dat"), akcay, 1e-8),
    Table("Piovano", ("Fluxes_spin_corr_a0.5.dat", "Fluxes_spin_corr_a0.9.dat"), piovano, 1e-6),
    Table("WaSABI", (
        "kerr_spin_flux_fixed_freq.dat|SMRfluxdataWithSecondarySpin2025_36x36.m",
    ), wasabi, 1e-6),
    Table("FEW", tuple(
        f"few_a{abs(a):.2f}_xI{-1 if a < 0 else 1:.3f}.dat" for a in (-0.9, -0.5, 0, 0.5, 0.9, 0.99)
    ), few, 1e-10),
)
