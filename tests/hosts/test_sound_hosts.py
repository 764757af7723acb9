"""Across hosts, splits, the farm, parallel files and the job scripts give the run of one rank."""

import re
import signal

import pytest
from network import LAUNCHERS, Hosts
from runs import (
    ENDLESS,
    FREQUENCY,
    SLOW,
    TINY,
    UNSETTLED,
    assert_same_run,
    checkpoints,
    wait_for,
    write_run,
)

RARELY = ("--set", "output.checkpoint_every=10:00:00")
# Few steps, since on a busy machine each exchange between hosts takes milliseconds.
BRIEF = {"grid": {"ny": 96, "ntheta": 24, "order": 4}, "final_time": 10}


def split(ranks: object) -> tuple[str, str]:
    return "--set", f"parallel.ranks_per_case={ranks}"


@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize("solver, m", [(TINY, [1, 2]), (FREQUENCY, "all")],
                         ids=["time", "frequency"])
def test_the_farm(hosts: Hosts, launcher: str, solver, m) -> None:
    hosts.here.run("run", write_run(hosts.here, "straight", solver, m=m, r=[6, 7, 8]))
    file = write_run(hosts.here, "a", solver, m=m, r=[6, 7, 8])
    log = hosts.end_of(hosts.start(launcher, "run", file, *split(1), each=2), 0)
    assert "6 ranks in 6 groups" in log
    assert_same_run(hosts.folder / "a", hosts.folder / "straight")


@pytest.mark.parametrize("launcher, ranks, each, library", [
    pytest.param("mpirun", [3, 1], 1, "ompio", marks=pytest.mark.short),
    ("mpirun", [3, 2], 2, "romio321"),
    ("srun", [1, 3], 1, "ompio"),
])
def test_a_split_grid_and_its_files(hosts: Hosts, launcher, ranks, each, library) -> None:
    snapshots = ("--set", "output.snapshot_every=4")
    hosts.here.run("run", write_run(hosts.here, "straight", BRIEF), *snapshots, code=UNSETTLED)
    run = ("run", write_run(hosts.here, "a", BRIEF), *snapshots, *split(ranks), *RARELY)
    hosts.end_of(hosts.start(launcher, *run, each=each, env={"OMPI_MCA_io": library}), UNSETTLED)
    assert_same_run(hosts.folder / "a", hosts.folder / "straight", 1e-10, "snapshots/*/*")


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_a_checkpoint_resumes_on_other_hosts(hosts: Hosts, launcher: str) -> None:
    hosts.here.run("run", write_run(hosts.here, "straight", SLOW), *RARELY, code=UNSETTLED)
    file = write_run(hosts.here, "a", SLOW)
    job = hosts.start(launcher, "run", file, *split(2), on=["n1", "n2"])
    wait_for(lambda: checkpoints(hosts.folder / "a"), job)
    hosts.signal("n2", signal.SIGUSR1)
    assert "all work saved" in hosts.end_of(job, 75)
    job = hosts.start("alone", "run", file, *RARELY, on=["n3"])
    assert "1 from a checkpoint" in hosts.end_of(job, UNSETTLED)
    assert_same_run(hosts.folder / "a", hosts.folder / "straight", 1e-10)


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_a_job_script_requeues_and_finishes(hosts: Hosts, launcher: str) -> None:
    orbits = {"r": [6, 7, 8, 9]}
    straight = write_run(hosts.here, "straight", SLOW, **orbits)
    hosts.here.run("run", straight, *RARELY, code=UNSETTLED)
    file = write_run(hosts.here, "a", SLOW, **orbits)
    job = hosts.submit(launcher, "catalog", file, "-N3", "--ntasks-per-node=1", "--", *split(1))
    wait_for(lambda: checkpoints(hosts.folder / "a"))
    hosts.slurm("scancel", "--signal=USR1", job)
    wait_for(lambda: hosts.job(job)["Restarts"] == "1", timeout=60, pause=0.5)
    hosts.slurm("scontrol", "update", f"JobId={job}", "StartTime=now")
    wait_for(lambda: hosts.job(job)["JobState"] == "FAILED", pause=0.5)  # since it is unsettled
    assert "from a checkpoint" in hosts.job_log(job)
    assert_same_run(hosts.folder / "a", hosts.folder / "straight")


@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize("ranks_per_case", [3, 1], ids=["split", "farm"])
def test_a_folder_that_each_host_has_for_itself_is_refused(
    hosts: Hosts, launcher: str, ranks_per_case: int
) -> None:
    folder = hosts.work / "local" / hosts.folder.name
    if ranks_per_case == 1:
        for host in ("n2", "n3"):
            hosts.call("run", host, "mkdir", "-p", folder / "checkpoints", folder / "waveforms")
    run = ("run", write_run(hosts.here, "a", ENDLESS, r=[6, 7, 8]), *split(ranks_per_case))
    log = hosts.end_of(hosts.start(launcher, *run, "--set", f"output.directory={folder}"), 2)
    assert f"rank 1 on n2 and rank 2 on n3 cannot write to the folder {folder} that" in log
    assert folder.name not in hosts.call("run", "n1", "ls", folder.parent)


def test_a_slow_link_is_foretold_and_avoided(slow_hosts: Hosts) -> None:
    hosts = slow_hosts
    file = write_run(hosts.here, "a", {**BRIEF, "final_time": 120})
    plan = hosts.end_of(hosts.start("mpirun", "run", file, *split(3), "--check"), 0)
    assert "was measured to cost" in plan and "between nodes" in plan
    foretold = float(re.search(r"wall time: (\S+) s", plan)[1])
    hosts.end_of(hosts.start("mpirun", "run", file, *split(3), *RARELY), UNSETTLED)
    [row] = hosts.here.rows("export", "a")
    print(f"foretold {foretold} s, and took {row['seconds']:.1f} s")
    assert 0.5 < foretold / row["seconds"] < 2
    free = hosts.start("mpirun", "run", write_run(hosts.here, "b", ENDLESS), "--check")
    assert "in 3 groups" in hosts.end_of(free, 0)


def test_waveforms_that_are_linked_to_a_disk_of_each_host_are_refused(hosts: Hosts) -> None:
    (hosts.folder / "a").mkdir()
    (hosts.folder / "a" / "waveforms").symlink_to(hosts.work / "local")
    job = hosts.start("mpirun", "run", write_run(hosts.here, "a", TINY, r=[6, 7]), *split(1))
    # Rank 2 would get no case.
    assert "gyroflux: rank 1 on n2 cannot write to the folder a/waveforms" in hosts.end_of(job, 2)


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_the_frequency_domain_needs_no_shared_folder(hosts: Hosts, launcher: str) -> None:
    folder = hosts.work / "local" / hosts.folder.name
    file = write_run(hosts.here, "a", FREQUENCY, m=[1, 2], r=[6, 7, 8])
    hosts.end_of(hosts.start(launcher, "run", file, "--set", f"output.directory={folder}"), 0)
    rows = hosts.call("run", "n1", hosts.work / "gyroflux", "export", folder, "--format", "csv")
    assert rows.count(",ok,") == 6
