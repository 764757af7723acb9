"""Compiles the layers that need no MPI into gyroflux._library, with a compiler and headers alone.

The sources and flags are in src/layers.json, which CMake reads too, so the numbers are the same.
"""

import json
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
# A source archive carries its own copy of the C++.
ROOT = HERE / "library" if (HERE / "library").is_dir() else HERE.parent.parent

LAYERS_FILE = ROOT / "src" / "layers.json"
LAYERS = json.loads(LAYERS_FILE.read_text("utf-8")) if LAYERS_FILE.is_file() else {}

COMPILER = shlex.split(os.environ.get("CXX", "c++"))
FLAGS = [f"-std=c++{LAYERS.get('standard')}", "-fPIC", "-pthread", "-fvisibility=hidden",
         "-DNDEBUG", "-DFMT_HEADER_ONLY"]

# What is needed, a header of it with a test of its version, and its Debian package.
NEEDS = [
    ("a C++20 compiler", "span", "__cplusplus >= 202002L", "g++"),
    ("Python's headers", "Python.h", "1", "python3-dev"),
    ("pybind11 2.10", "pybind11/detail/common.h",
     "100 * PYBIND11_VERSION_MAJOR + PYBIND11_VERSION_MINOR >= 210", "pybind11-dev"),
    ("Eigen 3.4", "Eigen/Core", "EIGEN_VERSION_AT_LEAST(3, 4, 0)", "libeigen3-dev"),
    ("Boost 1.74", "boost/version.hpp", "BOOST_VERSION >= 107400", "libboost-dev"),
    ("fmt 8", "fmt/format.h", "FMT_VERSION >= 80000", "libfmt-dev"),
    ("nlohmann-json", "nlohmann/json_fwd.hpp", "1", "nlohmann-json3-dev"),
]


def include_flags() -> list[str]:
    prefixes = [*os.environ.get("CMAKE_PREFIX_PATH", "").split(os.pathsep), sys.prefix]
    folders = [Path(prefix, "include") for prefix in prefixes if prefix and prefix != "/usr"]
    folders += [folder / "eigen3"
                for folder in (*folders, Path("/usr/local/include"), Path("/usr/include"))]
    folders.append(Path(sysconfig.get_path("include")))
    with suppress(ImportError):
        import pybind11
        folders.insert(0, Path(pybind11.get_include()))
    # Naming the compiler's own folder would upset its order of search.
    return [f"-I{ROOT / 'include'}", *(f"-isystem{folder}" for folder in folders
                                       if folder.is_dir() and folder != Path("/usr/include"))]


def holds(command: list[str], header: str, condition: str) -> bool:
    probe = f"#include <{header}>\n#if !({condition})\n#error\n#endif\n"
    try:
        return subprocess.run([*command, "-E", "-x", "c++", "-"], input=probe.encode(),
                              capture_output=True).returncode == 0
    except OSError:
        return False


def require_tools(command: list[str]) -> None:
    missing = [need for need in NEEDS if not holds(command, need[1], need[2])]
    if not missing:
        return
    names = ", ".join(need[0] for need in missing)
    if missing[0] == NEEDS[0]:
        names = f"{NEEDS[0][0]} (CXX is {shlex.join(COMPILER)})"
    raise SystemExit(
        f"gyroflux cannot be compiled. Missing or too old: {names}.\n"
        f"On Debian or Ubuntu: apt-get install {' '.join(need[3] for need in missing)}\n"
        "Elsewhere, set CXX to the compiler and CMAKE_PREFIX_PATH to the libraries' prefixes.\n"
        "With GYROFLUX_COMPILE=0 the package installs anyway, and calls the executable instead.")


def run(*words: object) -> None:
    if subprocess.run(list(map(str, words))).returncode != 0:
        raise SystemExit(f"gyroflux cannot be compiled. This failed: {' '.join(map(str, words))}")


def job_count() -> int:
    """Capped, because a job can take 1 GB and login nodes are shared."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or min(cores or 1, 8))


def compiled(
    command: list[str], sources: list[Path], headers: list[str], folder: Path
) -> list[Path]:
    """The object files. GCC precompiles the common headers, which would take most of its time."""
    folder.mkdir()
    if "ccache" not in shlex.join(COMPILER) and not holds(command, "span", "defined __clang__"):
        common = folder / "common.hpp"
        common.write_text("".join(f"#include <{name}>\n" for name in headers), "utf-8")
        run(*command, "-x", "c++-header", common, "-o", f"{common}.gch")
        command = [*command, "-include", str(common)]
    objects = [folder / f"{source.parent.name}_{source.stem}.o" for source in sources]
    with ThreadPoolExecutor(job_count()) as pool:
        list(pool.map(lambda source, to: run(*command, "-c", source, "-o", to), sources, objects))
    return objects


def files_of(target: str, tree: str = "src", pattern: str = "*.cpp") -> list[Path]:
    left_out = [ROOT / "src" / name for name in LAYERS[target].get("needs_yaml", [])]
    return [file for folder in LAYERS[target]["folders"]
            for file in sorted(ROOT.glob(f"{tree}/{folder}/{pattern}")) if file not in left_out]


class BuildModule(build_ext):
    def build_extension(self, extension: Extension) -> None:
        command = [*COMPILER, *FLAGS, *include_flags(), *shlex.split(os.getenv("CXXFLAGS", ""))]
        require_tools(command)
        sources = {"core": files_of("core"),
                   "serial": [*sorted(HERE.glob("module/*.cpp")), *files_of("serial")]}
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as folder:
            objects: list[Path] = []
            headers: list[str] = []
            for name, files in sources.items():
                headers += LAYERS[name]["precompile"]
                objects += compiled([*command, LAYERS[name]["optimise"]], files, headers,
                                    Path(folder, name))
            loose = ["-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-s"]
            run(*command, "-shared", *loose, *objects, *shlex.split(os.getenv("LDFLAGS", "")),
                "-o", target)


class ArchiveWithSources(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        shutil.copytree(HERE / "module", Path(base_dir, "module"), dirs_exist_ok=True)
        for file in [LAYERS_FILE, *(
            file for target in ("core", "serial") for tree in ("src", "include/gyroflux")
            for file in files_of(target, tree, "*.[ch]pp")
        )]:
            copy = Path(base_dir, "library", file.relative_to(ROOT))
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)


def modules() -> list[Extension]:
    if os.environ.get("GYROFLUX_COMPILE") == "0":
        return []
    if not LAYERS:
        print("gyroflux: this copy has no C++ sources, so the package will call the executable",
              file=sys.stderr)
        return []
    return [Extension("gyroflux._library", sources=[])]


if __name__ == "__main__":
    setup(ext_modules=modules(), cmdclass={"build_ext": BuildModule, "sdist": ArchiveWithSources})
