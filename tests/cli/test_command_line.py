"""The frame around every command: help, formats, refusals, and who speaks under mpirun."""

import csv
import io
import json
import re
import subprocess
from typing import Any

import numpy as np
import pytest
from conftest import EXECUTABLE, Gyroflux


def test_version_names_the_commit_and_the_libraries(gyroflux: Gyroflux) -> None:
    first, *rest = gyroflux.run("--version").stdout.splitlines()
    build = dict(line.split(": ", 1) for line in rest)
    assert re.fullmatch(r"gyroflux \d+\.\d+\.\d+", first)
    assert re.fullmatch(r"[0-9a-f]{12,}(-dirty)?|unknown", build["commit"])
    for library in ("mpi", "petsc", "hdf5", "eigen", "boost", "yaml_cpp", "fmt"):
        assert re.search(r"\d\.\d", build[library]), library


def test_lists_give_all_combinations_in_order(gyroflux: Gyroflux) -> None:
    rows = gyroflux.rows(
        "ORBIT", "--r", "12:10:3", "--sigma", "-0.9,+.5", "--a=\u22120.5,0", "--dynamics", "oks,T"
    )
    assert [(row["dynamics"], row["a"], row["sigma"], row["r"]) for row in rows] == [
        (dynamics, a, sigma, r)
        for dynamics in ("OKS", "T")
        for a in (-0.5, 0)
        for sigma in (-0.9, 0.5)
        for r in (12, 11, 10)
    ]


def test_lists_hold_ranges_of_every_kind(gyroflux: Gyroflux) -> None:
    rows = gyroflux.rows("orbit", "--r", "6:8:2,11..13,20,10:1000:3:log", "--sigma", "-1..-1")
    assert [row["r"] for row in rows] == [6, 8, 11, 12, 13, 20, 10, 100, 1000]


def test_a_tilde_is_the_home_folder(gyroflux: Gyroflux) -> None:
    home = gyroflux.folder / "home"
    home.mkdir()
    (home / "t.csv").write_text("r\n9\n")
    (home / "a.yaml").write_text("orbits: {orbits_from: ~/t.csv}\noutput: {directory: ~/run}\n")
    gyroflux.run("run", "~/a.yaml", "--set", "solver.method=frequency", "-o", "~/rows.csv",
                 env={"HOME": str(home)})
    assert (home / "run" / "catalog.h5").exists() and ",9.0," in (home / "rows.csv").read_text()


@pytest.mark.parametrize("dtype", [float, None])
@pytest.mark.parametrize("command", [
    "orbit --r 6,8 --dynamics T,Ham", "isco --dynamics T,BFG", "energetics --x 0.1,0.12 --sigma 1",
    "trajectory --r 8,9 --orbits 0.1", "flux --r 8,9 --method frequency --by lm",
])
def test_numpy_loads_the_default_table(gyroflux: Gyroflux, command: str, dtype: Any) -> None:
    rows = gyroflux.rows(*command.split())
    text = io.StringIO(gyroflux.run(*command.split()).stdout)
    table = np.genfromtxt(text, names=True, dtype=dtype, encoding="utf-8")
    assert table.dtype.names == tuple(rows[0])
    assert table["x"] == pytest.approx([row["x"] for row in rows], rel=1e-9)


def test_csv_and_json_hold_the_same(gyroflux: Gyroflux) -> None:
    command = ("orbit", "--r", "2,7", "--sigma", "0.3")
    rows = gyroflux.rows(*command)
    cells = list(csv.DictReader(io.StringIO(gyroflux.run(*command, "--format", "CSV").stdout)))
    assert [row["status"] for row in rows] == ["no_orbit", "ok"]
    assert [list(row) for row in cells] == [list(row) for row in rows]
    for row, texts in zip(rows, cells):
        for name, value in row.items():
            text = texts[name]
            assert value == (text if isinstance(value, str) else json.loads(text or "null"))


