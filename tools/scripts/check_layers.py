#!/usr/bin/env python3
"""Holds the C++ layers one-way, and the Python package free of import cycles.

    tools/scripts/check_layers.py [CHECKOUT]
"""

import ast
import graphlib
import json
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
TARGETS = json.loads((CHECKOUT / "src" / "layers.json").read_text(encoding="utf-8"))
SERIAL = [*TARGETS["core"]["folders"], *TARGETS["serial"]["folders"]]
LAYERS = [*SERIAL, *TARGETS["parallel"]["folders"], "cli"]
INCLUDE = re.compile(r'\s*#\s*include\s*[<"]([^>"]+)')
PARALLEL_HEADER = re.compile(r"(^|/)(mpi|petsc|hdf5|H5)[^/]*\.h$|^(petsc|hdf5|boost/mpi)\b")


def layer_of(path: Path, root: Path) -> str | None:
    """The folder below src or include/gyroflux that holds `path`."""
    path = Path(os.path.normpath(path))
    for tree in (root / "src", root / "include" / "gyroflux"):
        if tree in path.parents:
            folders = path.relative_to(tree).parts[:-1]
            return "kinds/*/time" if folders[-1:] == ("time",) else folders[0]
    return None


def include_faults(file: Path, root: Path) -> Iterator[str]:
    layer, place = layer_of(file, root), file.relative_to(root)
    if layer not in LAYERS:
        yield f"{place}: '{layer}' is not among the layers of src/layers.json"
        return
    for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
        if not (match := INCLUDE.match(line)):
            continue
        header = match[1]
        start = root / "include" if header.startswith("gyroflux/") else file.parent
        if (used := layer_of(start / header, root)) in LAYERS[LAYERS.index(layer) + 1:]:
            yield f"{place}:{number}: {layer} includes {header}, but comes before {used}"
        if layer in SERIAL and PARALLEL_HEADER.search(header):
            yield f"{place}:{number}: {layer} must build without {header}"


def imports_of(file: Path, modules: dict[str, Path], home: Path) -> Iterator[str]:
    """Those inside functions and under TYPE_CHECKING count too."""
    package = file.parent.relative_to(home).parts
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = package[: len(package) + 1 - node.level] if node.level else ()
            source = ".".join([*above, *filter(None, [node.module])])
            for alias in node.names:
                yield f"{source}.{alias.name}" if f"{source}.{alias.name}" in modules else source


def import_faults(home: Path) -> Iterator[str]:
    modules = {
        ".".join(file.relative_to(home).with_suffix("").parts).removesuffix(".__init__"): file
        for file in sorted((home / "gyroflux").rglob("*.py"))
    }
    graph = {name: list(imports_of(file, modules, home)) for name, file in modules.items()}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as cycle:
        yield "an import cycle: " + " imports ".join(reversed(cycle.args[1]))


def main() -> int:
    root = Path(sys.argv[1]).resolve() if sys.argv[1:] else CHECKOUT
    files = sorted([*root.glob("src/**/*.[ch]pp"), *root.glob("include/**/*.[ch]pp")])
    if not files:
        sys.exit(f"there are no sources in {root}")
    faults = [fault for file in files for fault in include_faults(file, root)]
    faults += import_faults(root / "tools" / "python")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
