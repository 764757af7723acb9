"""A host is cut off, frozen or killed. The job ends, says why, and loses no finished case."""

import random
import signal
import time

import pytest
from network import LAUNCHERS, NODES, PATIENCE, Hosts
from runs import (
    ENDLESS,
    FREQUENCY,
    Job,
    assert_same_run,
    checkpoints,
    contents,
    wait_for,
    write_run,
)

FARM = ("--set", "parallel.ranks_per_case=1")
SMALL = {"grid": {"ny": 96, "ntheta": 24, "order": 6}, "final_time": 1500}
# srun gives the code of the ranks that it has killed, and an mpirun that hangs is killed itself.
STOPPED = (75, 137, -signal.SIGKILL)


def start_endless(hosts: Hosts, launcher: str, *options: str, cases: int = 3) -> Job:
    file = write_run(hosts.here, "a", ENDLESS, r=[6, 7, 8][:cases])
    job = hosts.start(launcher, "run", file, *options)
    wait_for(lambda: len(checkpoints(hosts.folder / "a")) == cases, job)
    return job


def await_no_ranks(hosts: Hosts, *on: str) -> None:
    wait_for(lambda: not any(hosts.processes(host, "gyroflux") for host in on),
             timeout=30 * PATIENCE, pause=0.2)


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_the_wall_clock_ends_a_job_with_a_host_cut_off(hosts: Hosts, launcher: str) -> None:
    start = time.monotonic()
    job = start_endless(hosts, launcher, *FARM, "--set", "output.walltime=0:10")
    hosts.cut("n3")
    await_no_ranks(hosts, *NODES)
    assert time.monotonic() - start < 10 + 5 * PATIENCE
    log = hosts.log(job)
    assert "no word from rank 2 on n3" in log
    assert "stopped by the wall clock, without rank 2 on n3; all other work is saved" in log
    assert "no job is running" in hosts.here.run("status", "a").stderr
    hosts.end_of(job, *STOPPED)


@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize("fault", ["cut", "freeze"])
def test_a_signal_ends_a_split_grid_that_waits_for_a_host(
    hosts: Hosts, launcher: str, fault: str
) -> None:
    job = start_endless(hosts, launcher, "--set", "parallel.ranks_per_case=3", cases=1)
    if fault == "cut":
        hosts.cut("n2", "mpi")
    else:
        hosts.signal("n2", signal.SIGSTOP)
    wait_for(lambda: "no word from rank 1 on n2" in hosts.log(job), job)
    job.send_signal(signal.SIGUSR1)
    assert "stopped by the signal USR1, without rank 1 on n2" in hosts.end_of(job, *STOPPED)


@pytest.mark.parametrize("launcher", ["mpirun", "srun"])
def test_a_host_that_returns_is_taken_back(hosts: Hosts, launcher: str) -> None:
    job = start_endless(hosts, launcher, *FARM)
    hosts.cut("n3")
    wait_for(lambda: "no word from rank 2 on n3" in hosts.log(job), job)
    hosts.call("mend", hosts.cut_off.pop())
    wait_for(lambda: "heard again from rank 2 on n3" in hosts.log(job), job)
    job.send_signal(signal.SIGUSR1)
    assert "with all work saved" in hosts.end_of(job, 75)


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
@pytest.mark.parametrize("part", [["mpi"], []], ids=["mpi", "all"])
def test_a_job_script_requeues_a_job_with_a_host_cut_off(hosts: Hosts, launcher, part) -> None:
    file = write_run(hosts.here, "a", ENDLESS, r=[6, 7, 8])
    job = hosts.submit(launcher, "catalog", file, "-N3", "--ntasks-per-node=1", "--", *FARM,
                       "--set", "output.walltime=0:10")
    wait_for(lambda: len(checkpoints(hosts.folder / "a")) == 3)
    hosts.cut("n3", *part)
    wait_for(lambda: hosts.job(job)["Restarts"] == "1", timeout=90, pause=0.5)
    log = hosts.job_log(job)
    assert "without rank 2 on n3" in log and "NODE FAILURE" not in log
    assert "requeued job \n" not in log
    assert not list(hosts.folder.glob(".gyroflux-stopped-*"))


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_a_hung_rank_zero_yields_to_its_own_requeued_job(hosts: Hosts, launcher: str) -> None:
    file = write_run(hosts.here, "a", ENDLESS, r=[6, 7])
    # With this patience, the old rank zero is still there when SLURM has given up its node.
    job = hosts.submit(launcher, "catalog", file, "-N2", "--ntasks-per-node=1", "--", *FARM,
                       patience=100)
    wait_for(lambda: len(checkpoints(hosts.folder / "a")) == 2)
    old = (hosts.folder / "a" / "lock").read_text().split()[0]
    hosts.cut(old)
    wait_for(lambda: hosts.job(job)["Restarts"] == "1", pause=0.5)
    assert hosts.processes(old, "gyroflux")
    wait_for(lambda: "2 from a checkpoint" in hosts.job_log(job) or "in use" in hosts.job_log(job),
             pause=0.5)
    assert "in use" not in hosts.job_log(job)
    wait_for(lambda: "another job has taken over" in hosts.job_log(job)
             or not hosts.processes(old, "gyroflux"), pause=0.5)
    assert hosts.job(job)["JobState"] == "RUNNING"


