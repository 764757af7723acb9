"""Modes and samples beyond GYROFLUX_HELD_MB go to files of their own, and read as they did."""

import json
import shutil

import h5py
import numpy as np
import pytest
from conftest import Gyroflux
from runs import end_of, kill, wait_for

ORBITS = {"a": 0.9, "p": {"from": 12, "to": 14, "count": 12}, "e": 0.2, "cos_inclination": 0.8}
RUN = {"orbits": ORBITS, "modes": {"m": [1, 2, 3]},
       "solver": {"method": "frequency", "tolerance": 1e-5}}


def write(gyroflux, name, content=RUN, **output):
    text = json.dumps({**content, "output": {"directory": name, **output}}, indent=1)
    return gyroflux.write(f"{name}.yaml", text).name


def modes_by_case(folder):
    """As a script would read them that knows only the tables of catalog.h5."""
    with h5py.File(folder / "catalog.h5") as catalog:
        modes, cases = catalog["modes"], catalog["cases"]
        owners = modes["case"][:]
        order = np.argsort(owners, kind="stable")
        sums = np.bincount(owners, modes["flux_infinity"][:], len(cases["m"]))
        done = cases["status"].asstr()[:] == "ok"
        np.testing.assert_allclose(sums[done], cases["flux_infinity"][done], 1e-5)
        assert (modes["m"][:] == cases["m"][:][owners]).all()
        return {name: column[:][order] for name, column in modes.items()}


@pytest.fixture(scope="module", autouse=True)
def little_in_memory():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GYROFLUX_HELD_MB", "0.04")
        yield


@pytest.fixture(scope="module")
def straight(tmp_path_factory):
    runner = Gyroflux(tmp_path_factory.mktemp("straight"))
    runner.run("run", write(runner, "a"), "--quiet", ranks=2)
    assert len(list(runner.folder.glob("a/bulk/modes-*.h5"))) > 2
    return runner.folder / "a"


def assert_same_modes(folder, straight):
    ours, theirs = modes_by_case(folder), modes_by_case(straight)
    assert all(np.array_equal(ours[name], theirs[name]) for name in theirs)


def test_the_files_hold_what_the_command_prints(gyroflux, straight):
    moved = shutil.copytree(straight, gyroflux.folder / "moved")
    flags = "flux --a 0.9 --p 14 --e 0.2 --cos-inclination 0.8 --m 1,2,3 --method frequency"
    printed = gyroflux.run(*flags.split(), "--tolerance", 1e-5, "--by", "mode", "--format", "csv")
    exported = gyroflux.run("export", moved, "--by", "mode", "--format", "csv").stdout.splitlines()
    lines = printed.stdout.splitlines()
    assert exported[1 - len(lines):] == lines[1:]
    assert len(modes_by_case(moved)["n"]) == len(exported) - 1


@pytest.mark.parametrize("is_lost", [False, True], ids=["kill", "loss of power"])
def test_a_killed_job_loses_no_mode(gyroflux, straight, is_lost):
    job = gyroflux.start("run", write(gyroflux, "a"), "--quiet")
    wait_for(lambda: list(gyroflux.folder.glob("a/bulk/*.h5")), job)
    size = (journal := gyroflux.folder / "a" / "journal").stat().st_size
    wait_for(lambda: journal.stat().st_size > size, job)
    kill(job)
    if is_lost:
        # The journal up to its first entry with bulk has reached the disk, and the bulk has not.
        text = journal.read_bytes()
        first = text.rindex(b"GFJ3", 0, text.index(b"modes-"))
        journal.write_bytes(text[:first + 12 + int.from_bytes(text[first + 4:first + 8], "little")])
        for path in gyroflux.folder.glob("a/bulk/*.h5"):
            with h5py.File(path, "r+") as file:
                file["modes/flux_infinity"][:10] = 0
    gyroflux.run("run", "a.yaml", "--quiet")
    assert_same_modes(gyroflux.folder / "a", straight)


def test_merged_shards_need_the_shards_no_more(gyroflux, straight):
    file = write(gyroflux, "a")
    for job in [gyroflux.start("run", file, "--shard", f"{i}/2", "--quiet") for i in (0, 1)]:
        end_of(job, 0)
    gyroflux.run("merge", file)
    shutil.rmtree(gyroflux.folder / "a" / "shards")
    assert_same_modes(gyroflux.folder / "a", straight)


def test_a_large_catalog_of_format_2_opens_and_moves_its_modes_out(gyroflux, straight):
    folder = shutil.copytree(straight, gyroflux.folder / "a")
    modes = modes_by_case(folder)
    shutil.rmtree(folder / "bulk")
    with h5py.File(folder / "catalog.h5", "r+") as catalog:
        catalog.attrs["format_version"] = 2
        for name in [name for name in catalog["cases"] if name.startswith("bulk_")]:
            del catalog["cases"][name]
        for name, values in modes.items():
            del catalog["modes"][name]
            catalog["modes"][name] = values
    export = ("--by", "mode", "--format", "csv")
    assert gyroflux.run("export", "a", *export).stdout == gyroflux.run(
        "export", straight, *export).stdout
    assert "0 cases to compute" in gyroflux.run("run", write(gyroflux, "a"), "--quiet").stderr
    assert list(folder.glob("bulk/*.h5"))
    assert_same_modes(folder, straight)


