#!/usr/bin/env python3
"""What a call from Python adds to the library's own time, and what a second thread gains.

    tools/benchmarks/python_calls.py calls|threads [BUILD_FOLDER]
"""

import ctypes
import multiprocessing
import os
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

BUILD = Path(sys.argv[2] if sys.argv[2:] else "build").resolve()
os.environ.setdefault("GYROFLUX_MODULE", str(BUILD / "python" / "_library.so"))
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python"))

import gyroflux  # noqa: E402

BODY: dict[str, Any] = {"a": 0.5, "sigma": 0.5}


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def library_call(name: str, *numbers: float) -> Callable[[], float]:
    function = getattr(ctypes.CDLL(str(BUILD / "benchmarks" / "library_calls.so")), name)
    function.restype = ctypes.c_double
    return partial(function, *map(ctypes.c_double, (*BODY.values(), *numbers)))


def compare_calls() -> None:
    flux = partial(gyroflux.flux, **BODY, r=10, method="frequency")
    print(f"{'':12} {'library':>8} {'Python':>8} {'added':>8}   (ms; medians of 500 pairs)")
    for title, column, call, own in [
        ("isco", "r", partial(gyroflux.isco, **BODY), library_call("isco_radius")),
        ("orbit", "omega", partial(gyroflux.orbit, **BODY, r=10), library_call("orbit_omega", 10)),
        ("one m", "flux_infinity", partial(flux, m=2), library_call("flux_of_m2", 10)),
        ("total flux", "flux_infinity", partial(flux, m="all", by="orbit"),
         library_call("summed_flux", 10)),
    ]:
        if call()[column][0] != own():
            sys.exit(f"{title}: the two calls differ")
        times = 1e3 * np.array([(seconds(own), seconds(call)) for _ in range(500)])
        print(f"{title:12}", *(f"{np.median(each):8.3f}" for each in (*times.T, np.diff(times))))


def totals(radii: Any, threads: int = 1) -> None:
    gyroflux.flux(**BODY, r=radii, m="all", method="frequency", by="orbit", threads=threads)


def eccentric(threads: int) -> None:
    gyroflux.flux(a=0.9, p=6, e=0.4, cos_inclination=0.8, method="frequency", tolerance=1e-8,
                  by="orbit", threads=threads)


def compare_threads() -> None:
    radii = np.linspace(6, 10, 200)

    def in_halves(pool: Executor) -> None:
        list(pool.map(totals, [radii[::2], radii[1::2]]))

    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as processes, \
            ThreadPoolExecutor(2) as threads:
        in_halves(processes)
        gains: dict[str, list[float]] = {}
        for _ in range(9):
            alone = seconds(partial(totals, radii))
            one_orbit = seconds(partial(eccentric, 1))
            for title, ratio in {
                "200 circles, threads=2": alone / seconds(partial(totals, radii, 2)),
                "200 circles, two Python threads": alone / seconds(partial(in_halves, threads)),
                "200 circles, two processes": alone / seconds(partial(in_halves, processes)),
                "one inclined orbit, threads=2": one_orbit / seconds(partial(eccentric, 2)),
                "that orbit in each of two processes":
                    2 * one_orbit / seconds(lambda: list(processes.map(eccentric, [1, 1]))),
            }.items():
                gains.setdefault(title, []).append(ratio)
    for title, ratios in gains.items():
        print(f"{title:36} {statistics.median(ratios):.2f} times as fast as one thread "
              f"({min(ratios):.2f} to {max(ratios):.2f})")


if __name__ == "__main__":
    if sys.argv[1:2] not in (["calls"], ["threads"]):
        sys.exit(__doc__)
    (compare_calls if sys.argv[1] == "calls" else compare_threads)()
