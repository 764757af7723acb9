"""What the environment may and may not change. tests/slurm does the same with a real srun."""

import json
import os
import subprocess

import pytest
from conftest import EXECUTABLE, Gyroflux, launcher

ORBIT = ("orbit", "--r", "9", "--format", "json")
FLUX = ("flux", "--r", "6", "--m", "2", "--grid", "40x12", "--final-time", "300",
        "--format", "json")
NO_MPI = {"OMPI_MCA_pml": "absent"}  # makes MPI_Init fail

# The variables of the rank, and that of the size.
LAUNCHERS = {
    "srun": (["SLURM_PROCID"], "SLURM_STEP_NUM_TASKS"),
    "srun pmix": (["PMIX_RANK", "SLURM_PROCID"], "SLURM_STEP_NUM_TASKS"),
    "hydra": (["PMI_RANK"], "PMI_SIZE"),
    "mpirun_rsh": (["PMI_ID"], "MV2_COMM_WORLD_SIZE"),
    "pals": (["PALS_RANKID"], "PALS_LOCAL_SIZE"),
}


def as_rank(name: str, rank: int) -> dict[str, str]:
    ranks, size = LAUNCHERS[name]
    return {size: "4", **dict.fromkeys(ranks, str(rank))}


def fluxes(output: str) -> list[float]:
    return [row["flux_infinity"] for row in json.loads(output)]


def flux_with(gyroflux: Gyroflux, env: dict[str, str], ranks: int | None = None) -> float:
    """So short a run has not settled, and its exit code is of no interest."""
    result = gyroflux.run(*FLUX, env=env, ranks=ranks, code=None, timeout=120)
    assert result.stdout, result.stderr
    [flux] = fluxes(result.stdout)
    assert flux > 0
    return flux


@pytest.mark.parametrize("command", [ORBIT, ("--help",), ("--version",)], ids=lambda c: c[0])
def test_serial_commands_print_once_without_mpi(gyroflux: Gyroflux, command: tuple[str]) -> None:
    assert gyroflux.run(*command, ranks=2, env=NO_MPI).stdout == gyroflux.run(*command).stdout


@pytest.mark.parametrize("command, code", [("orbit --r 1", 1), ("orbit --r x", 2), ("orbyt", 2)])
def test_the_exit_code_passes_through_mpirun(gyroflux: Gyroflux, command: str, code: int) -> None:
    alone = gyroflux.run(*command.split(), code=code)
    launched = gyroflux.run(*command.split(), ranks=3, env=NO_MPI, code=code)
    assert launched.stdout == alone.stdout
    assert launched.stderr.count("gyroflux: ") == alone.stderr.count("gyroflux: ")


@pytest.mark.parametrize("name", LAUNCHERS)
def test_the_first_copy_speaks_unless_all_are_alone(gyroflux: Gyroflux, name: str) -> None:
    rows = gyroflux.run(*ORBIT).stdout
    assert gyroflux.run(*ORBIT, env=as_rank(name, 0)).stdout == rows
    for words in (ORBIT, ("isco", "--typo"), ("--version",)):
        other = gyroflux.run(*words, env=as_rank(name, 2))
        assert other.stdout == ""
        assert "rank 2" in other.stderr and "GYROFLUX_ALONE=1" in other.stderr
    assert gyroflux.run("flux", "--typo", env=as_rank(name, 2)).stderr == ""
    assert gyroflux.run(*ORBIT, env={**as_rank(name, 2), "GYROFLUX_ALONE": "1"}).stdout == rows


def test_copies_from_mpirun_rsh_do_not_each_do_all_the_work(gyroflux: Gyroflux) -> None:
    result = gyroflux.run(*FLUX, env=as_rank("mpirun_rsh", 0), code=2)
    assert "4 unconnected one-rank copies" in result.stderr and result.stdout == ""


@pytest.mark.parametrize("ranks, alone", [(1, ""), (2, "1")])
def test_a_launched_script_runs_several_commands(
    gyroflux: Gyroflux, ranks: int, alone: str
) -> None:
    script = 'for turn in a b; do "$@" >$turn$OMPI_COMM_WORLD_RANK.json; done; true'
    subprocess.run(
        [*launcher(ranks), "sh", "-c", script, "sh", EXECUTABLE, *FLUX],
        cwd=gyroflux.folder, env={**os.environ, "GYROFLUX_ALONE": alone, "OMPI_MCA_pml": "ob1"},
        stdin=subprocess.DEVNULL, timeout=120, check=True,
    )
    found = [fluxes(file.read_text(encoding="utf-8")) for file in gyroflux.folder.glob("*.json")]
    assert found == [[flux_with(gyroflux, {})]] * (2 * ranks)


@pytest.mark.parametrize("ranks", [None, 2])
def test_petsc_takes_no_options_from_outside(gyroflux: Gyroflux, ranks: int | None) -> None:
    expected = flux_with(gyroflux, {}, ranks)
    (gyroflux.folder / "home").mkdir()
    for file in (".petscrc", "petscrc", "home/.petscrc"):
        gyroflux.write(file, "-log_view\n-info\n")
    options = {
        "HOME": str(gyroflux.folder / "home"),
        "PETSC_OPTIONS": "-log_view -help -dm_view -fp_trap",
        "PETSC_OPTIONS_YAML": "{options_view: true, memory_view: true}",
    }
    assert flux_with(gyroflux, options, ranks) == expected


def test_limiting_the_instructions_changes_only_round_off(gyroflux: Gyroflux) -> None:
    widest = flux_with(gyroflux, {})
    for limit in ("baseline", "AVX2"):
        limited = flux_with(gyroflux, {"GYROFLUX_INSTRUCTIONS": limit})
        assert limited == pytest.approx(widest, rel=1e-10, abs=0)


@pytest.mark.parametrize("variable", ["GYROFLUX_INSTRUCTIONS", "GYROFLUX_ALONE"])
def test_a_bad_variable_is_refused(gyroflux: Gyroflux, variable: str) -> None:
    result = gyroflux.run(*FLUX, env={variable: "sse9"}, code=2)
    assert result.stdout == "" and f"{variable} is 'sse9'; it must be" in result.stderr


def test_a_bad_limit_on_one_rank_ends_all(gyroflux: Gyroflux) -> None:
    second = [":", "-n", "1", "env", "GYROFLUX_INSTRUCTIONS=sse9", EXECUTABLE, *FLUX]
    assert "'sse9'" in gyroflux.refusal(*FLUX, *second, ranks=1)


def test_a_lone_process_needs_no_folder_that_another_could_remove(gyroflux):
    scratch = gyroflux.write("not_a_folder", "")
    gyroflux.write("a.yaml", "orbits: {r: 6}\nmodes: {m: 2}\nsolver: {tolerance: 0.01}\n"
                   "output: {directory: a, snapshot_every: 200}\n")
    result = gyroflux.run("run", "a.yaml", env={"OMPI_MCA_orte_tmpdir_base": str(scratch)})
    assert "ompi" not in result.stderr and list(gyroflux.folder.glob("a/snapshots/*/*.h5"))
