"""The farm and a split grid with no shared memory: every message goes over TCP on loopback."""

import pytest
from conftest import Gyroflux
from runs import TINY, assert_same_run, write_run

TCP = {
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,tcp",
    "OMPI_MCA_btl_tcp_if_include": "lo",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_btl_base_verbose": "100",
}


@pytest.mark.parametrize("ranks, split", [(3, "1"), (4, "[2, 2]")], ids=["farm", "split"])
def test_tcp_changes_no_result(gyroflux: Gyroflux, ranks: int, split: str) -> None:
    alone = gyroflux.run("run", write_run(gyroflux, "straight", TINY, r=[6, 7, 8]), code=None)
    command = ("run", write_run(gyroflux, "a", TINY, r=[6, 7, 8]))
    option = ("--set", f"parallel.ranks_per_case={split}")
    log = gyroflux.run(*command, *option, ranks=ranks, env=TCP, code=alone.returncode).stderr
    assert "Using tcp btl for send" in log and "Using vader btl" not in log
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "straight", tolerance=1e-10)
