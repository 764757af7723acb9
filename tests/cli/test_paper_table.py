"""The paper's cases in the time domain: the shipped table, and a few of them computed afresh."""

import csv
import random

from accuracy import FLUXES, check_errors, distances, key, solve
from conftest import ROOT, reference

TOLERANCE = 1e-6


def shipped_rows():
    with open(ROOT / "doc" / "data" / "paper_fluxes.csv", encoding="utf-8") as file:
        numbers = {"flux_hat", *FLUXES, *FLUXES.values()}
        return [
            {name: float(cell) if name in numbers else cell for name, cell in row.items()}
            for row in csv.DictReader(file)
        ]


def check_printed_values(rows):
    printed = {key({**row, "a": 0}): row["flux_hat"] for row in reference("paper_fluxes.csv")}
    for row in rows:
        assert 0.0004 < 1 - float(printed[key(row)]) / row["flux_hat"] < 0.0124, row


def test_shipped_table_agrees_with_the_other_solver_and_the_paper(gyroflux):
    rows = shipped_rows()
    assert len(rows) == 393 and {row["method"] for row in rows} == {"time"}
    exact = gyroflux.rows(
        "run", ROOT / "parfiles" / "paper.yaml", "--set", "solver.method=frequency"
    )
    assert check_errors(rows, exact, TOLERANCE)["infinity / tolerance"] * TOLERANCE <= 1.5e-7
    check_printed_values(rows)


def test_a_handful_computed_now_agree_with_all_three(gyroflux):
    draw = random.Random(1609)
    shipped = shipped_rows()
    chosen = [
        draw.choice([row for row in shipped if (row["dynamics"], int(row["m"])) == kind])
        for kind in (("T", 1), ("T", 2), ("P", 3), ("OKS", 1), ("OKS", 2), ("Ham", 3))
    ]
    rows = solve(gyroflux, chosen, {"method": "time"}, ranks=None)
    exact = solve(gyroflux, chosen, {"method": "frequency"}, ranks=None)
    assert check_errors(rows, exact, TOLERANCE)["infinity / tolerance"] * TOLERANCE < 3e-7
    check_printed_values(rows)
    stored = {key(row): row for row in chosen}
    for row in rows:
        old = stored[key(row)]
        infinity, horizon, _ = distances(row, old)
        assert infinity <= row["error"] + old["error"], (row, old)
        assert horizon <= row["error_horizon"] + old["error_horizon"], (row, old)
