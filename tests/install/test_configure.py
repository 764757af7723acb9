"""Configuring, also against stand-ins for a cluster's own PETSc and HDF5. Nothing is compiled."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
GENERATOR = ["-G", "Ninja"] if shutil.which("ninja") else []


def write(path: Path, text: str = "") -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def configure(folder: Path, script: str, *settings: str, **environment: str) -> tuple[int, str]:
    """Runs one of our CMake scripts in a project of its own, and unwraps CMake's messages."""
    write(
        folder / "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.22)\nproject(probe C)\n"
        f'include("{ROOT}/tools/cmake/{script}")\n'
        'message("uses ${PETSC_LINK_LIBRARIES}${HDF5_LIBRARIES}")\n',
    )
    result = subprocess.run(
        ["cmake", "-S", folder, "-B", folder / "build", *GENERATOR, *settings],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        check=False,
    )
    return result.returncode, " ".join(result.stderr.split())


def stand_in_petsc(prefix: Path, settings: str = "") -> Path:
    write(prefix / "include" / "petscconf.h", settings)
    write(prefix / "lib" / "libpetsc.so")
    write(
        prefix / "lib" / "pkgconfig" / "PETSc.pc",
        "Name: PETSc\nDescription: A stand-in\nVersion: 3.18.0\n"
        f"Cflags: -I{prefix}/include\nLibs: -L{prefix}/lib -lpetsc\n",
    )
    return prefix / "lib" / "libpetsc.so"


def test_petsc_dir_is_honoured_remembered_and_may_change(tmp_path: Path) -> None:
    first = stand_in_petsc(tmp_path / "tree" / "arch")
    second = stand_in_petsc(tmp_path / "prefix")
    stand_in_petsc(tmp_path / "complex", "#define PETSC_USE_COMPLEX 1\n")
    tree = str(tmp_path / "tree")
    used = configure(tmp_path, "Petsc.cmake", PETSC_DIR=tree, PETSC_ARCH="arch")
    assert used == (0, f"uses {first}")
    assert configure(tmp_path, "Petsc.cmake") == used
    used = configure(tmp_path, "Petsc.cmake", f"-DPETSC_DIR={tmp_path}/prefix")
    assert used == (0, f"uses {second}")
    for folder, cause in [("absent", "no PETSc under"), ("complex", "real double-precision")]:
        code, message = configure(tmp_path, "Petsc.cmake", f"-DPETSC_DIR={tmp_path / folder}")
        assert code != 0 and cause in message


@pytest.mark.parametrize("parallel", [True, False])
def test_hdf5_root_is_honoured_and_must_be_parallel(tmp_path: Path, parallel: bool) -> None:
    root = tmp_path / "hdf5"
    write(root / "lib" / "libhdf5.so")
    write(root / "include" / "hdf5.h")
    write(
        root / "include" / "H5pubconf.h",
        '#define H5_VERSION "1.10.8"\n' + "#define H5_HAVE_PARALLEL 1\n" * parallel,
    )
    code, message = configure(tmp_path, "ParallelHdf5.cmake", HDF5_ROOT=str(root))
    assert (code == 0) == parallel
    assert (f"uses {root}/lib/libhdf5.so" if parallel else "HDF5 is serial") in message


@pytest.mark.parametrize("variable", ["HDF5_ENABLE_PARALLEL", "HDF5_PROVIDES_PARALLEL"])
@pytest.mark.parametrize("value", ["ON", "OFF"])
def test_the_package_files_of_hdf5_1_and_2(tmp_path: Path, variable: str, value: str) -> None:
    root = tmp_path / "hdf5"
    write(root / "lib" / "libhdf5.so")
    write(root / "include" / "hdf5.h")
    write(
        root / "cmake" / "hdf5-config.cmake",
        f'set({variable} {value})\nset(HDF5_INCLUDE_DIR "{root}/include")\n'
        "add_library(hdf5-shared SHARED IMPORTED)\n"
        "set_target_properties(hdf5-shared PROPERTIES IMPORTED_CONFIGURATIONS RELEASE\n"
        f'  IMPORTED_LOCATION_RELEASE "{root}/lib/libhdf5.so")\n',
    )
    code, message = configure(tmp_path, "ParallelHdf5.cmake", HDF5_ROOT=str(root))
    assert (code == 0) == (value == "ON")
    assert ("uses hdf5-shared" if value == "ON" else "HDF5 is serial") in message


@pytest.mark.parametrize("version", ["3.3.9", "3.4.0", "5.0.1"])
def test_eigen_is_taken_from_3_4_on(tmp_path: Path, version: str) -> None:
    """Like the real ones, the stand-in refuses a request that reaches another major version."""
    write(tmp_path / "eigen" / "Eigen3Config.cmake")
    write(
        tmp_path / "eigen" / "Eigen3ConfigVersion.cmake",
        f"set(PACKAGE_VERSION {version})\n"
        f"if(PACKAGE_FIND_VERSION_MAJOR EQUAL {version[0]} AND NOT PACKAGE_FIND_VERSION_RANGE)\n"
        "  set(PACKAGE_VERSION_COMPATIBLE TRUE)\nendif()\n",
    )
    code, message = configure(tmp_path, "Eigen.cmake", f"-DEigen3_DIR={tmp_path}/eigen")
    assert (code != 0) == ("needs Eigen 3.4 or later" in message) == (version == "3.3.9")


def serial_commands(folder: Path, *settings: str) -> dict[str, str]:
    """Each source file's compile command, with the parallel layers switched off."""
    command = ["cmake", "-S", ROOT, "-B", folder, *GENERATOR, "-DGYROFLUX_PARALLEL=OFF", *settings]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    entries = json.loads((folder / "compile_commands.json").read_text(encoding="utf-8"))
    return {os.path.relpath(entry["file"], ROOT): entry["command"] for entry in entries}


def test_the_serial_layers_look_for_no_parallel_library(tmp_path: Path) -> None:
    folders = {os.path.dirname(file) for file in serial_commands(tmp_path)}
    assert {"src/math", "src/results", "tests/results"} <= folders and "src/cli" not in folders
    cache = (tmp_path / "CMakeCache.txt").read_text(encoding="utf-8").splitlines()
    assert [line for line in cache if line.startswith(("MPI", "PETSC", "HDF5"))] == []


def test_a_compiler_launcher_switches_precompiled_headers_off(tmp_path: Path) -> None:
    if not Path("/usr/bin/g++").exists():
        pytest.skip("only GCC precompiles headers")
    for launcher in ("", "env"):
        setting = f"-DCMAKE_CXX_COMPILER_LAUNCHER={launcher}"
        commands = serial_commands(tmp_path, "-DCMAKE_CXX_COMPILER=/usr/bin/g++", setting)
        assert ("cmake_pch" in commands["src/math/jet.cpp"]) == (not launcher)
