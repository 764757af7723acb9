"""Shows on standard error how far a long call has come."""

import sys
import time

QUIET_SECONDS = 1.0


def is_interactive() -> bool:
    """Whether standard error is a terminal or a notebook."""
    return sys.stderr is not None and (
        sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel"))


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class Progress:
    """On a terminal, one line that is kept up to date. In a log, lines at growing intervals.

    With `wanted` None, it shows only on a terminal or in a notebook.
    """

    def __init__(self, wanted: bool | None) -> None:
        self._wanted = wanted
        self._start = self._stage_start = time.monotonic()
        self._stage, self._unit = "", "orbit"
        self._next = QUIET_SECONDS
        self._width = 0

    def begin(self, stage: str, unit: str = "orbit") -> None:
        """Of work that takes several calls, each of which counts its own units."""
        self._stage, self._unit, self._stage_start = f"{stage}: ", unit, time.monotonic()

    def note(self, text: str) -> None:
        if self._wanted:
            print(f"gyroflux: note: {text}", file=sys.stderr)

    def update(self, done: int, total: int) -> None:
        elapsed = time.monotonic() - self._start
        if elapsed < self._next or not (is_interactive() if self._wanted is None else self._wanted):
            return
        line = (f"{self._stage}{done} of {total} {self._unit}{'s' * (total != 1)} after "
                f"{duration(elapsed)}")
        if done > 0:
            spent = time.monotonic() - self._stage_start
            line += f", about {duration(spent * (total - done) / done)} left"
            line += " for these" * bool(self._stage)
        if is_interactive():
            self._width = max(self._width, len(line))
            print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
            self._next = elapsed + 0.25
        else:
            print(line, file=sys.stderr, flush=True)
            self._next = elapsed + min(elapsed, 900)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