@pytest.mark.parametrize("launcher", ["mpirun", "srun"])
def test_a_job_says_that_it_waits_for_the_lock_of_a_dead_host(hosts: Hosts, launcher: str) -> None:
    first = start_endless(hosts, launcher, *FARM)
    hosts.signal("n1", signal.SIGKILL, "gyroflux", "mpirun")
    await_no_ranks(hosts, *NODES)
    first.wait()
    job = hosts.start(launcher, "run", "a.yaml", *FARM, on=["n2", "n3"])
    wait_for(lambda: "on n1; waiting up to 20 s" in hosts.log(job), job, timeout=15)
    wait_for(lambda: "3 from a checkpoint" in hosts.log(job), job)


def test_a_frozen_job_that_wakes_erases_nothing(hosts: Hosts) -> None:
    file = write_run(hosts.here, "a", SMALL, m=[2, 3, 4], r=[6, 7, 8])
    first = hosts.start("alone", "run", file, on=["n1"])
    wait_for((hosts.folder / "a" / "journal").exists, first)
    first.send_signal(signal.SIGSTOP)
    hosts.end_of(hosts.start("alone", "run", file, "--set", "orbits.r=9,10", on=["n3"]), 0)
    before = contents(hosts.folder / "a")
    first.send_signal(signal.SIGCONT)
    assert "another job has taken over a" in hosts.end_of(first, 1)
    assert contents(hosts.folder / "a") == before


WORKLOADS = {
    "farm": (SMALL, {"m": [2, 3, 4], "r": [6, 7, 8, 9]}, 1),
    "split": ({**SMALL, "final_time": 20}, {"m": [2, 3], "r": [6, 7, 8, 9]}, 2),
    "frequency": (FREQUENCY, {"m": "all", "r": {"from": 5, "to": 9, "count": 300}, "a": 0.5}, 1),
}


@pytest.mark.seeded
@pytest.mark.parametrize("seed", range(50))
def test_a_random_fault_loses_no_finished_case(hosts: Hosts, seed: int) -> None:
    choose = random.Random(seed)
    launcher, fault = ("mpirun", "srun")[seed % 2], ("kill", "freeze", "cut")[seed % 3]
    victim, workload = choose.choice(NODES), choose.choice(sorted(WORKLOADS))
    solver, cases, ranks_per_case = WORKLOADS[workload]
    straight = hosts.work / workload
    file = write_run(hosts.here, "a", solver, **cases)
    if not straight.exists():
        hosts.here.run("run", file, "--set", f"output.directory={straight}", "--quiet", code=None)

    def finished() -> list[dict]:
        return [row for row in hosts.here.rows("export", "a") if row["seconds"]]

    run = ("run", file, "--quiet", "--set", f"parallel.ranks_per_case={ranks_per_case}")
    job = hosts.start(launcher, *run, each=ranks_per_case)
    journal = hosts.folder / "a" / "journal"
    wait_for(lambda: journal.exists() and journal.stat().st_size > 0, job)
    time.sleep(choose.uniform(0, 0.3))
    if fault == "cut":
        hosts.cut(victim)
    else:
        hosts.signal(victim, signal.SIGKILL if fault == "kill" else signal.SIGSTOP)
    before = finished()
    print(f"seed {seed}: {launcher}, {workload}, {fault} {victim}, after {len(before)} cases")
    others = [host for host in NODES if host != victim]
    for host in others:
        hosts.signal(host, signal.SIGUSR1)
    await_no_ranks(hosts, *others)

    # A frozen victim wakes while the next job is at work.
    resumed = hosts.start("alone", *run[:3], on=[choose.choice(others)])
    wait_for(lambda: "to compute" in hosts.log(resumed) or "in use" in hosts.log(resumed), resumed)
    hosts.signal(victim, signal.SIGCONT)
    hosts.end_of(resumed, 0, 1, 2)
    if resumed.returncode == 2:  # a rank zero that is cut off holds the folder until it stops
        assert (fault, victim) == ("cut", "n1")
        hosts.signal(victim, signal.SIGUSR1)
        await_no_ranks(hosts, victim)
        hosts.end_of(hosts.start("alone", *run[:3], on=others[:1]), 0, 1)
    after = finished()
    assert before and all(row in after for row in before)
    assert_same_run(hosts.folder / "a", straight, 1e-10 if ranks_per_case > 1 else 0)
