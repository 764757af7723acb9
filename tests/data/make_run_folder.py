#!/usr/bin/env python3
"""Stores run folders in the formats of a build, for tests/cli/test_stored_runs.py.

    python3 tests/data/make_run_folder.py build/gyroflux tests/data/run_folders/1.1

Add a set whenever a stored format changes, and keep those of every release. A folder that is there
already is left alone.
"""

import contextlib
import json
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import h5py

OFTEN = 'checkpoint_every: "0:0.000001"'
PARAMETERS = {
    "run": "orbits: {dynamics: P, sigma: 0.5, r: [1, 6, 7, 8]}\nmodes: {m: 2}\n"
           "solver: {grid: {ny: 40, ntheta: 8, order: 4}, final_time: 300}\n",
    "catalog": "orbits: [{a: 0.5, sigma: 0.5, r: [1, isco]}, {dynamics: Ham, x: 0.05}]\n"
               "modes: {m: [2, 1, 600]}\nsolver: {method: frequency, spin_derivative: true}\n",
    "ladder": "orbits: {a: 0.3, sigma: 0.5, x: 0.14}\nmodes: {m: 2}\nsolver: {tolerance: 1e-3}\n",
    "study": "orbits: {r: 6}\nmodes: {m: 2}\nconvergence: {levels: 3, factor: 1.2}\n"
             "solver: {grid: {ny: 32, ntheta: 8, order: 4, scri: 4}, final_time: 250}\n",
    "eccentric": "orbits: {sigma: 0.5, p: 9, e: 0.1}\nmodes: {m: [2, 3]}\n"
                 "solver: {grid: {ny: 64, ntheta: 12, order: 6, scri: 8}, tolerance: 0.01}\n",
    "waves": "orbits: {path: free, p: 8, spin: [0.3, 0, 0], duration: 20}\nmodes: {m: [1, 2]}\n"
             "solver: {grid: {ny: 64, ntheta: 16, order: 6, scri: 6}, tolerance: 0.01}\n",
    "inspiral": "orbits: {path: inspiral, r: 6.8, mass_ratio: 0.003}\nmodes: {m: 2}\n"
                "solver: {tolerance: 0.01}\n",
}


class Maker:
    def __init__(self, executable: Path, folder: Path, name: str) -> None:
        self.executable, self.folder, self.name = executable, folder, name
        self.grids: set[tuple[int, ...]] = set()
        self.start = ["converge" if name == "study" else "run", f"{name}.yaml"]
        self.stored = folder / name / ("convergence" if name == "study" else "")
        text = f"{PARAMETERS[name]}output: {{directory: {name}, {OFTEN}}}\n"
        (folder / f"{name}.yaml").write_text(text, encoding="utf-8")

    def rows(self, *arguments: str) -> list[dict[str, object]]:
        command = [str(self.executable), *arguments, "--format", "json"]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        return list(json.loads(result.stdout or "[]"))

    def kill_with_a_journal(self) -> None:
        """The catalog gets r = 6. The job then dies as the last case writes its waveform."""
        self.rows(*self.start, "--set", "orbits.r=1,6")
        plan = self.rows(*self.start, "--check")
        later = min(reversed(plan[2:]), key=lambda row: float(str(row["core_hours"])))["r"]
        obstacle = self.stored / "waveforms" / f"P_a0_sigma0.5_r{later:g}_m2.h5.partial"
        obstacle.mkdir()
        self.rows(*self.start)
        obstacle.rmdir()

    def grids_so_far(self) -> set[tuple[int, ...]]:
        for path in self.stored.glob("checkpoints/*.h5"):
            with contextlib.suppress(OSError), h5py.File(path, locking=False) as file:
                if "psi" in file:
                    self.grids.add(file["psi"].shape)
        return self.grids

    def has_a_waveform(self) -> bool:
        if self.name == "inspiral":
            return len(self.grids_so_far()) > 1
        if self.name == "waves":
            return any(path.stat().st_size > 0 for path in self.stored.glob("journal"))
        return any(path.suffix != ".partial" for path in self.stored.glob("waveforms/*"))

    def stop_after_the_first_waveform(self) -> None:
        with subprocess.Popen([self.executable, *self.start], cwd=self.folder) as job:
            while not self.has_a_waveform():
                time.sleep(0.001)
            time.sleep(0.03)
            job.send_signal(signal.SIGUSR1)
        if job.returncode != 75:
            sys.exit(f"{self.name} was not stopped in time; remove it and try again")

    def make(self) -> None:
        by_m = [] if self.name == "study" else ["--by", "m"]
        finished = self.rows(*self.start, *by_m, "--set", "output.directory=straight",
                             "--set", "output.checkpoint_every=30")
        shutil.rmtree(self.folder / "straight")
        if self.name == "run":
            self.kill_with_a_journal()
        elif self.name == "catalog":
            self.rows(*self.start, "--set", "modes.m=3")
            self.rows(*self.start)
        else:
            self.stop_after_the_first_waveform()
        if self.name != "run":
            for spare in self.stored.glob("checkpoints/*.previous"):
                spare.unlink()
        (self.stored / "lock").unlink()
        rows = {"finished": finished}
        parts = "mode" if self.name == "eccentric" else "lm"
        for key, by in (("stored", "m"), ("stored_by_lm", parts), ("stored_by_orbit", "orbit")):
            rows[key] = self.rows("export", str(self.stored), "--by", by)
        file = "rows.json" if self.name == "run" else f"{self.name}.json"
        (self.folder / file).write_text(json.dumps(rows) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    target = Path(sys.argv[2]).resolve()
    target.mkdir(parents=True, exist_ok=True)
    for kind in PARAMETERS:
        if not (target / kind).exists():
            Maker(Path(sys.argv[1]).resolve(), target, kind).make()
