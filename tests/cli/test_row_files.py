"""-o FILE."""

import csv
import json
import os

import pytest
from conftest import Gyroflux

QUICK = "orbits: {r: [6, 8]}\nsolver: {method: frequency}\noutput: {directory: out}\n"


def names(gyroflux: Gyroflux) -> list[str]:
    return sorted(os.listdir(gyroflux.folder))


@pytest.mark.parametrize("name, form", [("a.CSV", "csv"), ("a.json", "json"), ("a.dat", "table")])
def test_the_ending_gives_the_format(gyroflux: Gyroflux, name: str, form: str) -> None:
    assert gyroflux.run("orbit", "--r", "6,8", "-o", name).stdout == ""
    printed = gyroflux.run("orbit", "--r", "6,8", "--format", form).stdout
    assert (gyroflux.folder / name).read_text() == printed
    assert names(gyroflux) == [name]


def test_every_command_has_it(gyroflux: Gyroflux) -> None:
    gyroflux.write("a.yaml", QUICK)
    for command in ("run a.yaml --check", "run a.yaml --quiet", "status out", "export out", "keys",
                    "isco", "energetics --x 0.1", "trajectory --r 8 --orbits 0.1"):
        assert gyroflux.run(*command.split(), "-o", "out/rows.tsv").stdout == ""
        path = gyroflux.folder / "out" / "rows.tsv"
        first = next(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))
        assert first.get("dynamics", "T") == "T" and len(first) > 4
        path.unlink()


def test_rank_zero_writes_it(gyroflux: Gyroflux) -> None:
    command = ("flux", "--r", "6..9", "--method", "frequency", "--by", "orbit", "-o")
    assert gyroflux.run(*command, "a.json", ranks=2).stdout == ""
    rows = json.loads((gyroflux.folder / "a.json").read_text())
    assert [row["r"] for row in rows] == [6, 7, 8, 9]
    assert "no folder" in gyroflux.refusal(*command, "absent/a.json", ranks=2)


def test_bad_input_keeps_the_file_and_bad_rows_replace_it(gyroflux: Gyroflux) -> None:
    path = gyroflux.write("a.csv", "precious")
    path.chmod(0o600)
    (gyroflux.folder / "link.csv").symlink_to("a.csv")
    gyroflux.refusal("orbit", "--r", "-1", "-o", "a.csv")
    assert path.read_text() == "precious"
    gyroflux.run("orbit", "--r", "1", "-o", "link.csv", code=1)
    assert "no_orbit" in path.read_text() and path.stat().st_mode & 0o777 == 0o600
    assert names(gyroflux) == ["a.csv", "link.csv"]


def test_a_stopped_run_keeps_its_rows(gyroflux: Gyroflux) -> None:
    gyroflux.write("a.yaml", "orbits: {r: 8}\noutput: {directory: out, walltime: '0:1'}\n"
                   "solver: {grid: {ny: 64, ntheta: 16}, final_time: 1e7}\n")
    gyroflux.run("run", "a.yaml", "-o", "a.csv", code=75)
    assert (gyroflux.folder / "a.csv").read_text().count("pending") == 3


@pytest.mark.parametrize("command, cause", [
    ("run a.yaml -o absent/a.csv", "no folder"),
    ("run a.yaml -o .", "a folder"),
    ("run a.yaml -o out", "a folder"),
    ("run a.yaml -o a.xlsx", "names no format"),
    ("run a.yaml -o out/journal", "a run keeps its work"),
    ("run a.yaml -o ./a.yaml --format csv", "reads that file"),
    ("run a.yaml --set orbits.r=null --set orbits.orbits_from=t.csv -o t.csv", "reads that file"),
    ("orbit --orbits-from t.csv -o t.csv", "reads that file"),
])
def test_it_is_checked_before_any_work(gyroflux: Gyroflux, command: str, cause: str) -> None:
    files = {gyroflux.write("a.yaml", QUICK): QUICK, gyroflux.write("t.csv", "r\n6\n"): "r\n6\n"}
    assert cause in gyroflux.refusal(*command.split())
    assert {path: path.read_text() for path in gyroflux.folder.iterdir()} == files


def test_devices_are_written_to(gyroflux: Gyroflux) -> None:
    assert "ok" in gyroflux.run("isco", "-o", "/dev/stdout").stdout
    assert "could not be written" in gyroflux.run("isco", "-o", "/dev/full", code=1).stderr
