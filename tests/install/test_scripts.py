"""How the set-up scripts install packages, against stand-ins that only record their calls."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def install(folder: Path, packages: str, user_id: int, may_sudo: bool = True) -> tuple[int, str]:
    """The exit code and the calls made, where only the package `present` is installed."""
    log = folder / "calls"
    log.write_text("", encoding="utf-8")
    for name, body in {
        "id": f"echo {user_id}",
        "dpkg-query": 'for last; do :; done; [ "$last" = present ] && echo installed',
        "apt-get": f'echo "apt-get $*" >>"{log}"',
        "sudo": f'printf "sudo " >>"{log}"; ' + ('"$@"' if may_sudo else "exit 1"),
    }.items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n", encoding="utf-8")
        (folder / name).chmod(0o755)
    result = subprocess.run(
        ["bash", "-euc", f"source tools/scripts/common.sh; install_missing {packages}"],
        cwd=ROOT,
        env={"PATH": f"{folder}:{os.environ['PATH']}"},
        capture_output=True,
        check=False,
    )
    return result.returncode, log.read_text(encoding="utf-8")


def test_nothing_is_asked_when_nothing_is_missing(tmp_path: Path) -> None:
    assert install(tmp_path, "present", user_id=1000) == (0, "")


def test_only_missing_packages_are_installed_and_only_users_need_sudo(tmp_path: Path) -> None:
    for user_id, start in [(0, "apt-get"), (1000, "sudo")]:
        code, calls = install(tmp_path, "present absent", user_id)
        update, installation = calls.splitlines()
        assert code == 0 and " update " in update
        assert installation.startswith(start) and installation.endswith(" absent")
        assert "present" not in calls


def test_a_user_without_sudo_is_stopped_before_apt(tmp_path: Path) -> None:
    assert install(tmp_path, "absent", user_id=1000, may_sudo=False) == (1, "sudo ")
