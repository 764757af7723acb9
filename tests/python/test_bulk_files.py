"""A catalog whose modes and samples lie in files of their own reads as one that holds them."""

import h5py
import numpy as np
import pytest

import gyroflux

ORBITS = {"orbits": {"a": 0.5, "p": [12, 11], "e": 0.2}, "modes": {"m": [1, 2, 3]},
          "solver": {"method": "frequency", "tolerance": 1e-4}}
WAVES = {"orbits": {"path": "free", "p": 8, "duration": [20, 30]}, "modes": {"m": [1, 2]},
         "solver": {"grid": {"ny": 48, "ntheta": 16, "order": 6, "scri": 6}, "tolerance": 1e-2}}


def both(content, folder, monkeypatch):
    for name, megabytes in (("held", "8"), ("filed", "0")):
        monkeypatch.setenv("GYROFLUX_HELD_MB", megabytes)
        gyroflux.run({**content, "output": {"directory": folder / name}})
    assert (folder / "filed" / "bulk").exists() and not (folder / "held" / "bulk").exists()
    return gyroflux.Run(folder / "held"), gyroflux.Run(folder / "filed")


def test_modes(tmp_path, monkeypatch):
    held, filed = both(ORBITS, tmp_path, monkeypatch)
    ours, theirs = filed.rows("mode"), held.rows("mode")
    for name in theirs.keys():
        np.testing.assert_array_equal(ours[name], theirs[name], name)
    path = next(filed.folder.glob("bulk/*.h5"))
    with h5py.File(path, "r+") as file:
        file["modes/n"][0] += 1
    with pytest.raises(gyroflux.FormatError, match="damaged"):
        filed.rows("mode")
    path.unlink()
    with pytest.raises(gyroflux.FormatError, match="there is no file"):
        filed.rows("mode")


def test_samples(tmp_path, monkeypatch):
    held, filed = both(WAVES, tmp_path, monkeypatch)
    for wanted in ({}, {"l": 3, "m": -2, "duration": 20}):
        for ours, theirs in zip(filed.multipoles(**wanted), held.multipoles(**wanted), strict=True):
            assert (ours.l, ours.m, ours.u[-1]) == (theirs.l, theirs.m, theirs.u[-1])
            np.testing.assert_array_equal(ours.strain, theirs.strain)


def test_what_was_not_kept_says_so(tmp_path):
    for name, content in (("orbits", ORBITS), ("waves", WAVES)):
        gyroflux.run({**content, "output": {"directory": tmp_path / name, "modes": False}})
    rows = gyroflux.Run(tmp_path / "orbits").rows("mode")
    assert len(rows) == 6 and all("not kept" in text for text in rows["message"])
    with pytest.raises(gyroflux.InputError, match="not kept"):
        gyroflux.Run(tmp_path / "waves").multipoles()
