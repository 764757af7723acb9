"""Eccentric and inclined orbits in the frequency domain, through the command."""

import json
import math
import signal
from pathlib import Path
from typing import Any

import pytest
from conftest import Gyroflux, reference
from runs import assert_same_run, end_of, wait_for, without_seconds

FLUX = ("flux", "--method", "frequency")
FLUXES = ("flux_infinity", "flux_horizon")
TORQUES = ("angular_momentum_flux_infinity", "angular_momentum_flux_horizon")
ORBIT = ("a", "sigma", "p", "e", "cos_inclination")


def flags(row: dict[str, str], *more: str) -> list[str]:
    return [f"--{name.replace('_', '-')}={row[name]}" for name in (*ORBIT, *more) if name in row]


def assert_matches(row: dict[str, Any], expected: dict[str, str], tolerance: float) -> None:
    assert row["status"] == "ok"
    for name, value in expected.items():
        assert row[name] == pytest.approx(float(value), rel=tolerance, abs=0), (name, expected)


def test_the_reference_orbits(gyroflux: Gyroflux) -> None:
    for expected in reference("eccentric_orbits.csv"):
        [row] = gyroflux.rows("orbit", *flags(expected))
        assert_matches(row, expected, 1e-10)


def test_the_reference_fluxes(gyroflux: Gyroflux) -> None:
    for expected in reference("eccentric_fluxes.csv"):
        [row] = gyroflux.rows(*FLUX, *flags(expected, "m"), "--tolerance", 1e-8)
        assert_matches(row, expected, 1e-7)


@pytest.mark.parametrize("file, asked, tolerance, count", [
    ("eccentric_modes.csv", 1e-8, 1e-8, 34), ("generic_modes.csv", 1e-5, 1e-7, 10),
])
def test_the_reference_modes(
    gyroflux: Gyroflux, file: str, asked: float, tolerance: float, count: int
) -> None:
    """A mode may be left out of the list only if it is too faint to matter."""
    orbits: dict[tuple[str, ...], list[dict[str, str]]] = {}
    for expected in reference(file):
        orbits.setdefault(tuple(flags(expected)), []).append(expected)
    listed = 0
    for orbit, modes in orbits.items():
        rows = gyroflux.rows(*FLUX, *orbit, "--m", ",".join({mode["m"] for mode in modes}),
                             "--by", "mode", "--tolerance", asked)
        found = {tuple(row[index] for index in "lmkn"): row for row in rows}
        for expected in modes:
            if row := found.get(tuple(int(expected.get(index, 0)) for index in "lmkn")):
                assert_matches(row, expected, tolerance)
                listed += 1
                continue
            for name in FLUXES:
                whole = sum(row[name] for row in rows if row["m"] == int(expected["m"]))
                assert abs(float(expected[name])) < asked * abs(whole) / 2
    assert listed >= count


def test_the_total_of_the_example_of_pybhpt(gyroflux: Gyroflux) -> None:
    [row] = gyroflux.rows(*FLUX, "--a", 0.9, "--p", 6, "--e", 0.1, "--cos-inclination",
                          math.cos(math.radians(40)), "--by", "orbit", "--tolerance", 1e-8)
    totals = [row[f"{name}_infinity"] + row[f"{name}_horizon"]
              for name in ("flux", "angular_momentum_flux", "carter_rate")]
    assert totals == pytest.approx([6.143741051e-4, 7.553630134e-3, 2.024932655e-2], rel=1e-7)


@pytest.mark.parametrize("sigma, flag, values", [
    (0.7, "--e", (0, 1e-3, 2e-3)), (0, "--cos-inclination", (1, 1 - 1e-6, 1 - 4e-6)),
])
def test_orbits_join_the_circle_quadratically(
    gyroflux: Gyroflux, sigma: float, flag: str, values: tuple[float, ...]
) -> None:
    common = (*FLUX, "--a", 0.6, "--sigma", sigma, "--m", "all", "--by", "orbit")
    [circle] = gyroflux.rows(*common, "--r", 8)
    same, near, far = gyroflux.rows(*common, "--p", 8, flag, ",".join(map(repr, values)))
    for name in ("energy", "angular_momentum", "omega", *FLUXES, *TORQUES):
        assert same[name] == pytest.approx(circle[name], rel=2e-10, abs=0)
        assert (far[name] - same[name]) / (near[name] - same[name]) == pytest.approx(4, rel=0.01)
    assert near["dp_dt"] == pytest.approx(same["dp_dt"], rel=1e-4)
    rate = "de_dt" if flag == "--e" else "dcos_inclination_dt"
    assert same[rate] == 0 > near[rate]
    assert far[rate] / near[rate] == pytest.approx(2 if flag == "--e" else 4, rel=1e-3)


