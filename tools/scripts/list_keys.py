#!/usr/bin/env python3
"""Rewrites all that follows from `gyroflux keys`: the manual's lists, and Python's keywords."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from python_keywords import Key, commands_module, names_module, points_module

ROOT = Path(__file__).resolve().parents[2]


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
    pages = {ROOT / "doc" / name: new for name, new in tables.items()}
    package = ROOT / "tools" / "python" / "gyroflux"
    texts = {**{path: with_table(path.read_text("utf-8"), new) for path, new in pages.items()},
             package / "commands.py": commands_module(keys),
             package / "points.py": points_module(keys),
             package / "key_names.py": names_module(keys)}
    outdated = [path for path, text in texts.items()
                if not path.exists() or path.read_text("utf-8") != text]
    for path in outdated:
        if arguments.check:
            print(f"{path} is outdated; run tools/scripts/list_keys.py", file=sys.stderr)
        else:
            path.write_text(texts[path], encoding="utf-8")
    return int(arguments.check and bool(outdated))


if __name__ == "__main__":
    sys.exit(main())
