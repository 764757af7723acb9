"""The shipped parameter files are valid, and hold the cases that they claim to."""

import subprocess
from pathlib import Path
from typing import Any

import pytest
from conftest import ROOT, Gyroflux, reference

PARFILES = ROOT / "parfiles"


def cases(rows: list[dict[str, Any]]) -> list[tuple[str, float, float, float, int]]:
    return sorted(
        (row["dynamics"], float(row.get("a", 0)), float(row["sigma"]), float(row["r"]),
         int(row["m"]))
        for row in rows
    )


@pytest.mark.parametrize("file", sorted(PARFILES.iterdir()), ids=lambda file: file.name)
def test_shipped_file_is_valid_and_its_orbits_exist(gyroflux: Gyroflux, file: Path) -> None:
    plan = gyroflux.rows("run", file, "--check")
    assert {row["status"] for row in plan} == {"pending"}
    assert list(gyroflux.folder.iterdir()) == []


def test_paper_file_holds_exactly_the_printed_cases(gyroflux: Gyroflux) -> None:
    planned = cases(gyroflux.rows("run", PARFILES / "paper.yaml", "--check"))
    assert len(planned) == 393
    assert planned == cases(reference("paper_fluxes.csv"))


def test_quick_start_is_set_beside_the_paper(gyroflux: Gyroflux) -> None:
    def beside_paper(*overrides: str) -> "subprocess.CompletedProcess[str]":
        rows = gyroflux.run(
            "run", PARFILES / "quickstart.yaml", "--format=csv", "--set=solver.method=frequency",
            "--set=output=null", *overrides
        ).stdout
        command = ["awk", "-f", "tools/scripts/beside_paper.awk", "tests/data/paper_fluxes.csv"]
        return subprocess.run(
            [*command, "-"], cwd=ROOT, input=rows, capture_output=True, text=True, check=False
        )

    result = beside_paper()
    rows = [line.split() for line in result.stdout.splitlines()[1:]]
    assert result.returncode == 0 and len(rows) == 6
    for *_, ours, _, printed, difference in rows:
        percent = 100 * (float(ours) / float(printed) - 1)
        assert float(difference.rstrip("%")) == pytest.approx(percent, abs=0.006)
        assert abs(percent) < 1.4
    assert beside_paper("--set=orbits.r=7").returncode == 1
