"""The shipped time-domain fluxes of the paper's cases."""

import csv

from accuracy import FLUXES, check_errors, key
from conftest import ROOT, reference


def test_shipped_table_agrees_with_the_other_solver_and_the_paper(gyroflux):
    with open(ROOT / "doc" / "data" / "paper_fluxes.csv", encoding="utf-8") as file:
        numbers = {"flux_hat", *FLUXES, *FLUXES.values()}
        rows = [
            {name: float(cell) if name in numbers else cell for name, cell in row.items()}
            for row in csv.DictReader(file)
        ]
    assert len(rows) == 393 and {row["method"] for row in rows} == {"time"}
    exact = gyroflux.rows(
        "run", ROOT / "parfiles" / "paper.yaml", "--set", "solver.method=frequency"
    )
    print(check_errors(rows, exact, 1e-6))
    printed = {key({**row, "a": 0}): row["flux_hat"] for row in reference("paper_fluxes.csv")}
    for row in rows:
        assert 0 < 1 - float(printed[key(row)]) / row["flux_hat"] < 0.014, row
