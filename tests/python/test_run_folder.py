import json
import shutil
import signal
import subprocess
import time

import h5py
import numpy as np
import pytest
from conftest import COARSE, EXECUTABLE, ROOT

import gyroflux
from gyroflux.executable import records, version

STORED = ROOT / "tests" / "data" / "run_folders"


def assert_same_as_export(run, by, is_older=False):
    """`export` also has the columns that came after an older catalog was written."""
    exported = gyroflux.Rows.from_records(records(["export", str(run.folder), "--by", by]))
    rows = run.rows(by)
    added = {name for name in set(exported.keys()) - set(rows.keys())
             if is_older and (name.startswith("error_d") or name.endswith("_dsigma"))}
    np.testing.assert_equal(
        dict(rows), {name: exported[name] for name in exported.keys() if name not in added})
    assert all(rows[name].dtype.kind == exported[name].dtype.kind for name in rows.keys())


@pytest.mark.parametrize("by", ["m", "lm", "orbit"])
def test_the_catalog_gives_the_rows_of_export(time_run, tmp_path, by):
    assert not time_run.has_journal
    assert_same_as_export(time_run, by)
    parameters = {"orbits": {"a": 0.5, "sigma": 0.2, "r": 20}, "modes": {"m": "all"},
                  "solver": {"method": "frequency", "spin_derivative": True, "tolerance": 1e-4},
                  "output": {"directory": tmp_path}}
    gyroflux.run(parameters)
    gyroflux.run(parameters, {"orbits.r": np.array([30, 1, 40]), "modes.m": range(2, 4)})
    assert gyroflux.Run(tmp_path).rows(by).distinct("r") == [30, 1, 40, 20]
    assert_same_as_export(gyroflux.Run(tmp_path), by)


@pytest.mark.parametrize("by", ["m", "lm", "orbit"])
@pytest.mark.parametrize("folder", ["catalog", "study/convergence"])
def test_the_catalogs_of_every_release_give_the_rows_of_export(folder, by):
    for release in STORED.iterdir():
        assert_same_as_export(gyroflux.Run(release / folder), by, is_older=True)


def assert_provisional_until_finished(folder, file):
    run = gyroflux.Run(folder)
    assert list(run.waveforms()) == []
    with pytest.raises(gyroflux.IncompleteResults, match="provisional"):
        run.waveform(m=2)
    coarse = run.waveform(m=2, provisional=True)
    assert coarse.final is False
    [row] = gyroflux.run(file, {"output.directory": folder, "output.checkpoint_every": 30})
    [path] = (folder / "waveforms").iterdir()
    assert gyroflux.read_waveform(path).final and run.waveform(m=2).final
    assert run.waveform(m=2).case.ny == row["ny"] > coarse.case.ny


def test_the_waveform_of_a_coarse_grid_is_not_taken_for_the_final_one(tmp_path):
    file = tmp_path / "run.json"
    file.write_text(json.dumps({
        "orbits": {"r": 15}, "modes": {"m": 2},
        "output": {"directory": str(tmp_path), "snapshot_every": 10},
    }))
    with subprocess.Popen([EXECUTABLE, "run", str(file), "--quiet"]) as job:
        while job.poll() is None and not list(tmp_path.glob("waveforms/*.provisional")):
            time.sleep(0.002)
        job.send_signal(signal.SIGUSR1)
    assert job.returncode == 75
    [path] = (tmp_path / "waveforms").iterdir()
    assert gyroflux.read_waveform(path).final is False
    assert_provisional_until_finished(tmp_path, file)
    assert gyroflux.Run(tmp_path).snapshot().final


def test_nor_is_one_that_release_1_0_has_left(tmp_path):
    folder = shutil.copytree(STORED / "1.0" / "ladder", tmp_path / "ladder")
    assert_provisional_until_finished(folder, STORED / "1.0" / "ladder.yaml")
    finished = gyroflux.Run(STORED / "1.0" / "run").waveforms()
    assert [(wave.case.r, wave.final) for wave in finished] == [(6, True), (7, True)]


@pytest.mark.parametrize("mode", ["r", "r+"])
def test_files_that_the_caller_has_open_are_read(copied_run, mode):
    run = gyroflux.Run(copied_run)
    [path] = run.waveform_paths(m=2)
    (copied_run / "waveforms" / "mine.h5").write_text("not a waveform")
    with h5py.File(run.catalog_path, mode), h5py.File(path, mode):
        assert len(run.rows()) == 4 and run.waveform(m=2).final