@pytest.mark.parametrize(
    "command, cause",
    [
        ("", "no command"),
        ("fluxes", "unknown command 'fluxes'"),
        ("orbit", "neither r nor x"),
        ("orbit --r 6 --x 0.1", "--r and --x are both given"),
        ("orbit --r 6 --r 8", "--r is repeated"),
        ("orbit --r 6 8", "not expected: 8"),
        ("orbit --r 6 8 10", "--r 6,8,10"),
        ("orbit --r 6, 8 --a 0", "--r 6,8"),
        ("orbit --r radii.txt", "--orbits-from FILE"),
        ("orbit --r 6 --simga=1", "write --sigma"),
        ("flux --r 6 --tol 1e-3", "write --tolerance"),
        ("flux --r 6 --final_time 9", "write --final-time"),
        ("run a.yaml --tolerance 1e-3", "--set solver.tolerance=VALUE"),
        ("flux --r 6 --m 1-5", "are written 1..5"),
        ("flux --r 6 --m 1:5", "are written 1..5"),
        ("flux --r 6 --m -2", "both +m and -m"),
        ("flux --r 6 --m 0", "does not radiate"),
        ("orbit --r", "--r"),
        ("orbit --r 6,", "--r is '6,', but must be a list"),
        ("orbit --r 6:8", "first:last:count"),
        ("orbit --r 6:8:0", "--r: count is '0'"),
        ("orbit --r six", "--r is 'six'"),
        ("orbit --r 6 --a 1", "--a is '1', but must be above -1 and below 1"),
        ("orbit --r 6 --format xml", "must be table, csv or json"),
        ("orbit --r 6 --dynamics BFG", "must be T, P, OKS, Ham or NW"),
        ("isco --dynamics BFG --a 0.5", "BFG needs a = 0"),
        ("energetics --sigma 0.5", "--x is missing"),
        ("flux --r 6 --m 0", "m = 0 does not radiate"),
        ("flux --r 6 --by l", "must be m, lm, orbit, mode or time"),
        ("flux --r 6 --tolerance 1e-11", "the frequency method reaches"),
        ("flux --r 6 --grid 160", "NYxNTHETA"),
        ("flux --r 6 --grid 160x32,7", "--grid: order is '7'"),
        ("flux --r 6 --grid 160x32,8,0", "--grid: scri is '0'"),
        ("flux --r 6 --final-time 0", "--final-time is '0'"),
        ("flux --r 6 --max-point-steps 0", "--max-point-steps is '0'"),
        ("flux --r 6 --ranks-per-case 2x0", "--ranks-per-case is '0'"),
        ("run", "FILE is required"),
        ("run absent.yaml", "absent.yaml: the parameter file cannot be read"),
        ("run .", "directory"),
    ],
)
def test_bad_input_is_one_message(gyroflux: Gyroflux, command: str, cause: str) -> None:
    assert cause in gyroflux.refusal(*command.split())
    assert list(gyroflux.folder.iterdir()) == []


def test_oversized_file_is_refused(gyroflux: Gyroflux) -> None:
    with open(gyroflux.folder / "huge.yaml", "wb") as file:
        file.truncate(2**25 + 1)
    assert "at most 32 MiB" in gyroflux.refusal("run", "huge.yaml")


def test_flags_and_files_ask_for_the_same(gyroflux: Gyroflux) -> None:
    gyroflux.write(
        "same.yaml",
        "orbits: {dynamics: P, a: 0.3, sigma: -0.5, x: 0.1}\nmodes: {m: 2}\n"
        "solver: {grid: {ny: 80, ntheta: 16, order: 4, scri: 8}, final_time: 300}\n",
    )
    orbit = "--dynamics P --a 0.3 --sigma -0.5 --x 0.1 --m 2"
    (from_flags,) = gyroflux.rows("flux", *f"{orbit} --grid 80x16,4,8 --final-time 300".split())
    (from_file,) = gyroflux.rows("run", "same.yaml")
    assert from_file["flux_infinity"] > 0
    assert {**from_flags, "seconds": 0} == {**from_file, "seconds": 0}


def test_only_rank_zero_speaks(gyroflux: Gyroflux) -> None:
    command = ("orbit", "--r", "6,8")
    assert gyroflux.rows(*command, ranks=3) == gyroflux.rows(*command)
    gyroflux.write("a.yaml", "orbits: {r: 10}\nsolver: {final_time: 300}\n")
    result = gyroflux.run("run", "a.yaml", "--set", "solver.method=frequency", ranks=2)
    assert result.stderr.count("the frequency method ignores solver.final_time") == 1
    assert result.stdout.count("flux_infinity") == 1


@pytest.mark.parametrize("command", ["orbit --r -1", "run absent.yaml", "run misspelt.yaml"])
def test_refusals_come_once_from_many_ranks(gyroflux: Gyroflux, command: str) -> None:
    gyroflux.write("misspelt.yaml", "orbits: {r: 10, simga: 0.5}\n")
    alone = gyroflux.refusal(*command.split())
    assert gyroflux.refusal(*command.split(), ranks=3) == alone


def test_results_that_cannot_be_written_are_a_failure() -> None:
    with open("/dev/full", "wb") as full:
        result = subprocess.run(
            [EXECUTABLE, "orbit", "--r", "6"], stdout=full, stderr=subprocess.PIPE, check=False
        )
    assert result.returncode == 1
    assert b"could not be written" in result.stderr


@pytest.mark.parametrize("command", ["orbit --r 6", "flux --r 10 --method frequency"])
def test_quick_commands_do_not_start_mpi(gyroflux: Gyroflux, command: str) -> None:
    # With this setting, Open MPI cannot start.
    assert "ok" in gyroflux.run(*command.split(), env={"OMPI_MCA_pml": "absent"}).stdout