def test_a_catalog_can_be_made_to_hold_all_its_modes(gyroflux, straight):
    folder = shutil.copytree(straight, gyroflux.folder / "a")
    gyroflux.run("run", write(gyroflux, "a"), "--quiet", env={"GYROFLUX_HELD_MB": "100"})
    shutil.rmtree(folder / "bulk")
    assert_same_modes(folder, straight)
    gyroflux.run("run", "a.yaml", env={"GYROFLUX_HELD_MB": "lots"}, code=2)


def test_lost_or_damaged_modes_are_refused_and_the_totals_stay(gyroflux, straight):
    folder = shutil.copytree(straight, gyroflux.folder / "a")
    path = next(folder.glob("bulk/*.h5"))
    with h5py.File(path, "r+") as file:
        file["modes/n"][5] += 1
    assert "are damaged" in gyroflux.run("export", "a", "--by", "mode", code=2).stderr
    path.unlink()
    assert path.name in gyroflux.run("export", "a", "--by", "mode", code=2).stderr
    assert gyroflux.rows("run", write(gyroflux, "a"), "--by", "orbit") == gyroflux.rows(
        "export", straight, "--by", "orbit")
    gyroflux.run("run", "a.yaml", "--retry", "--quiet")
    assert_same_modes(folder, straight)


def test_a_merge_takes_the_second_try_of_a_case(gyroflux):
    file = write(gyroflux, "a", {"orbits": {"p": 30, "e": 0.1},
                                 "solver": {"method": "frequency", "tolerance": 1e-4}})
    for settings, retry in ((("output.modes=false",), ()), (("modes.m=[2,6]",), ("--retry",))):
        gyroflux.run("run", file, "--set", *settings, *retry, "--shard", "0/1")
        gyroflux.run("merge", file, "--set", *settings)
    assert all(row["error"] <= 1e-4 for row in gyroflux.rows("export", "a")[:2])
    assert gyroflux.rows("export", "a", "--by", "mode")[0]["n"] is not None


def test_a_second_try_resumes_from_its_checkpoint(gyroflux):
    content = {"orbits": {"path": "free", "p": 8, "duration": 600}, "modes": {"m": 2},
               "solver": {"grid": {"ny": 64, "ntheta": 16, "order": 6, "scri": 6}}}
    gyroflux.run("run", write(gyroflux, "a", content, modes=False))
    again = ("run", write(gyroflux, "a", content, walltime="0:0.01"), "--retry")
    gyroflux.run(*again, code=75)
    assert "1 from a checkpoint" in gyroflux.run(*again, code=None).stderr


def test_no_modes_are_kept_if_none_are_wanted(gyroflux):
    few = {**RUN, "orbits": {**ORBITS, "p": 14}, "modes": {"m": 2}}
    file = write(gyroflux, "a", few, modes=False)
    assert "output.modes" in gyroflux.refusal("run", file, "--by", "mode")
    [total] = gyroflux.rows("run", file)
    [row] = gyroflux.rows("export", "a", "--by", "mode")
    assert row["n"] is None and "not kept" in row["message"]
    modes = gyroflux.rows("run", file, "--set", "output.modes=true", "--retry", "--by", "mode")
    assert sum(row["flux_infinity"] for row in modes) == pytest.approx(total["flux_infinity"], 1e-5)


def test_the_samples_of_long_waveforms_go_to_files_too(gyroflux):
    content = {"orbits": {"path": "free", "p": 8, "e": 0.1, "duration": [300, 200]},
               "modes": {"m": [1, 2]},
               "solver": {"grid": {"ny": 48, "ntheta": 16, "order": 6, "scri": 6},
                          "tolerance": 1e-3}}
    sparse = ("--by", "time", "--sample-every", 20)
    totals = gyroflux.rows("run", write(gyroflux, "a", content), ranks=2)
    assert list(gyroflux.folder.glob("a/bulk/samples-*.h5")) and totals[0]["recoil"] > 0
    assert gyroflux.rows("export", "a") == totals
    rows = gyroflux.rows("export", "a", *sparse)
    with h5py.File(gyroflux.folder / "a" / "catalog.h5") as catalog:
        parts = {name: column[:] for name, column in catalog["multipoles"].items()}
        starts = np.cumsum(parts["samples"]) - parts["samples"]
        for row in rows[::7]:
            [place] = np.flatnonzero((parts["l"] == row["l"]) & (parts["m"] == row["m"]) & (
                catalog["cases/duration"][:][parts["case"]] == row["duration"]))
            sample = round((row["u"] - parts["first_time"][place]) / parts["spacing"][place])
            stored = catalog["samples/strain"][starts[place] + sample]
            assert stored == pytest.approx(complex(row["h_re"], row["h_im"]), 1e-9)

    shutil.rmtree(gyroflux.folder / "a" / "bulk")
    assert gyroflux.rows("export", "a") == [{**row, "recoil": None, "error_recoil": None}
                                            for row in totals]

    short = {**content, "orbits": {**content["orbits"], "duration": 50}}
    [bare] = gyroflux.rows("run", write(gyroflux, "b", short, modes=False))
    assert bare["energy_infinity"] > 0 and bare["recoil"] is None
    assert all(row["peak_amplitude"] > 0 for row in gyroflux.rows("export", "b", "--by", "lm"))
    assert all("not kept" in row["message"] for row in gyroflux.rows("export", "b", *sparse))
