"""A one-node SLURM cluster on loopback, with its own configuration, munge key and socket."""

import os
import socket
import subprocess
from pathlib import Path

from runs import wait_for

CONFIGURATION = """
ClusterName=gyroflux
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthType=auth/munge
# A requeued job waits until its old credential has expired.
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
MinJobAge=3600
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=2000
PartitionName=test Nodes={host} Default=YES MaxTime=INFINITE State=UP
PartitionName=short Nodes={host} MaxTime=20 State=UP
"""


def free_ports() -> list[int]:
    with socket.create_server(("127.0.0.1", 0)) as one:
        with socket.create_server(("127.0.0.1", 0)) as other:
            return [one.getsockname()[1], other.getsockname()[1]]


class Cluster:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.daemons: list[subprocess.Popen[bytes]] = []
        outer = ("SLURM_", "SBATCH_", "SRUN_")
        self.env = {key: text for key, text in os.environ.items() if not key.startswith(outer)}
        self.env["SLURM_CONF"] = str(folder / "slurm.conf")
        self.env["PATH"] += ":/usr/sbin"

    def start(self) -> None:
        folder = self.folder
        host = socket.gethostname().split(".")[0]
        text = CONFIGURATION.format(host=host, folder=folder, ports=free_ports())
        (folder / "slurm.conf").write_text(text, encoding="utf-8")
        (folder / "spool").mkdir()
        (folder / "munge.key").write_bytes(os.urandom(128))
        (folder / "munge.key").chmod(0o600)
        files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
        self.spawn("munged", "--foreground", f"--socket={folder}/munge.socket", *files)
        wait_for((folder / "munge.socket").exists, timeout=60)
        self.spawn("slurmctld", "-D")
        self.spawn("slurmd", "-D")
        wait_for(lambda: self.run("sinfo", "-h", "-o%T", code=None).stdout == "idle\n", timeout=60)

    def spawn(self, *command: str) -> None:
        with open(self.folder / f"{command[0]}.log", "wb") as log:
            self.daemons.append(subprocess.Popen(command, env=self.env, stdout=log, stderr=log))

    def stop(self) -> None:
        try:
            if len(self.daemons) == 3:
                self.run("scancel", "--partition=test,short", code=None)
                wait_for(lambda: not self.run("squeue", "-h", code=None).stdout, timeout=90)
        finally:
            for daemon in reversed(self.daemons):
                daemon.terminate()
                daemon.wait()

    def run(
        self, *command: object, cwd: Path | None = None, code: int | None = 0
    ) -> "subprocess.CompletedProcess[str]":
        words = [str(word) for word in command]
        result = subprocess.run(words, cwd=cwd, env=self.env, capture_output=True, text=True)
        assert code in (None, result.returncode), f"{words}: {result.returncode}\n{result.stderr}"
        return result

    def job(self, number: str) -> dict[str, str]:
        words = self.run("scontrol", "--oneliner", "show", "job", number).stdout.split()
        return dict(word.split("=", 1) for word in words if "=" in word)

    def outcome(self, number: str) -> dict[str, str]:
        """Waits for the job's last end."""
        ends = ("COMPLETED", "FAILED", "CANCELLED", "TIMEOUT")
        wait_for(lambda: self.job(number)["JobState"] in ends, timeout=600, pause=0.5)
        return self.job(number)
