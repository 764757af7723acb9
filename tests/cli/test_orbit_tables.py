"""--orbits-from FILE, and the key of the same name."""

import json
import os
import threading
from pathlib import Path

import h5py
import pytest
from conftest import Gyroflux

ORBITS = [(0.5, -0.25, 8), (0, 0.5, 6.5)]


def orbits(gyroflux: Gyroflux, *command: str, ranks: int | None = None) -> list[tuple[float, ...]]:
    return [(row["a"], row["sigma"], row["r"]) for row in gyroflux.rows(*command, ranks=ranks)]


@pytest.mark.parametrize("text", [
    "a,sigma,r\n0.5,-0.25,8\n0,0.5,6.5",
    "# a sigma r\n5.0e-01 -2.5e-01 8.0e+00\n0.0e+00 5.0e-01 6.5e+00\n",
    "# a sigma r\n0.5,-0.25,8\n0,0.5,6.5\n",
    "# a list of orbits\n#a,sigma,r\n# a remark\n0.5 -0.25 8  # first\n\n0 0.5 6.5\n",
    "\ufeffsep=;\r\nA;Sigma;R [M];\r\n0,5;\u22120,25;8;\r\n;;;\r\n0;0,5;6,500;\r\n",
    'Orbits for a test,,\n"a","sigma","r"\n"0,5","-0,25",8\n0,"0,5","6,5"\n',
    "\tr\tlabel\tsigma\ta\n0\t8\tmy orbit\t-0.25\t0.5\n1\t6.5\t\t0.5\t0\n",
    "--a\t\t--sigma\t--r\n0.5\t\t-0.25\t8\n0  0.5\t6.5\n",
    'a,sigma,r,note\n0.5,-0.25,8,"two\nlines, ""quoted"""\na,sigma,r,note\n0,0.5,6.5,#2\n',
])
def test_tables_as_people_save_them(gyroflux: Gyroflux, text: str) -> None:
    gyroflux.write("t", text)
    assert orbits(gyroflux, "orbit", "--orbits-from", "t") == ORBITS


@pytest.mark.parametrize("text, cause", [
    ("", "t: the table is empty"),
    ("6\n8\n", "names its columns"),
    ("r\n", "t:1: the table has no rows"),
    ("a,r\n# why\n0,6\n1,6\n", "t:4: a is '1'"),
    ("a,r\n0,6\n,6\n", "t:3: a is empty"),
    ("a,r\n0,6\n0,\n", "t:3 has neither r nor x"),
    ("a r\n0 6\n7\n", "t:3: this row has 1 cell"),
    ("a,r\n0,6\n0,5,6\n", "t:3: this row has 3 cells"),
    ("a,r\n0,6\n#N/A,7\n", "t:3: a is '#N/A'"),
    ("a\tr\n0.5\t1,000\n", "t:2: r is '1,000'"),
    ("r\n6,8\n", "t:2: r is '6,8'"),
    ("r\n6..8\n", "t:2: r is '6..8'"),
    ("r,x\n6,0.1\n", "both given"),
    ("r,R\n6,7\n", "t:1: the column 'r' is repeated"),
    ("r,simga\n6,1\n", "t:1: unknown column 'simga'; name it sigma"),
    ("r,spin\n6,0.5\n", "name it a or sigma"),
    ("dynamics,quadrupole,r\nT,1,6\nP,1,6\n", "t:3: quadrupole is '1', but only circles under"),
    ('r,note\n6,"open\n7,b\n', "t:2: a quote is not closed"),
    ("0,5\na,r\n0,6\n", "t:1: this row stands above the header"),
])
def test_a_bad_row_is_named_by_its_line(gyroflux: Gyroflux, text: str, cause: str) -> None:
    gyroflux.write("t", text)
    assert cause in gyroflux.refusal("orbit", "--orbits-from", "t")


def test_flags_and_keys_fill_in_what_the_table_lacks(gyroflux: Gyroflux) -> None:
    gyroflux.write("t", "a,r,x\n0.5,9,\n0,,0.125\n")
    expected = pytest.approx([0.5, 0, 9, 0.5, 1e-30, 9, 0, 0, 8, 0, 1e-30, 8])
    assert [*sum(orbits(gyroflux, "orbit", "--orbits-from=t", "--sigma=0,1e-30"), ())] == expected
    gyroflux.write("a.yaml", "orbits: {a: 0.9, sigma: [0, 1e-30], r: 20}\nmodes: {m: 2}")
    assert [*sum(orbits(gyroflux, "run", "a.yaml", "--orbits-from=t", "--check"), ())] == expected
    assert "--a is given" in gyroflux.refusal("orbit", "--orbits-from", "t", "--a", "0")
    assert [row["a"] for row in gyroflux.rows("isco", "--orbits-from", "t")] == [0.5, 0]


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.txt"])
def test_our_own_rows_are_a_table(gyroflux: Gyroflux, name: str) -> None:
    command = ("orbit", "--r", "1,7", "--sigma", "0,0.5", "--dynamics", "P")
    gyroflux.run(*command, "-o", name)
    assert gyroflux.rows("orbit", "--orbits-from", name) == gyroflux.rows(*command)


def test_a_pipe_is_read_once_and_the_run_does_not_need_it_again(gyroflux: Gyroflux) -> None:
    pipe = gyroflux.folder / "pipe"
    os.mkfifo(pipe)
    text = "a sigma r\n0.5 -0.25 8\n0 0.5 6.5\n"
    threading.Thread(target=Path.write_text, args=(pipe, text), daemon=True).start()
    gyroflux.write("a.yaml", "orbits: {orbits_from: pipe}\nmodes: {m: 2}\n"
                   "solver: {method: frequency}\noutput: {directory: out}\n")
    assert orbits(gyroflux, "run", "a.yaml", ranks=3) == ORBITS
    pipe.unlink()
    with h5py.File(gyroflux.folder / "out" / "catalog.h5") as catalog:
        stored = catalog.attrs["parameters"]
    gyroflux.write("b.json", json.dumps(json.loads(stored)))
    assert orbits(gyroflux, "run", "b.json") == ORBITS
    assert "cannot be read" in gyroflux.refusal("run", "a.yaml", ranks=2)
