"""Commands and scripts inside a step of srun. tests/slurm/run.sh runs these."""

import json
import os
import subprocess
import sys

import pytest
from cluster import Cluster
from conftest import EXECUTABLE, ROOT, Gyroflux
from runs import FREQUENCY, wait_for, write_run

ORBIT = f"{EXECUTABLE} orbit --r 9 --format json"
FLUX = f"{EXECUTABLE} flux --r 9 --m 2 --grid 48x16 --final-time 400 --format json"
MPIRUN = "mpirun --oversubscribe --bind-to none --mca oob_tcp_if_include lo"


def type_in_a_shell(slurm: Cluster, gyroflux: Gyroflux, options: str, lines: list[str]) -> None:
    keyboard, terminal = os.openpty()
    command = ["srun", *options.split(), "--pty", "bash", "--norc", "--noediting", "+o", "history"]
    with subprocess.Popen(
        command, cwd=gyroflux.folder, env=slurm.env, stdin=terminal, stdout=terminal
    ) as shell:
        try:
            script = gyroflux.write("typed", "".join(f"{line} </dev/null\n" for line in lines))
            os.write(keyboard, f"source {script}; touch done; exit\n".encode())
            wait_for((gyroflux.folder / "done").exists, timeout=90)
        finally:
            shell.terminate()
    os.close(keyboard)
    os.close(terminal)


def radii(gyroflux: Gyroflux, name: str) -> list[float]:
    rows = json.loads((gyroflux.folder / name).read_text(encoding="utf-8"))
    assert all(row["status"] in ("ok", "not_converged") for row in rows)
    return [row["r"] for row in rows]


@pytest.mark.parametrize("options", ["--mpi=pmix -n1", "--mpi=pmix -n2", "--mpi=pmi2 -n2", "-n2"])
def test_commands_in_the_shell_of_srun_pty(
    slurm: Cluster, gyroflux: Gyroflux, options: str
) -> None:
    lines = [ORBIT, ORBIT, FLUX, FLUX, f"{MPIRUN} -n 2 {FLUX}"]
    if "-n2" in options:
        again = "srun --overlap --mpi=pmix -n2"
        lines += [f"{again} {FLUX}", f"{again} timeout 60 {FLUX}", f"{again} {ORBIT}"]
        lines += [f"srun --overlap --mpi=none -n2 {ORBIT}"]
    type_in_a_shell(slurm, gyroflux, options, [f"{line} >{i}" for i, line in enumerate(lines)])
    assert [radii(gyroflux, str(i)) for i in range(len(lines))] == [[9]] * len(lines)


def test_a_step_without_pmi_does_not_borrow_that_of_the_shell(
    slurm: Cluster, gyroflux: Gyroflux
) -> None:
    type_in_a_shell(slurm, gyroflux, "--mpi=pmix -n2", [f"srun --overlap --mpi=none {FLUX} 2>log"])
    assert "2 unconnected" in (gyroflux.folder / "log").read_text(encoding="utf-8")


@pytest.mark.parametrize("mpi", ["pmix", "pmi2", "none"])
def test_serial_commands_print_once(slurm: Cluster, gyroflux: Gyroflux, mpi: str) -> None:
    gyroflux.run("run", write_run(gyroflux, "a", FREQUENCY))
    for arguments in (["status", "a"], ["status", "absent"], ["orbit", "--r", "1"], ["--version"]):
        alone = gyroflux.run(*arguments, code=None)
        command = ("srun", f"--mpi={mpi}", "-n3", EXECUTABLE, *arguments)
        launched = slurm.run(*command, cwd=gyroflux.folder, code=alone.returncode)
        assert launched.stdout == alone.stdout


@pytest.mark.parametrize("launcher", [MPIRUN, "srun --mpi=pmix"], ids=["mpirun", "srun"])
def test_python_in_a_step_starts_ranks_of_its_own(
    slurm: Cluster, gyroflux: Gyroflux, launcher: str
) -> None:
    script = (
        "import gyroflux\n"
        "for ranks in (None, None, 2):\n"
        "    print(*gyroflux.flux(r=9, m=2, method='frequency', ranks=ranks)['r'])"
    )
    settings = (f"PYTHONPATH={ROOT}/tools/python", f"GYROFLUX_EXECUTABLE={EXECUTABLE}")
    command = ("env", *settings, f"GYROFLUX_MPIRUN={launcher}", sys.executable, "-Bc", script)
    result = slurm.run("srun", "--mpi=pmix", "-n2", "--time=2", *command, cwd=gyroflux.folder)
    assert result.stdout.split() == ["9.0"] * 6
