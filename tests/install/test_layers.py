"""The check of the layers, on small checkouts that each break one rule."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / "tools" / "scripts" / "check_layers.py"
SOUND = {
    "src/orbit/a.cpp": '#include "gyroflux/math/b.hpp"\n#include "own.hpp"\n#include <vector>',
    "src/storage/a.cpp": '#include <hdf5.h>\n#include "gyroflux/evolution/petsc_session.hpp"',
    "tools/python/gyroflux/__init__.py": "from .rows import Rows",
    "tools/python/gyroflux/rows.py": "import numpy\nfrom . import errors",
    "tools/python/gyroflux/errors.py": "",
    "tools/python/gyroflux/plots/__init__.py": "from ..rows import Rows",
}


def check(folder: Path, files: dict[str, str]) -> tuple[int, str]:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    result = subprocess.run([sys.executable, CHECK, folder], capture_output=True, text=True)
    return result.returncode, result.stderr


def test_a_sound_checkout_passes(tmp_path: Path) -> None:
    assert check(tmp_path, SOUND) == (0, "")


@pytest.mark.parametrize(
    "name, text, words",
    [
        ("include/gyroflux/math/b.hpp", "#include <gyroflux/orbit/c.hpp>", "comes before orbit"),
        ("src/campaign/b.cpp", '\n#include "../cli/options.hpp"', "b.cpp:2: campaign includes"),
        ("src/results/b.cpp", "#include <mpi.h>", "without mpi.h"),
        ("src/input/b.hpp", "#  include <petscsys.h>", "without petscsys.h"),
        ("src/waves/b.cpp", "#include <H5public.h>", "without H5public.h"),
        ("src/kinds/circle/b.cpp", '#include "time/c.hpp"', "comes before kinds/*/time"),
        ("src/extra/b.cpp", "", "not among the layers"),
        ("tools/python/gyroflux/errors.py", "def f():\n    from .rows import Rows", "cycle"),
        ("tools/python/gyroflux/errors.py", "import gyroflux.plots", "cycle"),
        ("tools/python/gyroflux/errors.py", "from . import Rows", "cycle"),
    ],
)
def test_each_fault_is_named(tmp_path: Path, name: str, text: str, words: str) -> None:
    code, message = check(tmp_path, {**SOUND, name: text})
    assert code == 1 and words in message


def naming(pattern: str) -> list[str]:
    root = CHECK.parents[2]
    files = [file for tree in ("src", "include", "tools/python/module")
             for file in (root / tree).rglob("*.[ch]pp")]
    return sorted(str(file.relative_to(root)) for file in files
                  if re.search(pattern, re.sub(r'//.*|"[^"\n]*"', "", file.read_text("utf-8"))))


def test_a_kind_of_path_is_named_in_few_files_outside_its_folder() -> None:
    # The library's folder `paths` is the passage's too.
    files = [name for name in naming(r"\b(Circle|Bound|PassagePath)\b|Course::")
             if not re.search(r"/(kinds/\w+|paths)/", name)]
    assert "include/gyroflux/kinds/path.hpp" in files and len(files) <= 8, files


def test_no_spin_condition_is_compared_by_name() -> None:
    assert naming(r"[=!]= Dynamics::(T|P|OKS|NW)\b") == ["include/gyroflux/paths/passage.hpp"]
