#!/usr/bin/env python3
"""The wall time of the two quickest commands, without a launcher:  startup.py build/gyroflux"""

import statistics
import subprocess
import sys
import timeit

COMMANDS = [
    "orbit --sigma 0.5 --r 6",
    "flux --sigma 0.5 --r 6 --m all --method frequency",
]


def median_seconds(words: list[str]) -> float:
    def run() -> None:
        subprocess.run(words, check=True, stdout=subprocess.DEVNULL)

    return statistics.median(timeit.repeat(run, repeat=31, number=1))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for command in COMMANDS:
        print(f"{median_seconds([sys.argv[1], *command.split()]):.3f} s  {command}")
