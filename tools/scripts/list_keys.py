#!/usr/bin/env python3
"""Rewrites the manual's lists of keys and of their flags from `gyroflux keys`."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
Key = dict[str, str | None]


def table(columns: list[str], keys: list[Key]) -> str:
    def cell(key: Key, column: str) -> str:
        text = key[column] or ""
        return f"`{text}`" if text and column in ("key", "flag") else text

    rows = [[column.capitalize() for column in columns]]
    rows += [[cell(key, column) for column in columns] for key in keys]
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join([lines[0], "|---" * len(columns) + "|", *lines[1:]])


def with_table(page: str, new: str) -> str:
    """Replaces the table whose header starts with the same two columns."""
    start = page.index("|".join(new.split("|")[:3]))
    return page[:start] + new + page[page.index("\n\n", start):]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("executable", nargs="?", default=ROOT / "build" / "gyroflux")
    parser.add_argument("--check", action="store_true", help="only say whether they are current")
    arguments = parser.parse_args()
    keys = json.loads(subprocess.check_output([arguments.executable, "keys", "--format", "json"]))
    tables = {
        "parameters.md": table(["key", "allowed", "default", "meaning", "flag"], keys),
        "commands.md": table(["flag", "key", "default", "meaning"],
                             [key for key in keys if key["flag"]]),
    }
    outdated = False
    for name, new in tables.items():
        path = ROOT / "doc" / name
        page = path.read_text(encoding="utf-8")
        if not arguments.check:
            path.write_text(with_table(page, new), encoding="utf-8")
        elif with_table(page, new) != page:
            print(f"doc/{name} is outdated; run tools/scripts/list_keys.py", file=sys.stderr)
            outdated = True
    return int(outdated)


if __name__ == "__main__":
    sys.exit(main())
