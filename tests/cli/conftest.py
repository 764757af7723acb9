"""Runs the real executable. Tests take the `gyroflux` fixture, whose folder is `tmp_path`.

    gyroflux.rows("orbit", "--r", "6,8")                    # the JSON rows; the exit code must be 0
    gyroflux.run("run", "a.yaml", ranks=2, code=75).stderr  # under mpirun
    gyroflux.refusal("orbit", "--a", 2, "--r", 6)           # the one message of exit code 2
"""

import csv
import json
import os
import signal
import subprocess
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXECUTABLE = Path(os.environ.get("GYROFLUX_EXECUTABLE", ROOT / "build" / "gyroflux")).resolve()
MPIRUN = os.environ.get("GYROFLUX_MPIRUN", "mpirun")


@cache
def is_open_mpi() -> bool:
    return "HYDRA" not in subprocess.check_output([MPIRUN, "--version"], text=True)


def launcher(ranks: int | None) -> list[str]:
    """The words that start a program on `ranks` ranks; none to start it alone."""
    if ranks is None:
        return []
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    crowded = [*as_root, "--oversubscribe"] if is_open_mpi() else []
    return [MPIRUN, *crowded, "--bind-to", "none", "-n", str(ranks)]


def reference(file_name: str) -> list[dict[str, str]]:
    """The rows of a CSV file in tests/data."""
    with open(ROOT / "tests" / "data" / file_name, encoding="utf-8") as file:
        return list(csv.DictReader(file))


class Gyroflux:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.started: list[subprocess.Popen[str]] = []

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def start(
        self, *arguments: object, ranks: int | None = None, env: Mapping[str, str] | None = None
    ) -> "subprocess.Popen[str]":
        """Starts a job in its own process group. It is ended with the test at the latest."""
        # Waiting ranks must give up their core, and probing for networks costs each start 0.2 s.
        tuning = {"OMPI_MCA_mpi_yield_when_idle": "1", "OMPI_MCA_pml": "ob1"}
        process = subprocess.Popen(
            [*launcher(ranks), str(EXECUTABLE), *map(str, arguments)],
            cwd=self.folder,
            env={**tuning, **os.environ, **(env or {})},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            start_new_session=True,
        )
        self.started.append(process)
        return process

    def run(
        self,
        *arguments: object,
        ranks: int | None = None,
        code: int | None = 0,
        env: Mapping[str, str] | None = None,
        timeout: float | None = 600,
    ) -> "subprocess.CompletedProcess[str]":
        """Runs to the end and asserts the exit code, unless `code` is None."""
        process = self.start(*arguments, ranks=ranks, env=env)
        stdout, stderr = process.communicate(timeout=timeout)
        assert code in (None, process.returncode), f"exit code {process.returncode}:\n{stderr}"
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def rows(
        self, *arguments: object, ranks: int | None = None, code: int | None = 0,
        timeout: float | None = 600,
    ) -> list[dict[str, Any]]:
        result = self.run(*arguments, "--format", "json", ranks=ranks, code=code, timeout=timeout)
        return list(json.loads(result.stdout))

    def refusal(self, *arguments: object, ranks: int | None = None) -> str:
        """Asserts exit code 2, no results and exactly one message, and returns that."""
        result = self.run(*arguments, ranks=ranks, code=2)
        messages = [line for line in result.stderr.splitlines() if line.startswith("gyroflux: ")]
        assert result.stdout == ""
        assert len(messages) == 1, result.stderr
        return messages[0]

    def end_jobs(self) -> None:
        for process in self.started:
            if process.poll() is None:
                # TERM first: it lets mpirun take its ranks along.
                os.killpg(process.pid, signal.SIGTERM)
                try:
                    process.communicate(timeout=10)
                except subprocess.TimeoutExpired:
                    os.killpg(process.pid, signal.SIGKILL)
                    process.wait()


@pytest.fixture
def gyroflux(tmp_path: Path) -> Iterator[Gyroflux]:
    runner = Gyroflux(tmp_path)
    yield runner
    runner.end_jobs()