@pytest.mark.parametrize("e", [0.5, 0.95])
def test_a_wide_orbit_shrinks_as_peters_found(gyroflux: Gyroflux, e: float) -> None:
    p = 1e5
    [row] = gyroflux.rows(*FLUX, "--p", p, "--e", e, "--by", "orbit", "--tolerance", 1e-6)
    rate = (1 - e * e) ** 1.5 / p**4
    assert row["dp_dt"] / rate == pytest.approx(-64 / 5 * p * (1 + 7 / 8 * e * e), rel=2e-4)
    assert row["de_dt"] / rate == pytest.approx(-304 / 15 * e * (1 + 121 / 304 * e * e), rel=2e-4)


@pytest.mark.parametrize("words, texts", [
    ("--p 10 --e 1", ["from 0 to 0.99", "waveform --path encounter"]),
    ("--p 10 --e 0.96", ["needs e <= 0.95", "--method time"]),
    ("--p 10 --e -0.1", ["from 0 to 0.99"]),
    ("--p 10 --e 0.995", ["from 0 to 0.99"]),
    ("--p 10 --r 10", ["--r and --p", "only one"]),
    ("--p 10 --x 0.1", ["--x and --p", "only one"]),
    ("--p 10 --above-separatrix 1", ["only one"]),
    ("--r 10 --e 0.1", ["give p"]),
    ("--p 10 --e 0.2 --sigma 0.5 --dynamics P", ["P has no periodic orbit", "use T"]),
    ("--p 10 --e 0.2 --sigma 0.5 --dynamics OKS", ["OKS has no periodic orbit", "use T"]),
    ("--p 10 --e 0.2 --sigma 0.5 --dynamics Ham", ["Ham has no periodic orbit", "use T"]),
    ("--p 10 --e 0.2 --by lm", ["--by mode"]),
])
def test_bad_input(gyroflux: Gyroflux, words: str, texts: list[str]) -> None:
    message = gyroflux.refusal(*FLUX, *words.split())
    assert all(text in message for text in texts), message


@pytest.mark.parametrize("by", ["m", "orbit", "mode"])
def test_there_is_no_orbit_at_or_below_the_separatrix(gyroflux: Gyroflux, by: str) -> None:
    rows = gyroflux.rows(*FLUX, "--p", "1,6.9,7,7.1", "--e", 0.5, "--m", 2, "--by", by,
                         "--tolerance", 1e-2)
    assert {(row["p"], row["status"]) for row in rows} == {
        (1, "no_orbit"), (6.9, "no_orbit"), (7, "no_orbit"), (7.1, "ok"),
    }
    for row in rows[:3]:
        assert row["flux_infinity"] is None and "separatrix, 7" in row["message"]


def test_a_negative_cosine_is_the_retrograde_orbit(gyroflux: Gyroflux) -> None:
    common = (*FLUX, "--p", 12, "--e", 0.1, "--m", 2, "--tolerance", 1e-4)
    result = gyroflux.run(*common, "--a", 0.9, "--cos-inclination", -0.5, "--format", "json")
    assert "retrograde" in result.stderr
    rows = gyroflux.rows(*common, "--a", -0.9, "--cos-inclination", 0.5)
    assert without_seconds(json.loads(result.stdout)) == without_seconds(rows)


def write_costly_orbit(gyroflux: Gyroflux, name: str) -> Path:
    return gyroflux.write(f"{name}.yaml", json.dumps({
        "orbits": {"a": 0.9, "p": 6, "e": 0.4, "cos_inclination": 0.6},
        "solver": {"method": "frequency", "tolerance": 1e-5},
        "output": {"directory": name},
    }))


@pytest.fixture(scope="module")
def straight(tmp_path_factory: pytest.TempPathFactory) -> Path:
    gyroflux = Gyroflux(tmp_path_factory.mktemp("straight"))
    gyroflux.run("run", write_costly_orbit(gyroflux, "a"))
    return gyroflux.folder / "a"


def test_one_orbit_spreads_over_two_ranks(gyroflux: Gyroflux, straight: Path) -> None:
    result = gyroflux.run("run", write_costly_orbit(gyroflux, "a"), ranks=2)
    assert "2 ranks in 2 groups" in result.stderr
    assert_same_run(gyroflux.folder / "a", straight)


def test_one_orbit_survives_a_stop(gyroflux: Gyroflux, straight: Path) -> None:
    file = write_costly_orbit(gyroflux, "a")
    job = gyroflux.start("run", file)
    journal = gyroflux.folder / "a" / "journal"
    wait_for(lambda: journal.exists() and journal.stat().st_size > 10_000, job)
    job.send_signal(signal.SIGUSR1)
    end_of(job, 75)
    done = [row for row in gyroflux.rows("export", "a", code=None) if row["status"] == "ok"]
    [total] = gyroflux.rows("export", "a", "--by", "orbit", code=None)
    assert done and total["status"] != "ok"
    resumed = gyroflux.rows("run", file)
    assert all(row in resumed for row in done)  # with their seconds, so not computed again
    assert_same_run(gyroflux.folder / "a", straight)
