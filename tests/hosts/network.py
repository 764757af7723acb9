"""The hosts of hosts.sh as fixtures. `hosts` works in a new folder that all of them share."""

import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import pytest
from conftest import EXECUTABLE, ROOT, Gyroflux
from runs import Job, wait_for

NODES = ("n1", "n2", "n3")
PATIENCE = 3
LAUNCHERS = [pytest.param("mpirun", marks=pytest.mark.short), "srun"]


class Hosts:
    def __init__(self, work: Path, folder: Path) -> None:
        self.work = work
        self.folder = folder
        self.here = Gyroflux(folder)
        self.jobs: list[Job] = []
        self.cut_off: set[str] = set()

    def script(self, *words: object) -> list[str]:
        return [str(word) for word in (ROOT / "tests/hosts/hosts.sh", self.work, *words)]

    def call(self, *words: object) -> str:
        result = subprocess.run(self.script(*words), cwd=self.folder, capture_output=True,
                                text=True)
        assert result.returncode == 0, f"{words}: {result.stderr}"
        return result.stdout

    def start(
        self, launcher: str, *arguments: object, on: Sequence[str] = NODES, each: int = 1,
        env: Mapping[str, str] | None = None,
    ) -> Job:
        """gyroflux on `each` ranks of these hosts. Its standard error goes to `log(job)`."""
        settings = {"GYROFLUX_PATIENCE": PATIENCE, **(env or {})}
        words = {
            "alone": [on[0]],
            "mpirun": [on[0], "mpirun", "--host", ",".join(f"{host}:{each}" for host in on)],
            "srun": ["n0", "srun", "--mpi=pmix", "--wait=10", "--kill-on-bad-exit=0",
                     f"--nodelist={','.join(on)}", f"--nodes={len(on)}",
                     f"--ntasks-per-node={each}"],
        }[launcher]
        command = self.script("run", *words, "env", *(f"{k}={v}" for k, v in settings.items()),
                              self.work / "gyroflux", *arguments)
        with open(self.folder / f"{len(self.jobs)}.log", "w") as log:
            self.jobs.append(subprocess.Popen(command, cwd=self.folder, stdin=subprocess.DEVNULL,
                                              stdout=subprocess.DEVNULL, stderr=log, text=True))
        return self.jobs[-1]

    def log(self, job: Job) -> str:
        return (self.folder / f"{self.jobs.index(job)}.log").read_text()

    def end_of(self, job: Job, *codes: int, timeout: float = 200) -> str:
        try:
            job.wait(timeout)
        except subprocess.TimeoutExpired:
            pytest.fail(f"the job hangs:\n{self.log(job)}")
        assert job.returncode in codes, f"exit code {job.returncode}:\n{self.log(job)}"
        return self.log(job)

    def processes(self, host: str, *names: str) -> list[int]:
        """Those that have not ended."""
        found = []
        for process in self.call("pids", host).split():
            try:
                name, rest = Path(f"/proc/{process}/stat").read_text().split("(", 1)[1].rsplit(") ")
            except OSError:
                continue
            if name in names and not rest.startswith("Z"):
                found.append(int(process))
        return found

    def signal(self, host: str, how: signal.Signals, *names: str) -> None:
        for process in self.processes(host, *(names or ["gyroflux"])):
            try:
                os.kill(process, how)
            except ProcessLookupError:
                pass

    def cut(self, host: str, *part: str) -> None:
        self.call("cut", host, *part)
        self.cut_off.add(host)

    def slurm(self, *command: object) -> str:
        return self.call("run", "n0", *command)

    def submit(self, launcher: str, *arguments: object, patience: float = PATIENCE) -> str:
        site = self.here.write("site.sh", "\n".join([
            f'source "{self.work}/jobscripts/site.sh"', f'gyroflux="{self.work}/gyroflux"',
            f"export GYROFLUX_PATIENCE={patience}",
            "launcher=(mpirun)" if launcher == "mpirun" else "",
        ]))
        submit = self.work / "jobscripts" / "submit"
        return self.slurm("env", f"GYROFLUX_SITE={site}", submit, *arguments).split()[0]

    def job(self, number: str) -> dict[str, str]:
        words = self.slurm("scontrol", "--oneliner", "show", "job", number).split()
        return dict(word.split("=", 1) for word in words if "=" in word)

    def job_log(self, number: str) -> str:
        path = self.folder / f"slurm-{number}.out"
        return path.read_text() if path.exists() else ""

    def repair(self) -> None:
        """Ends all jobs, and brings every host back."""
        has_slurm = (self.work / ".hosts" / "slurm.conf").exists()
        if has_slurm:
            self.slurm("scancel", "--partition=test")
        for host in ("n0", *NODES):
            self.signal(host, signal.SIGKILL, "gyroflux", "mpirun", "orted", "srun")
        while self.cut_off:
            self.call("mend", self.cut_off.pop())
        for job in self.jobs:
            job.wait()
        if has_slurm:
            wait_for(self.revive_nodes, pause=0.5)

    def revive_nodes(self) -> bool:
        states = dict(line.split() for line in self.slurm("sinfo", "-hNo", "%N %T").splitlines())
        for host, state in states.items():
            if state.startswith(("down", "drain")):
                resume = ("scontrol", "update", f"NodeName={host}", "State=RESUME")
                subprocess.run(self.script("run", "n0", *resume), capture_output=True)
        return set(states.values()) == {"idle"}


@contextmanager
def new_hosts(*options: str) -> Iterator[Path]:
    # munge wants a short path that everyone may enter.
    path = Path(tempfile.mkdtemp(prefix="hosts-"))
    path.chmod(0o755)
    # The hosts may not see the checkout.
    shutil.copy(EXECUTABLE, path / "gyroflux")
    shutil.copytree(ROOT / "jobscripts", path / "jobscripts")
    try:
        Hosts(path, path).call("up", *options)
        yield path
    finally:
        Hosts(path, path).call("down")
        shutil.rmtree(path)


@pytest.fixture(scope="session")
def work(request: pytest.FixtureRequest) -> Iterator[Path]:
    is_short = all(item.get_closest_marker("short") for item in request.session.items)
    with new_hosts(*([] if is_short else ["slurm"])) as path:
        yield path


@pytest.fixture
def slow_hosts() -> Iterator[Hosts]:
    """Hosts of their own, where the link to n2 takes 2 ms."""
    with new_hosts() as path:
        hosts = Hosts(path, path)
        hosts.call("delay", "n2", 2)
        yield hosts


@pytest.fixture
def hosts(work: Path) -> Iterator[Hosts]:
    hosts = Hosts(work, Path(tempfile.mkdtemp(dir=work)))
    yield hosts
    for log in sorted([*hosts.folder.glob("*.log"), *hosts.folder.glob("slurm-*.out")]):
        print(f"--- {log.name}\n{log.read_text()}")
    hosts.repair()
