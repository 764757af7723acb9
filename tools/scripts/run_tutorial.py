#!/usr/bin/env python3
"""Runs the Python of a page of the manual, and fails unless it prints what the page shows.

    tools/scripts/run_tutorial.py doc/tutorials/catalog.md

Its figure goes into the working folder.
"""

import contextlib
import io
import re
import sys
from pathlib import Path
from typing import Any

STEP = re.compile(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)


def main(page: Path) -> None:
    text = page.read_text(encoding="utf-8")
    steps = list(STEP.finditer(text))
    if not steps:
        sys.exit(f"{page} has no Python")
    names: dict[str, Any] = {"__name__": "__main__"}
    for step in steps:
        above = "\n" * text.count("\n", 0, step.start(1))
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(compile(above + step[1], page, "exec"), names)
        print(printed.getvalue(), end="")
        if step[2] is not None and printed.getvalue().split() != step[2].split():
            sys.exit(f"{page}:{len(above)}: the page shows this instead:\n{step[2]}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
