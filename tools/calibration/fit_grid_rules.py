#!/usr/bin/env python3
"""Fits the constants of src/time_domain/grid_choice.cpp again, and prints them beside those in use.

    tools/calibration/fit_grid_rules.py build/gyroflux [RULE]...

Each rule is scanned on fixed grids of order 10, generous in every other respect, against the
frequency domain. A constant is the worst case of its scan, or a line through the scan that is then
raised to its worst case. Most constants in use add a margin to that. All rules take a minute.
"""

import json
import math
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import linear_regression, median
from typing import Any

SOURCES = Path(__file__).resolve().parents[2] / "src" / "time_domain"
TOLERANCE = 1e-6
Fit = dict[str, float]


@dataclass(frozen=True)
class Case:
    a: float
    r: float
    m: int

    @property
    def horizon(self) -> float:
        return 1 + math.sqrt(1 - self.a**2)

    def share_inside(self, scri: float) -> float:
        return (self.r - self.horizon) / (self.r + scri)


@cache
def solve(case: Case, *options: object) -> dict[str, Any]:
    command = [sys.argv[1], "flux", f"--a={case.a}", "--sigma=0.5", f"--r={case.r}",
               f"--m={case.m}", *map(str, options), "--format=json"]
    result = subprocess.run(command, capture_output=True, text=True)
    if not result.stdout:
        sys.exit(result.stderr)
    return dict(json.loads(result.stdout)[0])


def grid(ny: float, ntheta: int, scri: float) -> str:
    return f"--grid={math.ceil(ny)}x{ntheta},10,{scri}"


def error_on(case: Case, ny: float, ntheta: int, scri: float) -> float:
    """Of either flux, against the larger of the two."""
    row = solve(case, grid(ny, ntheta, scri), f"--tolerance={TOLERANCE / 10}")
    exact = solve(case, "--method=frequency")
    if row["flux_infinity"] is None:
        return math.inf
    ends = ("flux_infinity", "flux_horizon")
    return float(max(abs(row[end] - exact[end]) for end in ends) / exact["flux_infinity"])


def least(values: Sequence[int], works: Callable[[int], bool]) -> int:
    """By bisection. The next value must work too, since an error may pass through zero."""
    low, high = -1, len(values) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if works(values[middle]) and works(values[middle + 1]):
            high = middle
        else:
            low = middle
    return values[high]


def upper_line(xs: Sequence[float], ys: Sequence[float]) -> tuple[float, float]:
    """The intercept and the slope."""
    slope = linear_regression(xs, ys).slope
    return max(y - slope * x for x, y in zip(xs, ys)), slope


def inside() -> Fit:
    def needed(case: Case) -> int:
        share = case.share_inside(8)
        return least(range(10, 36, 2), lambda n: error_on(case, n / share, 28, 8) < TOLERANCE)

    cases = [Case(0, 4, 2), Case(0.5, 3.7, 3), Case(0.9, 3, 2)]
    return {"rows_inside_body": max(map(needed, cases))}


def outside() -> Fit:
    def needed(case: Case) -> float:
        share = 1 - case.share_inside(6)
        rows = least(range(12, 60, 3), lambda n: error_on(case, n / share, 24, 6) < TOLERANCE)
        return float(rows / case.r**0.2)

    return {"rows_outside_body": max(map(needed, [Case(0, 10, 1), Case(0, 15, 3), Case(0, 25, 2)]))}


def waves() -> Fit:
    modes = [3, 7, 11]
    rows = [
        least(range(44, 200, 8), lambda n: error_on(Case(0, 5, m), n, 24 + 2 * m, 4) < TOLERANCE)
        for m in modes
    ]
    return dict(zip(("rows_for_any_wave", "rows_per_m"), upper_line(modes, rows)))


def columns() -> Fit:
    def needed(m: int) -> int:
        return least(range(max(14, m + 6), 56, 2),
                     lambda n: error_on(Case(0, 5, m), 70 + 8 * m, n, 4) < TOLERANCE)

    modes = [4, 8, 12]
    intercept, slope = upper_line(modes, list(map(needed, modes)))
    return {"columns_for_source": max(needed(1), needed(2)), "columns_for_any_wave": intercept,
            "columns_per_m": slope}


def stability() -> Fit:
    def widest_cell(a: float) -> float:
        case = Case(a, 20, 2)
        rows = least(range(32, 200, 4), lambda n: solve(
            case, grid(n, 28, 20), "--final-time=3000")["status"] != "failed")
        return (20 + case.horizon) / (rows - 1)

    spins = [0, 0.5, 0.9]
    intercept, slope = upper_line(spins, [-widest_cell(a) for a in spins])
    return {"horizon_cell": -intercept, "horizon_cell_per_spin": slope}


def settling() -> Fit:
    """hypot(ringing_delay + log(1e3 / tolerance) / damping, tail_phase / omega) + 3 r."""
    def settled(case: Case) -> tuple[float, float]:
        chosen = solve(case)  # on a fixed grid no fit ends the run
        row = solve(case, grid(chosen["ny"], chosen["ntheta"], chosen["scri"]))
        return row["final_time"] - 3 * case.r, case.m * row["omega"]

    decay = math.log(1e3 / TOLERANCE) / 0.089
    ringing = median(settled(Case(0, r, m))[0] for r, m in ((4, 2), (5, 3), (6, 4)))
    slow = [settled(Case(0, r, m)) for r, m in ((12, 1), (20, 1), (30, 2))]
    phases = [math.sqrt(max(0, time**2 - ringing**2)) * omega for time, omega in slow]
    return {"ringing_delay": ringing - decay, "tail_phase": median(phases)}


def fitting() -> Fit:
    """hypot(fit_delay + 2.3 r, fit_phase / omega)."""
    delay = median(solve(Case(0, r, m))["final_time"] - 2.3 * r
                   for r, m in ((4, 2), (5, 3), (6, 4)))
    phases = []
    for r, m in ((12, 1), (20, 1), (30, 2)):
        row = solve(Case(0, r, m))
        phases.append(math.sqrt(row["final_time"]**2 - (delay + 2.3 * r)**2) * m * row["omega"])
    return {"fit_delay": delay, "fit_phase": median(phases)}


def ladder() -> Fit:
    """The factor in points that cuts the error fourteenfold, which the error estimate relies on."""
    cases = [Case(0, 6, 2), Case(0, 5, 5), Case(0.5, 6, 3), Case(-0.9, 10, 2), Case(0, 8, 1)]
    gain = median(error_on(case, 48, 16, 4) / error_on(case, 72, 24, 4) for case in cases)
    return {"grid_factor": float(1.5 ** (math.log(14) / math.log(gain)))}


RULES = {
    rule.__name__: rule
    for rule in (inside, outside, waves, columns, stability, settling, fitting, ladder)
}


def constants_in_use() -> Fit:
    text = "".join((SOURCES / name).read_text(encoding="utf-8")
                   for name in ("grid_choice.cpp", "accuracy_control.cpp"))
    return {name: float(value) for name, value in re.findall(r"double (\w+) = ([\d.]+);", text)}


if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(RULES):
        sys.exit(f"{__doc__}\nThe rules are {', '.join(RULES)}.")
    in_use = constants_in_use()
    print(f"{'constant':24}{'fitted':>8}{'in use':>8}")
    for name in sys.argv[2:] or RULES:
        for constant, value in RULES[name]().items():
            print(f"{constant:24}{value:8.3g}{in_use[constant]:8.3g}", flush=True)
