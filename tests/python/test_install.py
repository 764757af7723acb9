"""Installs without a network: the build tools and the dependencies are the system's.

Nothing is compiled here. tests/install/python_package.sh does that.
"""

import os
import re
import shutil
import subprocess
import sys
import tarfile

import pytest
from conftest import PACKAGE, ROOT, run_python

# Debian registers its h5py under another name, so pip would look for a second one.
OFFLINE = ["--no-build-isolation", "--no-deps", "--no-index", "--quiet", "--no-cache-dir"]
CHECK = """
import importlib.metadata, importlib.resources, sys, gyroflux
from gyroflux.paper import printed
needs = {need.split(">")[0].strip(" (") for need in importlib.metadata.requires("gyroflux")}
assert needs == {"h5py", "matplotlib", "numpy"}, needs
assert gyroflux.__file__.startswith(sys.prefix)
assert (importlib.resources.files("gyroflux") / "py.typed").is_file()
print(len(printed("fluxes")), gyroflux.isco()[0]["status"])
"""


def copy_package(checkout):
    checkout.mkdir()
    shutil.copy(ROOT / "LICENSE", checkout)
    return shutil.copytree(
        PACKAGE, checkout / "tools" / "python", symlinks=True,
        ignore=shutil.ignore_patterns("build", "dist", "*.so", "*.egg-info", "__pycache__"))


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_a_copy_without_the_sources_installs_and_calls_the_executable(tmp_path, source):
    def call(*words, cwd=tmp_path):
        environment = {name: value for name, value in os.environ.items()
                       if name not in ("PYTHONPATH", "GYROFLUX_MODULE")
                       and not name.startswith("GIT_")}
        result = subprocess.run(words, cwd=cwd, env=environment, text=True, capture_output=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    checkout = tmp_path / "checkout"
    copy_package(checkout)
    call(sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", "venv")
    python = tmp_path / "venv" / "bin" / "python"
    if source == "wheel":
        call(python, "-m", "pip", "wheel", *OFFLINE, checkout / "tools" / "python")
        (target,) = tmp_path.glob("gyroflux-*.whl")
    else:
        call("git", "init", cwd=checkout)
        call("git", "add", ".", cwd=checkout)
        call("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid",
             "-c", "commit.gpgsign=false", "commit", "-m", "Package", cwd=checkout)
        target = f"git+{checkout.as_uri()}#subdirectory=tools/python"
    call(python, "-m", "pip", "install", *OFFLINE, "--no-compile", target)
    shutil.rmtree(checkout)

    assert call(python, "-c", CHECK) == "393 ok\n"
    assert call(python.with_name("gyroflux-py"), "--version").startswith("gyroflux-py 1.")
    assert not python.with_name("gyroflux").exists()


@pytest.fixture(scope="module")
def unpacked_archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    package = copy_package(folder / "checkout")
    for part in ("src", "include"):
        (folder / "checkout" / part).symlink_to(ROOT / part)
    run_python("-c", "from setuptools import build_meta; build_meta.build_sdist('dist')",
               cwd=package)
    with tarfile.open(*package.glob("dist/*.tar.gz")) as archive:
        archive.extractall(folder / "unpacked")
    (top,) = (folder / "unpacked").iterdir()
    return top


def test_the_source_archive_has_every_header_that_it_includes(unpacked_archive):
    included = {(file.parent, name) for file in unpacked_archive.rglob("*.[ch]pp")
                for name in re.findall(r'#include "(.*)"', file.read_text(encoding="utf-8"))}
    assert {"gyroflux/frequency/mode_solver.hpp", "workers.hpp"} <= {name for _, name in included}
    assert [name for beside, name in included if not any(
        (folder / name).exists() for folder in (unpacked_archive / "library/include", beside)
    )] == []


def test_what_is_missing_is_named(unpacked_archive, tmp_path):
    def build(**environment):
        return subprocess.run([sys.executable, "-m", "pip", "wheel", *OFFLINE, unpacked_archive],
                              cwd=tmp_path, env={**os.environ, **environment}, text=True,
                              capture_output=True)

    (tmp_path / "boost").mkdir()
    (tmp_path / "boost" / "version.hpp").write_text("#define BOOST_VERSION 106000\n")
    old = build(CXXFLAGS=f"-I{tmp_path}")
    assert old.returncode != 0 and "Missing or too old: Boost 1.74.\n" in old.stderr
    assert "apt-get install libboost-dev\n" in old.stderr
    assert "a C++20 compiler (CXX is absent)" in build(CXX="absent").stderr
    assert build(CXX="absent", GYROFLUX_COMPILE="0").returncode == 0
