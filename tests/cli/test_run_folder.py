"""What a run's folder keeps, and what a rerun does with it."""

import re
import shutil
import signal

import h5py
import numpy as np
import pytest
from conftest import ROOT, Gyroflux
from runs import (
    ENDLESS,
    FREQUENCY,
    TINY,
    assert_same_run,
    end_of,
    kill,
    start_until_checkpoint,
    without_seconds,
    write_run,
)


def test_a_rerun_computes_only_new_cases_and_loses_none(gyroflux: Gyroflux) -> None:
    # A case that was computed again would show other seconds.
    file = write_run(gyroflux, "a", FREQUENCY, m=[1, 2], r=[6, 8])
    first = gyroflux.rows("run", file)
    assert gyroflux.rows("run", file, ranks=2) == first
    second = gyroflux.rows("run", file, "--set", "orbits.r=7,8", "--set", "modes.m=2,3")
    assert [(row["r"], row["m"]) for row in second] == [(7, 2), (7, 3), (8, 2), (8, 3)]
    assert second[2] == first[3]
    assert gyroflux.rows("export", "a") == [*second, first[2], first[0], first[1]]
    sums = gyroflux.rows("export", "a", "--by", "orbit")
    assert [(row["r"], row["modes"]) for row in sums] == [(7, "2,3"), (8, "2,3"), (6, "1,2")]
    assert gyroflux.rows("run", file) == first


@pytest.mark.parametrize("by", ["m", "lm", "orbit"])
def test_export_gives_what_the_run_printed(gyroflux: Gyroflux, by: str) -> None:
    solver = {**FREQUENCY, "tolerance": 1e-5, "spin_derivative": True}
    file = write_run(gyroflux, "a", solver, m="all", dynamics=["T", "Ham"], r=[1, "isco", 9])
    assert gyroflux.rows("run", file, "--by", by) == gyroflux.rows("export", "a", "--by", by)


def test_the_files_do_not_grow_in_number_with_frequency_cases(gyroflux: Gyroflux) -> None:
    radii = {"from": 6, "to": 20, "count": 200}
    gyroflux.run("run", write_run(gyroflux, "a", FREQUENCY, r=radii), "--quiet")
    assert {path.name for path in (gyroflux.folder / "a").iterdir()} == {"catalog.h5", "lock"}


