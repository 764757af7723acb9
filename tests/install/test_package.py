"""What `cmake --install` gives, used from outside the checkout after it has been moved."""

import csv
import json
import os
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = Path(os.environ.get("GYROFLUX_EXECUTABLE", ROOT / "build" / "gyroflux")).parent
CACHE = {
    line.partition(":")[0]: line.partition("=")[2]
    for line in (BUILD / "CMakeCache.txt").read_text(encoding="utf-8").splitlines()
}
CMAKE = CACHE["CMAKE_COMMAND"]


def output_of(*command: object) -> str:
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def converged(file_name: str, column: str) -> float:
    with open(ROOT / "tests" / "data" / file_name, encoding="utf-8") as file:
        (value,) = (
            float(row[column])
            for row in csv.DictReader(file)
            if (row["dynamics"], row.get("m", "2")) == ("T", "2")
            and [float(row[name]) for name in ("a", "r", "sigma")] == [0, 6, 0.9]
        )
    return value


@pytest.fixture(scope="module")
def prefix(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("installed")
    # By component, which leaves the manifest of a real installation alone.
    for component in ("runtime", "library"):
        output_of(CMAKE, "--install", BUILD, "--prefix", folder / "first", "--component", component)
    return (folder / "first").rename(folder / "moved here")


def built(project: str, prefix: Path, folder: Path) -> Path:
    names = ("CMAKE_CXX_COMPILER", "CMAKE_CXX_FLAGS", "CMAKE_GENERATOR", "CMAKE_MAKE_PROGRAM")
    settings = [f"-D{name}={CACHE[name]}" for name in names] + [f"-DCMAKE_PREFIX_PATH={prefix}"]
    output_of(CMAKE, "-S", HERE / project, "-B", folder, *settings)
    output_of(CMAKE, "--build", folder)
    return folder / project


def test_programs_written_against_the_released_headers_still_work(
    prefix: Path, tmp_path: Path
) -> None:
    headers = (HERE / "released" / "headers.txt").read_text(encoding="utf-8").split()
    assert [name for name in headers if not (prefix / "include" / name).exists()] == []
    assert output_of(built("released", prefix, tmp_path)) == ""


def test_only_the_listed_headers_are_installed(prefix: Path) -> None:
    lines = (ROOT / "include" / "installed.txt").read_text(encoding="utf-8").splitlines()
    folder = prefix / "include" / "gyroflux"
    assert {str(path.relative_to(folder)) for path in folder.rglob("*.hpp")} == {
        line.split()[0] for line in lines if not line.startswith("#")}


def test_outside_program_computes_an_orbit_and_a_flux(prefix: Path, tmp_path: Path) -> None:
    omega, flux = map(float, output_of(built("consumer", prefix, tmp_path)).split())
    assert omega == pytest.approx(converged("converged_orbits.csv", "omega"), rel=1e-11, abs=0)
    expected_flux = converged("converged_fluxes.csv", "flux_infinity")
    assert flux == pytest.approx(expected_flux, rel=1e-10, abs=0)


def test_installed_headers_need_only_each_other_and_the_standard_library(prefix: Path) -> None:
    included = {
        line.split()[1].strip('<>"')
        for header in (prefix / "include").rglob("*.hpp")
        for line in header.read_text(encoding="utf-8").splitlines()
        if line.startswith("#include")
    }
    assert "gyroflux/orbit/dynamics.hpp" in included
    assert [
        name
        for name in included
        if ("/" in name or "." in name) and not (prefix / "include" / name).exists()
    ] == []


def test_executable_and_its_files_are_installed(prefix: Path) -> None:
    rows = output_of(prefix / "bin" / "gyroflux", "orbit", "--r", "9", "--format", "json")
    assert json.loads(rows)[0]["omega"] == pytest.approx(1 / 27, rel=1e-14)
    for source, installed in [
        ("parfiles", "share/gyroflux/parfiles"),
        ("jobscripts", "share/gyroflux/jobscripts"),
        ("doc", "share/doc/gyroflux/doc"),
    ]:
        assert sorted(os.listdir(prefix / installed)) == sorted(os.listdir(ROOT / source))
