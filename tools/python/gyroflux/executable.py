"""Finds and starts the executable, and turns its exit codes into exceptions."""

import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from .errors import ExecutableNotFound, GyrofluxError, InputError, Interrupted
from .rows import Rows

FINISHED, SOME_FAILED, BAD_INPUT, STOPPED = 0, 1, 2, 75

# What mpirun and srun set for their ranks, and among those names the user's own settings. They are
# the lists of src/parallel/launcher.cpp, with those that only gyroflux itself would read.
LAUNCHER_PREFIXES = (
    "PMI_", "PMIX_", "PALS_", "MPIRUN_", "MPI_LOCAL", "MV2_COMM_WORLD_", "HYDI_", "PRTE_LAUNCHED",
    "FLUX_TASK_", "FLUX_JOB_", "OMPI_APP_", "OMPI_UNIVERSE_", "OMPI_MCA_ess", "OMPI_MCA_orte_",
    "OMPI_MCA_pmix", "SLURM_STEP", "SLURM_PTY_", "OMPI_COMM_WORLD_",
)
SETTING_PREFIXES = ("PMIX_MCA_", "PMIX_INSTALL_")
SIGNS_OF_A_LAUNCHER = (
    "PMI_RANK", "PMI_SIZE", "PMI_ID", "PMIX_RANK", "PALS_RANKID", "OMPI_COMM_WORLD_RANK",
    "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS",
)


def find_executable() -> str:
    """GYROFLUX_EXECUTABLE, or else gyroflux on PATH, or else the build beside this source."""
    if named := os.environ.get("GYROFLUX_EXECUTABLE"):
        if found := shutil.which(named):
            return os.path.abspath(found)
        raise ExecutableNotFound(f"GYROFLUX_EXECUTABLE is {named}, which is not an executable file")
    if found := shutil.which("gyroflux"):
        return os.path.abspath(found)
    tools = Path(__file__).resolve().parent.parent.parent
    if tools.name == "tools" and (found := shutil.which(f"{tools.parent}/build/gyroflux")):
        return found
    raise ExecutableNotFound(
        "the gyroflux executable is not on PATH; put it there, or set GYROFLUX_EXECUTABLE"
    )


def launcher(ranks: int | None) -> list[str]:
    if ranks is None:
        return []
    if ranks < 1:
        raise InputError(f"ranks is {ranks}, but must be 1 or more")
    words = shlex.split(os.environ.get("GYROFLUX_MPIRUN", "")) or ["mpirun"]
    if shutil.which(words[0]) is None:
        raise ExecutableNotFound(f"{words[0]} is not on PATH; set GYROFLUX_MPIRUN to your launcher")
    return [*words, "-n", str(ranks)]


def child_environment() -> dict[str, str]:
    """Ours, less the place in a job that a launcher gave this script, and not its children."""
    environment = {name: text for name, text in os.environ.items() if name != "GYROFLUX_ALONE"}
    if not any(name in environment for name in SIGNS_OF_A_LAUNCHER):
        return environment
    if "SLURM_STEP_NUM_TASKS" in environment:
        # A new step would otherwise wait for the processors that this one holds.
        environment.setdefault("SLURM_OVERLAP", "1")
    return {
        name: text
        for name, text in environment.items()
        if name.startswith(SETTING_PREFIXES) or not name.startswith(LAUNCHER_PREFIXES)
    }


def execute(command: Sequence[str], progress: bool) -> tuple[int, str, str]:
    """The exit code, the standard output, and the last lines of standard error."""
    last_lines: deque[str] = deque(maxlen=20)
    # Results go to a file, so that one pipe can be followed without blocking the other.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output, subprocess.Popen(
        command,
        env=child_environment(),
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            for line in process.stderr or ():
                last_lines.append(line)
                if progress:
                    print(line, end="", file=sys.stderr, flush=True)
            code = process.wait()
        except BaseException:
            stop(process)
            raise
        output.seek(0)
        return code, output.read(), "".join(last_lines).strip()


def stop(process: "subprocess.Popen[str]") -> None:
    """Lets the job save its work. Ctrl-C has usually reached it too, and is not repeated."""
    try:
        process.communicate(timeout=3)
    except subprocess.TimeoutExpired:
        process.terminate()
        process.communicate()


def complaint(errors: str) -> str:
    """The executable's own messages, without what a launcher has put around them."""
    prefix = "gyroflux: "
    start = errors.find(prefix)
    return errors if start < 0 else errors[start + len(prefix):].split("\n-----")[0].strip()


def records(
    arguments: Sequence[str], ranks: int | None = None, progress: bool = False
) -> list[dict[str, Any]]:
    """The rows that a command prints, whether or not they are ok."""
    executable = find_executable()
    command = [*launcher(ranks), executable, *arguments, "--format", "json"]
    code, output, errors = execute(command, progress)
    if code == BAD_INPUT:
        raise InputError(complaint(errors))
    if code == STOPPED:
        interrupted = Interrupted(f"gyroflux stopped before the end: {complaint(errors)}")
        with suppress(json.JSONDecodeError):
            interrupted.rows = Rows.from_records(json.loads(output))
        raise interrupted
    if code in (FINISHED, SOME_FAILED):
        try:
            return list(json.loads(output))
        except json.JSONDecodeError:
            pass
    ending = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
    raise GyrofluxError(f"gyroflux {arguments[0]} {ending} and no results: {complaint(errors)}")


def version() -> dict[str, str]:
    """The executable's version, commit and libraries."""
    code, output, errors = execute([find_executable(), "--version"], progress=False)
    if code != FINISHED or not output.startswith("gyroflux "):
        raise GyrofluxError(f"{find_executable()} does not give its version: {errors}")
    first, *others = output.splitlines()
    return {"version": first.split()[1], **dict(line.split(": ", 1) for line in others)}
