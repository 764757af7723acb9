"""Sums over all m against explicit sums:

    python3 -m pytest -s tests/validation/test_mode_sums.py
"""

import csv
import json
import subprocess

import pytest
from conftest import EXECUTABLE

pytest_plugins = ["conftest"]

ERRORS = {
    "flux_infinity": "error",
    "flux_horizon": "error_horizon",
    "dflux_infinity_dsigma": "error_dflux_infinity",
    "dflux_horizon_dsigma": "error_dflux_horizon",
}


def share_of_error(row, truth):
    return max(
        abs(float(truth[name]) / row[name] - 1) / row[error]
        for name, error in ERRORS.items() if row.get(name) is not None
    )


def with_the_command(gyroflux, case):
    [row] = gyroflux.rows(
        "flux", "--method", "frequency", "--m", "all", "--by", "orbit",
        *(f"--{name}={case[name]}"
          for name in ("dynamics", "a", "sigma", "quadrupole", "tolerance")),
        f"--{case['locator']}={case['value']}",
        *["--spin-derivative"] * int(case["derivative"]), code=None,
    )
    met = row["status"] == "ok"
    share = share_of_error(row, case) if met else 0
    return {**case, "command_ok": met, "command_share": share, "message": row["message"]}


@pytest.mark.quick
def test_no_ok_total_lies_outside_its_error(gyroflux, sweep):
    seed, count = str(sweep.seed(2027)), str(sweep.size(2000, quick=40))
    program = EXECUTABLE.parent / "tests" / "validation" / "sum_sweep"
    cases = []
    with (
        subprocess.Popen([program, seed, count], stdout=subprocess.PIPE, text=True) as sweep,
        open(gyroflux.folder / "cases.jsonl", "w", encoding="utf-8", buffering=1) as record,
    ):
        for case in csv.DictReader(sweep.stdout):
            cases.append(with_the_command(gyroflux, case))
            print(json.dumps(cases[-1]), file=record)
    assert len(cases) == int(count)
    worst = {
        way: max(cases, key=lambda case: float(case[f"{way}_share"]))
        for way in ("library", "command", "replay")
    }
    met = {way: sum(int(case[f"{way}_ok"]) for case in cases) for way in ("library", "command")}
    shares = {way: float(case[f"{way}_share"]) for way, case in worst.items()}
    print(f"\n{count} orbits, of which ok: {met}; largest share of the error: {shares}")
    assert max(shares.values()) <= 1, worst
    assert min(met.values()) > 0.97 * len(cases)


def test_the_time_domain_goes_on_past_a_dip(gyroflux):
    orbit = ("flux", "--a", 0.9, "--sigma", 2.49, "--r", 1.9, "--m", "all", "--by", "orbit")
    [truth] = gyroflux.rows(*orbit, "--method", "frequency")
    [row] = gyroflux.rows(*orbit, "--tolerance", 0.1, timeout=None)
    print(f"\n{row['flux_infinity']:.5g} with an error of {row['error']:.1e}, for a total of "
          f"{truth['flux_infinity']:.5g}")
    assert row["status"] == "ok" and share_of_error(row, truth) <= 1 and row["error"] < 0.05
    assert round(truth["flux_infinity"], 4) == 0.0691
