"""The package inside a script that mpirun started."""

import json
import os
import shlex
import subprocess
import sys

import pytest
from conftest import MODULE, PACKAGE

SCRIPT = """
import json, os, gyroflux
rank = int(os.environ["OMPI_COMM_WORLD_RANK"])
radii = [gyroflux.orbit(r=9 + rank)["r"][0]]
radii += [gyroflux.flux(r=r + rank, m=2, method="frequency")["r"][0] for r in (6, 8)]
radii += list(gyroflux.flux(r=[12, 13 + rank], m=2, method="frequency", ranks=2)["r"])
with open(f"{rank}.json", "w") as file:
    json.dump([float(r) for r in radii], file)
"""


@pytest.mark.parametrize("ranks, alone, module",
                         [(1, "", ""), (2, "", ""), (1, "1", ""), (2, "", MODULE)])
def test_every_rank_gets_its_own_rows_once(tmp_path, ranks, alone, module):
    mpirun = shlex.split(os.environ["GYROFLUX_MPIRUN"])
    subprocess.run(
        [*mpirun, "-n", str(ranks), sys.executable, "-B", "-c", SCRIPT],
        cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(PACKAGE), "GYROFLUX_ALONE": alone,
                           "GYROFLUX_MODULE": module},
        stdin=subprocess.DEVNULL, timeout=120, check=True,
    )
    for rank in range(ranks):
        radii = json.loads((tmp_path / f"{rank}.json").read_text(encoding="utf-8"))
        assert radii == [9 + rank, 6 + rank, 8 + rank, 12, 13 + rank]