def test_the_catalog_reads_in_h5py_as_documented(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", TINY, m=[1, 2], sigma=0, r=[2, 8])
    with open(gyroflux.folder / file, "a", encoding="utf-8") as text:
        text.write("\n# σ" + "\n# padding" * 8000)  # beyond the 64 kB of a plain attribute
    rows = gyroflux.rows("run", file)
    manual = set(re.findall(r"`(\w+)`", (ROOT / "doc" / "output.md").read_text(encoding="utf-8")))
    with h5py.File(gyroflux.folder / "a" / "catalog.h5") as catalog:
        assert catalog.attrs["input"] == (gyroflux.folder / file).read_bytes()
        assert catalog["provenance"].attrs["commit"]
        cases, multipoles = catalog["cases"], catalog["multipoles"]
        assert list(cases["status"].asstr()) == ["no_orbit", "no_orbit", "ok", "ok"]
        assert np.isnan(cases["flux_infinity"][0])
        assert cases["flux_infinity"][3] == rows[3]["flux_infinity"]
        by_lm = [row for row in gyroflux.rows("export", "a", "--by", "lm") if row["l"]]
        assert list(multipoles["h"]) == [complex(row["h_re"], row["h_im"]) for row in by_lm]
        assert list(cases["m"][:][multipoles["case"][:]]) == [row["m"] for row in by_lm]
        assert catalog["iscos/r"][:] == pytest.approx([6])
        assert {name for group in catalog.values() for name in group} <= manual
        with h5py.File(gyroflux.folder / "a" / cases["waveform"].asstr()[3]) as waveform:
            assert (waveform.attrs["r"], waveform.attrs["m"]) == (8, 2)


def test_a_change_to_stored_results_is_refused_with_the_differences(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", TINY)
    gyroflux.run("run", file)
    before = (gyroflux.folder / "a" / "catalog.h5").read_bytes()
    changes = ("--set", "solver.grid.ny=64", "--set", "solver.final_time=50")
    for check in ((), ("--check",)):
        errors = gyroflux.run("run", file, *changes, *check, ranks=2, code=2).stderr
        assert errors.count("solver.grid.ny is 64, and was 48") == 1
        assert "solver.final_time is 50, and was 300" in errors and "ntheta" not in errors
    assert (gyroflux.folder / "a" / "catalog.h5").read_bytes() == before


def test_settings_may_change_while_nothing_is_stored(gyroflux: Gyroflux) -> None:
    gyroflux.run("run", write_run(gyroflux, "a", TINY, r=2), code=1)
    assert gyroflux.rows("run", write_run(gyroflux, "a", FREQUENCY))[0]["status"] == "ok"


def test_a_larger_budget_retries_what_missed_its_tolerance(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", {"tolerance": 1e-2, "max_point_steps": 100})
    first = gyroflux.rows("run", file, code=1)
    assert first[0]["status"] == "not_converged"
    assert gyroflux.rows("run", file, code=1) == first
    assert gyroflux.rows("run", file, "--set", "solver.max_point_steps=1e9")[0]["status"] == "ok"


def test_one_job_at_a_time_while_status_and_export_work(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", ENDLESS)
    job = start_until_checkpoint(gyroflux, "a")
    assert f"in use by another job (process {job.pid} on" in gyroflux.refusal("run", file)
    assert f"a job is running: process {job.pid}" in gyroflux.run("status", "a").stderr
    assert gyroflux.rows("export", "a", "--by", "orbit")[0]["status"] == "pending"
    kill(job)
    assert "no job is running" in gyroflux.run("status", "a").stderr

    job = start_until_checkpoint(gyroflux, "a")
    job.send_signal(signal.SIGUSR1)
    assert "1 from a checkpoint" in end_of(job, 75)
    # A checkpoint is stored work too, and only the catalog says under which settings.
    assert "other settings" in gyroflux.refusal("run", file, "--set", "solver.final_time=10")
    (gyroflux.folder / "a" / "catalog.h5").unlink()
    assert "holds the work of a run" in gyroflux.refusal("run", file)


def test_waveforms_without_their_catalog_are_not_overwritten(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", TINY)
    gyroflux.run("run", file)
    (gyroflux.folder / "a" / "catalog.h5").unlink()
    assert "holds the work of a run" in gyroflux.refusal("run", file)


@pytest.mark.parametrize("fault", ["truncated", "flipped", "newer"])
def test_a_catalog_that_cannot_be_trusted_is_left_alone(gyroflux: Gyroflux, fault: str) -> None:
    file = write_run(gyroflux, "a", FREQUENCY)
    gyroflux.run("run", file)
    path = gyroflux.folder / "a" / "catalog.h5"
    with h5py.File(path, "r+") as catalog:
        flux_at = catalog["cases/flux_infinity"].id.get_chunk_info(0).byte_offset
        if fault == "newer":
            catalog.attrs["format_version"] = 99
    content = bytearray(path.read_bytes())
    if fault == "flipped":
        content[flux_at] ^= 1
    path.write_bytes(content[: len(content) // 2] if fault == "truncated" else content)
    before = path.read_bytes()
    for command in (("run", file), ("export", "a"), ("status", "a")):
        assert ("version 99" if fault == "newer" else "damaged") in gyroflux.refusal(*command)
    assert path.read_bytes() == before


def test_a_folder_without_a_run_is_bad_input(gyroflux: Gyroflux) -> None:
    assert "has no catalog.h5" in gyroflux.refusal("export", "nowhere")
    assert "has no shards" in gyroflux.refusal("merge", write_run(gyroflux, "a", FREQUENCY))


@pytest.mark.parametrize("shard", ["3/3", "-1/3", "1", "1/0", "a/3", "/3", "1/3x"])
def test_a_malformed_shard_is_refused(gyroflux: Gyroflux, shard: str) -> None:
    file = write_run(gyroflux, "a", FREQUENCY)
    assert "I/N" in gyroflux.refusal("run", file, f"--shard={shard}")


def test_shards_merge_into_the_straight_run_and_list_what_is_missing(gyroflux: Gyroflux) -> None:
    orbits = {"r": [2, 6, 8], "sigma": [0, 0.5]}
    gyroflux.run("run", write_run(gyroflux, "straight", TINY, **orbits))
    file = write_run(gyroflux, "a", TINY, **orbits)
    for shard in ("0/3", "2/3"):
        gyroflux.run("run", file, "--shard", shard)
    [missing] = gyroflux.rows("merge", file, code=1)
    assert missing["status"] == "pending"
    computed = [row for row in gyroflux.rows("run", file, "--shard", "1/3") if row["seconds"]]
    assert [(row["r"], row["sigma"]) for row in computed] == [(missing["r"], missing["sigma"])]
    assert gyroflux.rows("merge", file) == []
    shutil.rmtree(gyroflux.folder / "a" / "shards")
    assert_same_run(gyroflux.folder / "a", gyroflux.folder / "straight")


def test_shards_take_over_what_is_merged_and_must_agree_in_settings(gyroflux: Gyroflux) -> None:
    file = write_run(gyroflux, "a", FREQUENCY, m="all", r=[6, 8])
    for shard in ("0/3", "1/3", "2/3"):
        gyroflux.run("run", file, "--shard", shard)
    assert "other settings" in gyroflux.refusal("merge", file, "--set", "solver.tolerance=1e-6")
    gyroflux.run("merge", file)
    merged = gyroflux.rows("export", "a")
    assert gyroflux.rows("run", file, "--shard", "0/1") == merged
    straight = gyroflux.rows("run", file, "--set", "output.directory=straight")
    assert without_seconds(merged) == without_seconds(straight)
