"""Installs without a network: the build tools and the dependencies are the system's."""

import os
import shutil
import subprocess
import sys

import pytest
from conftest import PACKAGE, ROOT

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


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_install(tmp_path, source):
    def call(*words, cwd=tmp_path):
        environment = {name: value for name, value in os.environ.items()
                       if name != "PYTHONPATH" and not name.startswith("GIT_")}
        result = subprocess.run(words, cwd=cwd, env=environment, text=True, capture_output=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    checkout = tmp_path / "checkout"
    shutil.copytree(PACKAGE, checkout / "tools" / "python", symlinks=True,
                    ignore=shutil.ignore_patterns("build", "*.egg-info", "__pycache__"))
    shutil.copy(ROOT / "LICENSE", checkout)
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
