"""Figures that the manual quotes for single commands."""

import re

import pytest
from conftest import ROOT


def test_the_spin_orbit_table_has_its_printed_digits(gyroflux):
    text = (ROOT / "doc" / "physics.md").read_text(encoding="utf-8").replace("−", "-")
    lines = re.findall(r"^\| (0\.\d) \| (0\.\d+) \| (.*) \|$", text, re.MULTILINE)
    assert len(lines) == 6
    for sigma, x, cells in lines:
        linear, *rows = gyroflux.rows("energetics", "--dynamics", "HamAna,T,P,OKS,Ham",
                                      "--sigma", sigma, "--x", x)
        for row, cell in zip(rows, cells.split(" | "), strict=True):
            if cell.startswith("no orbit"):
                assert row["status"] == "no_orbit"
                continue
            percent = 100 * (row["spin_orbit"] / linear["spin_orbit"] - 1)
            assert round(percent, len(cell.split(".")[1])) == float(cell), row


def test_the_frequency_domain_near_the_light_ring(gyroflux):
    flux = ("flux", "--method", "frequency")
    [total] = gyroflux.rows(*flux, "--r", 3.05, "--m", "all", "--by", "orbit")
    assert total["status"] == "ok"
    [row] = gyroflux.rows(*flux, "--r", 3.000003, "--m", 2, code=1)
    assert row["error"] == pytest.approx(2e-10, rel=0.5)
