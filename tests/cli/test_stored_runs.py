"""The run folders of earlier builds open and resume. tests/data/make_run_folder.py makes them."""

import json
import shutil

import h5py
import pytest
from conftest import ROOT, Gyroflux
from runs import Rows

STORED = ROOT / "tests" / "data" / "run_folders"
RELEASES = sorted(folder.name for folder in STORED.iterdir())


def assert_holds(rows: Rows, expected: Rows) -> None:
    """Later releases may add columns, and may round a derived one differently."""
    assert len(rows) == len(expected)
    for row, wanted in zip(rows, expected):
        assert {key: row[key] for key in wanted} == pytest.approx(wanted, rel=1e-14, abs=0)


@pytest.mark.parametrize("ranks", [None, 2])
@pytest.mark.parametrize("release", RELEASES)
def test_a_stored_run_resumes(gyroflux: Gyroflux, release: str, ranks: int | None) -> None:
    shutil.copytree(STORED / release, gyroflux.folder, dirs_exist_ok=True)
    expected = json.loads((gyroflux.folder / "rows.json").read_text(encoding="utf-8"))
    assert (gyroflux.folder / "run" / "journal").exists()
    assert_holds(gyroflux.rows("export", "run"), expected["stored"])
    assert_holds(gyroflux.rows("export", "run", "--by", "lm"), expected["stored_by_lm"])
    [pending] = [row for row in gyroflux.rows("status", "run") if row["status"] == "pending"]
    assert pending["checkpoint"]

    options = ("--set", "output.snapshot_every=20", "--set", "output.checkpoint_every=30")
    options += ("--set", f"parallel.ranks_per_case={ranks or 1}")
    assert "damaged" not in gyroflux.run("run", "run.yaml", *options, ranks=ranks).stderr
    # A case that started over would have taken the first snapshot.
    snapshots = {path.name for path in gyroflux.folder.glob("run/snapshots/*/*")}
    assert "000015.h5" in snapshots and "000001.h5" not in snapshots
    for row, stored, finished in zip(
        gyroflux.rows("export", "run"), expected["stored"], expected["finished"], strict=True
    ):
        if stored["status"] == "pending":
            assert row["status"] == "ok"
            assert row["flux_infinity"] == pytest.approx(finished["flux_infinity"], rel=1e-6)
        else:
            assert_holds([row], [stored])


@pytest.mark.parametrize("release, name", sorted(
    (path.parent.name, path.stem) for path in STORED.glob("*/*.yaml")
    if path.stem not in ("run", "inspiral")
))
def test_a_stored_folder_opens_whole_and_goes_on(
    gyroflux: Gyroflux, release: str, name: str
) -> None:
    shutil.copytree(STORED / release, gyroflux.folder, dirs_exist_ok=True)
    expected = json.loads((gyroflux.folder / f"{name}.json").read_text(encoding="utf-8"))
    folder = "study/convergence" if name == "study" else name
    parts = "mode" if name == "eccentric" else "lm"
    for key, by in (("stored", "m"), ("stored_by_lm", parts), ("stored_by_orbit", "orbit")):
        assert_holds(gyroflux.rows("export", folder, "--by", by), expected[key])

    start = ("converge" if name == "study" else "run", f"{name}.yaml")
    start += ("--set", "output.checkpoint_every=30")
    if name != "catalog":
        whole = gyroflux.rows(*start, "--check", "--set", "output.directory=fresh")
        left = gyroflux.rows(*start, "--check")
        cases = gyroflux.rows("status", folder)
        [stopped] = [i for i, row in enumerate(cases) if row["checkpoint"]]
        # A run that an earlier release began ends by that release's rule, which may take longer.
        in_all = max(rows[stopped]["point_steps"] for rows in (whole, expected["finished"]))
        assert left[stopped]["point_steps"] < in_all
    start += () if name == "study" else ("--by", "m")
    rows = gyroflux.rows(*start, code=1 if name == "catalog" else 0)
    assert not (gyroflux.folder / folder / "damaged").exists()
    for row, finished in zip(rows, expected["finished"], strict=True):
        assert (row["status"], row["point_steps"]) == (finished["status"], finished["point_steps"])
        value = "energy_infinity" if name == "waves" else "flux_infinity"
        # A fit of the start-up magnifies the round-off of other vector instructions.
        is_fitted = name == "ladder" and release != "1.0"
        rounding = 1e-3 * row["transient"] if is_fitted else 1e-9
        # Release 1.1 lacked the waves of the missing past, which hold 1.4e-6 of this energy.
        rounding = 2e-6 if name == "waves" and release == "1.1" else rounding
        assert row[value] == pytest.approx(finished[value], rel=rounding)
    # The folder is now in today's format, and has lost nothing.
    kept = gyroflux.rows("export", folder, "--by", "m")
    done = [i for i, row in enumerate(expected["stored"]) if row["status"] != "pending"]
    assert_holds([kept[i] for i in done], [expected["stored"][i] for i in done])


def test_a_waveform_that_was_begun_whole_goes_on_whole(gyroflux: Gyroflux) -> None:
    shutil.copytree(STORED / "1.1", gyroflux.folder, dirs_exist_ok=True)
    [finished] = json.loads((gyroflux.folder / "inspiral.json").read_text())["finished"]
    start = ("run", "inspiral.yaml", "--by", "m", "--set", "output.checkpoint_every=30")
    [row] = gyroflux.rows(*start)
    # The time steps of its two grids are too alike to bound their error, so it takes a third.
    assert (row["pieces"], row["ny"]) == (1, 45 + round(1.3 * (finished["ny"] - 45)))
    assert not (gyroflux.folder / "inspiral" / "damaged").exists()
    [fresh] = gyroflux.rows(*start, "--set", "output.directory=fresh")
    assert fresh["pieces"] == 2
    for other in (finished, fresh):
        assert row["energy_infinity"] == pytest.approx(other["energy_infinity"], rel=row["error"])


def test_a_faint_term_of_format_2_is_known_by_its_message(gyroflux: Gyroflux) -> None:
    gyroflux.write("a.yaml", "orbits: {p: 12, e: 0.1}\nsolver: {method: frequency, tolerance: 1e-4}"
                             "\noutput: {directory: a}")
    faint = gyroflux.rows("run", "a.yaml")[-1]
    assert faint["message"].startswith("faint") and faint["error"] > 1e-4
    with h5py.File(gyroflux.folder / "a" / "catalog.h5", "r+") as catalog:
        catalog.attrs["format_version"] = 2
        del catalog["cases/faint"]
    [alone] = gyroflux.rows("run", "a.yaml", "--set", f"modes.m={faint['m']}")
    assert alone["message"] is None and alone["error"] <= 1e-4
