#!/usr/bin/env python3
"""Benchmarks of the farm. They need a quiet machine with two cores.

groups:  a mixed time-domain campaign on two groups of one rank, beside one group.
auto:    the groups that the program chooses on 2 ranks, beside one rank a case.
check:   the cost that --check foretells for fixed grids, beside the time that they take.
check_frequency: the same for sums in the frequency domain.
pieces:  one m of an inspiral of 100,000 M on 2 ranks, beside 1 and beside two separate jobs.
catalog: 100,000 frequency-domain cases beside 10,000, and the peak memory of a rank.
modes:   the memory and disk of 200 inclined orbits with their modes, beside 20. It takes ten
         minutes, and runs only if it is named.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

MIXED_CAMPAIGN: dict[str, object] = {
    "orbits": {"dynamics": ["T", "OKS"], "a": [0, 0.5], "sigma": 0.5, "r": [5, 7, 10, 15, 25]},
    "modes": {"m": [1, 2, 3]},
    "solver": {"method": "time", "tolerance": 1e-6},
    "parallel": {"ranks_per_case": 1},
}


@dataclass
class Cost:
    seconds: float
    peak_megabytes: float  # of the largest process
    status_megabytes: float
    disk_megabytes: float


def frequency_catalog(cases: int) -> dict[str, object]:
    """Denser radii over the same range, so that the mean case costs the same."""
    radii = {"from": 6, "to": 30, "count": cases // 40}
    return {
        "orbits": {"a": [0, 0.5], "sigma": {"from": -0.8, "to": 0.8, "count": 5}, "r": radii},
        "modes": {"m": [1, 2, 3, 4]},
        "solver": {"method": "frequency"},
    }


def peak_megabytes(command: list[str], folder: str) -> float:
    log = Path(folder, "log")
    with open(log, "wb") as errors:
        _, status, usage = os.wait4(subprocess.Popen(command, cwd=folder, stderr=errors).pid, 0)
    if status != 0:
        raise SystemExit(f"the run failed:\n{log.read_text()}")
    return usage.ru_maxrss * 1024 / 1e6


def measure(executable: Path, parameters: dict[str, object], ranks: int) -> Cost:
    """One whole run into a new folder, from the start of mpirun to its end."""
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "run.yaml")
        file.write_text(json.dumps({**parameters, "output": {"directory": "out"}}, indent=1))
        # Separate jobs would each be bound to the first core.
        launcher = ["mpirun", *as_root, "--bind-to", "none", "-n", str(ranks)]
        command = [*launcher, str(executable), "run", str(file)]
        start = time.perf_counter()
        peak = peak_megabytes([*command, "--quiet"], folder)
        seconds = time.perf_counter() - start
        status = peak_megabytes([str(executable), "status", "out", "--quiet"], folder)
        disk = sum(path.stat().st_blocks * 512 for path in Path(folder, "out").rglob("*"))
        return Cost(seconds, peak, status, disk / 1e6)


def report(what: str, pairs: list[tuple[Cost, Cost]], target: str) -> None:
    first, second = (statistics.median(pair[i].seconds for pair in pairs) for i in (0, 1))
    ratio = statistics.median(one.seconds / other.seconds for one, other in pairs)
    print(f"{what}: {first:.2f} s / {second:.2f} s, ratio {ratio:.2f} (target: {target})")


def groups(executable: Path, repeats: int) -> None:
    pairs = [
        (measure(executable, MIXED_CAMPAIGN, 1), measure(executable, MIXED_CAMPAIGN, 2))
        for _ in range(repeats)
    ]
    report("60 time-domain cases, 1 group / 2 groups", pairs, "at least 1.85")


def pieces(executable: Path, repeats: int) -> None:
    inspiral: dict[str, object] = {
        "orbits": {"path": "inspiral", "r": 10.25, "mass_ratio": 1e-3}, "modes": {"m": 2},
        "solver": {"tolerance": 1e-3}}
    for _ in range(repeats):
        alone, shared = (measure(executable, inspiral, ranks).seconds for ranks in (1, 2))
        with ThreadPoolExecutor() as pool:
            both = max(cost.seconds for cost in pool.map(measure, [executable] * 2, [inspiral] * 2,
                                                         [1, 1]))
        print(f"1 rank {alone:.1f} s, 2 ranks {shared:.1f} s: {alone / shared:.2f} times as fast "
              f"(target: 1.8); two separate jobs gain {2 * alone / both:.2f}")


def auto(executable: Path, repeats: int) -> None:
    campaigns: dict[str, tuple[object, dict[str, object]]] = {
        "one short case": (6, {}),
        "one long case on a small grid": (40, {}),
        "three cases": ([28, 30, 32], {}),
        "one large grid": (6, {"grid": {"ny": 480, "ntheta": 96}, "final_time": 300}),
    }
    for name, (r, solver) in campaigns.items():
        cases: dict[str, object] = {"orbits": {"r": r}, "modes": {"m": 1}, "solver": solver}
        single: dict[str, object] = {**cases, "parallel": {"ranks_per_case": 1}}
        pairs = [(measure(executable, single, 2), measure(executable, cases, 2))
                 for _ in range(repeats)]
        report(f"{name}, one rank a case / automatic", pairs, "at least 1")


def check(executable: Path, repeats: int) -> None:
    def row(*flags: str) -> dict[str, float]:
        command = [str(executable), *flags, "--m", "2", "--format", "json"]
        found: dict[str, float] = json.loads(subprocess.run(command, capture_output=True).stdout)[0]
        return found

    for case in (
        "flux --r 10 --grid 160x32,8",
        "flux --r 4 --a 0.9 --grid 320x64,10,5",
        "flux --r 6 --grid 4800x400,6 --final-time 0.3",
        "flux --p 10 --e 0.3 --grid 160x32,10",
        "waveform --path free --p 10 --e 0.3 --grid 160x32,10 --by m",
    ):
        flags = case.split()
        planned = [word for word in flags if word not in ("--by", "m")]
        ratios = [3600 * row(*planned, "--check")["core_hours"] / row(*flags)["seconds"]
                  for _ in range(repeats)]
        print(f"{case}: foretold / taken {statistics.median(ratios):.2f} (target: 0.7 to 1.3)")


def check_frequency(executable: Path, repeats: int) -> None:
    def flux(case: str, *more: str) -> "subprocess.CompletedProcess[str]":
        command = [str(executable), "flux", "--method", "frequency", *case.split(), *more]
        return subprocess.run(command, capture_output=True, text=True)

    for case in (
        "--a 0.9 --r 3:30:200 --m all",
        "--p 10 --e 0.3 --tolerance 1e-8",
        "--a 0.9 --p 6 --e 0.7 --tolerance 1e-8",
        "--a 0.9 --p 6 --e 0.5 --cos-inclination 0.8 --tolerance 1e-8",
        "--a 0.9 --p 6 --e 0.7 --cos-inclination 0.5 --tolerance 1e-8",
        "--a 0.9 --p 10 --e 0.9 --tolerance 1e-6",
        "--a 0.5 --sigma 0.5 --p 8,12 --e 0.2,0.5 --cos-inclination 0,0.7,1 --tolerance 1e-6",
    ):
        ratios = []
        for _ in range(repeats):
            hours = float(flux(case, "--check").stderr.split("estimated cost: ")[1].split()[0])
            rows = json.loads(flux(case, "--format", "json").stdout)
            ratios.append(3600 * hours / sum(row["seconds"] for row in rows))
        print(f"{case}: foretold / taken {statistics.median(ratios):.2f} (target: 0.67 to 1.5)")


def catalog(executable: Path, repeats: int) -> None:
    large, small = frequency_catalog(100_000), frequency_catalog(10_000)
    pairs = [(measure(executable, large, 2), measure(executable, small, 2)) for _ in range(repeats)]
    report("100,000 / 10,000 frequency-domain cases on 2 ranks", pairs, "at most 11")
    peak = max(cost.peak_megabytes for cost, _ in pairs)
    print(f"peak memory of a rank: {peak:.0f} MB (target: under 500)")


def modes(executable: Path, repeats: int) -> None:
    for count in (20, 200):
        cost = measure(executable, {
            "orbits": {"a": 0.9, "p": {"from": 9, "to": 9.1, "count": count}, "e": 0.4,
                       "cos_inclination": 0.6},
            "solver": {"method": "frequency", "tolerance": 1e-7}}, 2)
        print(f"{count} orbits: the job {cost.peak_megabytes:.0f} MB, status "
              f"{cost.status_megabytes:.0f} MB, on disk {cost.disk_megabytes:.0f} MB "
              "(target: both memories grow by under 50 MB)")


def main() -> None:
    benchmarks = {each.__name__: each
                  for each in (groups, pieces, auto, check, check_frequency, catalog, modes)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("only", nargs="?", choices=benchmarks, help="default: all")
    parser.add_argument("--executable", type=Path, default=ROOT / "build" / "gyroflux")
    parser.add_argument("--repeats", type=int, default=3, help="figures are medians of this many")
    arguments = parser.parse_args()
    for name, benchmark in benchmarks.items():
        if arguments.only == name or (arguments.only is None and name != "modes"):
            benchmark(arguments.executable.resolve(), arguments.repeats)


if __name__ == "__main__":
    main()
