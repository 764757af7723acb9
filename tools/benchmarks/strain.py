#!/usr/bin/env python3
"""Times the manual's year of an inclined, eccentric inspiral, from nothing to its strain.

    export PYTHONPATH=tools/python GYROFLUX_MODULE=build/python/_library.so
    tools/benchmarks/strain.py [THREADS]

It takes some minutes. The signals after the first are from the same inspiral, on one thread.
"""

import resource
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import gyroflux

YEAR = 3e7


def timed(name: str, work: Callable[[], Any]) -> tuple[Any, float]:
    wall, processor = time.perf_counter(), time.process_time()
    result = work()
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    print(f"{name:34} {wall:7.1f} s, and {processor:7.1f} s of the processor", flush=True)
    return result, processor


def main(threads: int) -> None:
    path, _ = timed("The inspiral", lambda: gyroflux.adiabatic_inspiral(
        a=0.9, sigma=8e-6, mass_ratio=1e-5, p=10, e=0.3, cos_inclination=0.7, tolerance=1e-6,
        threads=threads))
    signal = partial(gyroflux.polarisations, path, mass=1e6, distance=1000, dt=10)
    h, _ = timed("Its first signal", partial(signal, theta=0.8, duration=YEAR, threads=threads))
    print(f"{len(h.t)} samples of {h.modes:.0f} modes, with an error of {h.error:.1e}, or of "
          f"{h.error_amplitudes:.1e} without the phases")
    print(f"At most {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB")
    h, whole = timed("Another observer's", partial(signal, theta=2, phi=1, duration=YEAR))
    _, tenth = timed("A tenth of that", partial(signal, theta=2, phi=1, duration=YEAR / 10))
    print(f"{1e9 * whole / h.modes / len(h.t):.2f} ns for each mode and sample. Ten times the "
          f"duration takes {whole / tenth:.1f} times as long")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2)
