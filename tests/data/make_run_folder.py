#!/usr/bin/env python3
"""Stores a run folder in the formats of the present build, for tests/cli/test_stored_runs.py.

    python3 tests/data/make_run_folder.py build/gyroflux tests/data/run_folders/1.0

Add one whenever a stored format changes, and keep those of every release.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

PARAMETERS = """\
orbits: {dynamics: P, sigma: 0.5, r: [1, 6, 7, 8]}
modes: {m: 2}
solver: {grid: {ny: 40, ntheta: 8, order: 4}, final_time: 300}
output: {directory: run, checkpoint_every: "0:0.000001"}
"""


def main(executable: Path, folder: Path) -> None:
    def gyroflux(*arguments: str, code: int = 0) -> str:
        command = [str(executable), *arguments, "--format", "json"]
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if result.returncode != code:
            sys.exit(result.stderr)
        return result.stdout

    folder.mkdir(parents=True)
    (folder / "run.yaml").write_text(PARAMETERS, encoding="utf-8")
    finished = json.loads(gyroflux("run", "run.yaml", "--set", "output.directory=straight"))
    shutil.rmtree(folder / "straight")

    # The catalog gets r = 6. Then r = 7 and 8 are run, and the job dies where the later of them
    # would write its waveform, which leaves a journal and checkpoints.
    gyroflux("run", "run.yaml", "--set", "orbits.r=1,6")
    plan = json.loads(gyroflux("run", "run.yaml", "--check"))
    later = min(reversed(plan[2:]), key=lambda row: row["core_hours"])["r"]
    obstacle = folder / "run" / "waveforms" / f"P_a0_sigma0.5_r{later:g}_m2.h5.partial"
    obstacle.mkdir()
    gyroflux("run", "run.yaml", code=1)
    obstacle.rmdir()
    (folder / "run" / "lock").unlink()

    rows = {
        "stored": json.loads(gyroflux("export", "run")),
        "stored_by_lm": json.loads(gyroflux("export", "run", "--by", "lm")),
        "finished": finished,
    }
    (folder / "rows.json").write_text(json.dumps(rows) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