def test_provenance_and_parameters(time_run):
    assert time_run.provenance == version()
    assert time_run.provenance["version"] == gyroflux.__version__
    assert time_run.parameters["solver"]["grid"]["scri"] == 10
    assert json.loads(time_run.input_text)["solver"] == COARSE


def test_the_waveform_settles_on_the_frequency_domain_strain(time_run):
    wave = time_run.waveform(r=6, m=2)
    mode = gyroflux.flux(sigma=0.9, r=6, m=2, method="frequency", by="lm").select(l=3)[0]
    expected = complex(mode["h_re"], mode["h_im"]) * np.exp(-2j * mode["omega"] * wave.u[-20:])
    assert wave.strain[-20:, wave.column(3)] == pytest.approx(expected, rel=1e-3)
    assert [each.case.m for each in time_run.waveforms(dynamics="t")] == [1, 2]


def test_a_snapshot_holds_the_flux_at_scri(time_run):
    assert [round(each.tau) for each in time_run.snapshots(m=2)] == [140, 280]
    field = time_run.snapshot(m=2)
    assert field.psi.shape == (len(field.y), len(field.theta)) == (64, 16)
    power = np.sum(np.abs(field.psi[-1]) ** 2 * np.sin(field.theta)) * np.pi / 16
    flux = time_run.rows().select(r=6, m=2)[0]["flux_infinity"]
    assert power / (2 * field.case.omega) ** 2 == pytest.approx(flux, rel=0.01)


@pytest.mark.parametrize("case, text", [({}, "2 waveforms.*_m1.h5"), ({"m": 5}, "0 waveforms"),
                                        ({"spin": 0.9}, "no spin")])
def test_one_waveform_must_match(time_run, case, text):
    with pytest.raises(gyroflux.InputError, match=text):
        time_run.waveform(**case)


def test_results_in_the_journal_are_never_hidden(tmp_path, monkeypatch):
    file = tmp_path / "run.json"
    file.write_text(json.dumps({
        "orbits": {"r": {"from": 6, "to": 9, "count": 500}}, "modes": {"m": 2}, "solver": COARSE,
        "output": {"directory": str(tmp_path)},
    }))
    journal = tmp_path / "journal"
    with subprocess.Popen([EXECUTABLE, "run", str(file), "--quiet"]) as job:
        try:
            while job.poll() is None and not (journal.exists() and journal.stat().st_size):
                time.sleep(0.02)
            run = gyroflux.Run(tmp_path)
            while_running = run.rows().select(status="ok")
            assert job.poll() is None
        finally:
            job.kill()
    assert len(run.rows().select(status="ok")) >= len(while_running) > 0
    assert run.rows(journal=False).summary() == "500 pending"
    assert run.rows().keys() == run.rows(journal=False).keys()
    monkeypatch.setenv("GYROFLUX_EXECUTABLE", str(tmp_path / "absent"))
    with pytest.raises(gyroflux.IncompleteResults, match="journal"):
        run.rows()


@pytest.mark.parametrize("pattern, read", [
    ("catalog.h5", lambda run: run.rows()), ("waveforms/*m2.h5", lambda run: run.waveform(m=2)),
    ("snapshots/*m2/*2.h5", lambda run: run.snapshot(m=2)),
])
def test_newer_and_damaged_files_are_refused(copied_run, pattern, read):
    run = gyroflux.Run(copied_run)
    (path,) = copied_run.glob(pattern)
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 99
    with pytest.raises(gyroflux.NewerFormatError, match="version 99.*newer release"):
        read(run)
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(gyroflux.FormatError, match="damaged"):
        read(run)


def test_other_folders_and_files_are_refused(time_run, tmp_path):
    with pytest.raises(gyroflux.FormatError, match="output.directory"):
        gyroflux.Run(tmp_path)
    (tmp_path / "shards").mkdir()
    with pytest.raises(gyroflux.FormatError, match="merge"):
        gyroflux.Run(tmp_path)
    with pytest.raises(gyroflux.FormatError, match="not a gyroflux waveform"):
        gyroflux.read_waveform(time_run.catalog_path)
