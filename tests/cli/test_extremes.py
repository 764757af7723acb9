"""No value of any numeric key or flag hangs or crashes a command."""

import json
import math
import re
import subprocess
import sys

import pytest
from conftest import EXECUTABLE, Gyroflux

CAP = 30  # seconds; each of these takes about one at most
EVERYWHERE = [-sys.float_info.max, 0, 5e-324, 1e-20, 2.0**31, sys.float_info.max]
KEYS = json.loads(subprocess.check_output([EXECUTABLE, "keys", "--format", "json"]))
# The keys that only one kind of path takes, each with such a path.
OF_PASSAGES = {
    **dict.fromkeys(["energy", "angular_momentum"], "encounter"),
    "mass_ratio": "inspiral --r 6.2",
    **dict.fromkeys(["theta", "velocity", "spin", "duration"], "free --r 400 --velocity 0,0,0.05"),
    "worldline_checksum": None,
}
NUMERIC = [key for key in KEYS if re.search(r"\d|duration|number", key["allowed"])
           and key["key"].removeprefix("orbits.") not in OF_PASSAGES]


def extremes(allowed: str) -> list[str]:
    """The ends of the doubles, and the allowed values nearest to the bounds that the text names."""
    values = list(EVERYWHERE)
    bounds = allowed.replace("order + 4", "12")
    for side, text in re.findall(r"(above |below )?(-?\d[\d.e-]*)", bounds):
        inward = {"above ": math.inf, "below ": -math.inf}.get(side, float(text))
        values.append(math.nextafter(float(text), inward))
    durations = ["0:0.000001", "11574-0"] if "duration" in allowed else []
    return [*map(repr, dict.fromkeys(values)), *durations]


def ends_cleanly(gyroflux: Gyroflux, *command: str) -> int:
    result = gyroflux.run(*command, "--format", "json", code=None, timeout=CAP)
    assert result.returncode in (0, 1, 2, 75), (command, result.stderr)
    if result.returncode == 2:
        assert result.stdout == "" and result.stderr.count("\n") == 1, (command, result.stderr)
    else:
        assert result.stdout, (command, result.stderr)
        assert json.loads(result.stdout), command
    return result.returncode


@pytest.mark.parametrize("key", NUMERIC, ids=lambda key: key["key"])
def test_keys(gyroflux: Gyroflux, key: dict[str, str]) -> None:
    path = key["key"]
    command = "converge" if path.startswith("convergence.") else "run"
    is_position = path.startswith("orbits.") and key["default"] is None
    fixed: dict[str, object] = {"grid": {"ny": 48, "ntheta": 16}, "final_time": 5}
    solvers = [{"method": "frequency"}, fixed, {"tolerance": 0.1, "max_point_steps": 1e6}]
    if command == "converge" or path.startswith("solver.grid."):
        solvers = [fixed]
    codes = set()
    # On so small a grid, the source fits for no extreme S.
    for value in extremes(key["allowed"] + (" 10" if path == "solver.grid.scri" else "")):
        for solver in solvers:
            gyroflux.write("a.json", json.dumps({
                "orbits": {} if is_position else {"r": 8}, "modes": {"m": 2}, "solver": solver,
                "output": {"directory": f"out{len(gyroflux.started)}", "walltime": "0:1"},
            }))
            code = ends_cleanly(gyroflux, command, "a.json", f"--set={path}={value}")
            codes.add(code)
            if code == 2:
                break
    assert 2 in codes and len(codes) > 1


@pytest.mark.parametrize("name", [name for name, path in OF_PASSAGES.items() if path])
def test_keys_of_passages(gyroflux: Gyroflux, name: str) -> None:
    [key] = [key for key in KEYS if key["key"] == f"orbits.{name}"]
    words = f"--path {OF_PASSAGES[name]} --m 2 --max-point-steps 1e6".split()
    flags = dict(zip(words[::2], words[1::2]))
    codes = set()
    for value in extremes(key["allowed"] + " 0.99 100"):
        given = {**flags, key["flag"]: f"{value},0,0.05" if "three" in key["allowed"] else value}
        codes.add(ends_cleanly(gyroflux, "waveform", *map("=".join, given.items())))
    assert codes == {1, 2}


@pytest.mark.parametrize("path", [key["key"] for key in KEYS if key["allowed"].startswith("above 0")
                                  and not key["key"].startswith("orbits.")])
def test_tiny_settings_end_without_a_wall_clock(gyroflux: Gyroflux, path: str) -> None:
    gyroflux.write("a.yaml", "orbits: {r: 8}\nmodes: {m: 2}\n"
                   "solver: {grid: {ny: 48, ntheta: 16}, final_time: 5}\n")
    for value in ("1e-20", "5e-324"):
        ends_cleanly(gyroflux, "run", "a.yaml", f"--set={path}={value}",
                     f"--set=output.directory=out{value}")


@pytest.mark.parametrize("command, base", [
    ("orbit", {"--r": "8"}), ("isco", {}), ("energetics", {"--x": "0.1"}),
    ("trajectory", {"--r": "8", "--orbits": "0.01"}),
    ("flux", {"--r": "8", "--m": "2", "--method": "frequency"}),
])
def test_flags(gyroflux: Gyroflux, command: str, base: dict[str, str]) -> None:
    keys = {key["flag"]: key for key in KEYS}
    flags = re.findall(r"^  (--[a-z-]+) (?:LIST|[NKT]\b|TAU)", gyroflux.run(command, "-h").stdout,
                       re.MULTILINE)
    assert "--sigma" in flags
    for flag in flags:
        key = keys.get(flag, {"key": "", "allowed": "-1 to 1", "default": ""})
        if command == "flux" and key["key"].startswith("orbits."):
            continue  # test_keys has them
        is_position = key["key"].startswith("orbits.") and key["default"] is None
        others = {name: text for name, text in base.items()
                  if not (is_position and name in ("--r", "--x"))}
        for value in extremes(key["allowed"]):
            line = [f"{name}={text}" for name, text in {**others, flag: value}.items()]
            ends_cleanly(gyroflux, command, *line)


@pytest.mark.parametrize("arguments", [
    "orbit --r 6:30:2000000 --a 0:0.9:2000000 --sigma 0:1:2000000",
    "orbit --r 6:30:2000000:log --sigma 0,1",
    "orbit --r 1..2000000 --dynamics T,P",
    "orbit --r 1..1e15",
    "orbit --r 1..2000000,1..2000000",
    "orbit --r 6 --a 0:1:2000000",
    "flux --r 6:30:2000000",
    "flux --r 6 --m 1..2000000",
    "flux --orbits-from two.csv --sigma 0:1:2000000",
    "orbit --orbits-from long.csv",
    "run blocks.yaml",
])
def test_huge_requests_are_refused_before_they_are_made(gyroflux: Gyroflux, arguments: str) -> None:
    gyroflux.write("two.csv", "r\n6\n8\n")
    gyroflux.write("long.csv", "r\n" + "6\n" * 2_000_001)
    gyroflux.write("blocks.yaml", "modes: {m: 2}\norbits:\n" + "- {r: 1..1999999}\n" * 1000)
    assert re.search("at most|below 1|to 1000", gyroflux.refusal(*arguments.split()))
