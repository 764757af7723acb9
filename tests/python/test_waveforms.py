"""Waveforms from Python, and their plots."""

import numpy as np
import pytest

import gyroflux
from gyroflux import plots
from gyroflux.cli import main

MERGER = {"path": "inspiral", "r": 6.1, "mass_ratio": 0.05}
GRID = {"ny": 105, "ntheta": 16, "order": 10, "scri": 2}


@pytest.fixture(scope="module")
def merger(tmp_path_factory):
    folder = tmp_path_factory.mktemp("merger")
    rows = gyroflux.run({
        "orbits": MERGER, "modes": {"m": [1, 2]}, "solver": {"grid": GRID, "tolerance": 1e-3},
        "output": {"directory": folder, "snapshot_every": 60},
    })
    assert list(rows["fate"]) == ["plunged"]
    return gyroflux.Run(folder)


def test_a_folder_holds_what_the_command_prints(merger):
    flags = {**MERGER, "m": [1, 2], "grid": "105x16,10,2", "tolerance": 1e-3}
    printed, stored = gyroflux.waveform(**flags, by="lm"), merger.rows("lm")
    assert set(printed.keys()) == set(stored.keys()) and -2 in stored["m"]
    for name in printed.keys():
        np.testing.assert_array_equal(printed[name], stored[name], name)

    [wave] = merger.multipoles(l=3, m=-2)
    [same] = gyroflux.multipoles(merger.rows("time", sample_every=0.5).select(l=3, m=-2))
    for name in ("u", "psi4", "strain"):
        np.testing.assert_array_equal(getattr(wave, name), getattr(same, name))
    at_peak = np.interp(wave.row["peak_time"], wave.u, wave.frequency)
    assert at_peak == pytest.approx(wave.row["peak_frequency"], 1e-3)


def test_the_frequency_does_not_depend_on_the_spacing(merger):
    [stored] = merger.multipoles(l=2, m=2)
    ringing = (stored.u > stored.row["peak_time"] + 35) & (stored.u < stored.row["peak_time"] + 70)
    assert stored.frequency[ringing].mean() == pytest.approx(0.3737, abs=3e-3)
    for spacing in (1, 10, 30):
        rows = merger.rows("time", sample_every=spacing).select(l=2, m=2)
        [wave] = gyroflux.multipoles(rows)
        strong = abs(wave.strain) > 1e-4
        np.testing.assert_allclose(wave.frequency[strong],
                                   stored.frequency[np.isin(stored.u, wave.u)][strong], 1e-5)
        bare = gyroflux.Multipole(wave.l, wave.m, wave.u, wave.psi4, wave.strain, wave.row)
        if spacing == 1:
            np.testing.assert_allclose(bare.frequency[strong], wave.frequency[strong], 0.02)
        else:
            with pytest.raises(gyroflux.InputError, match="too far apart"):
                bare.frequency


def test_vectors_are_one_value_each():
    rows = gyroflux.waveform(path="free", r=9, velocity=[[0, 0, 0.4], [0, 0.1, 0.4]], m=2,
                             spin=np.array([0.3, 0, 0.4]), max_point_steps=1, check=False)
    assert list(rows["velocity"]) == ["0 0 0.4", "0 0.1 0.4"] and list(rows["sigma"]) == [0.5, 0.5]
    with pytest.raises(gyroflux.InputError, match="three numbers"):
        gyroflux.waveform(path="free", r=9, velocity=[0, 0.4])


def test_the_plots_show_the_path_the_signal_and_the_field(merger, tmp_path):
    assert main(["plot", str(merger.folder), "--output", str(tmp_path), "--dpi", "40"]) == 0
    assert sorted(file.name for file in tmp_path.iterdir()) == [
        "animation.gif", "field.png", "orbit.png", "signal.png"]
    wave = merger.multipoles(m=2)[0]
    drawn = plots.signal(merger.multipoles()).axes[0].lines[0]
    np.testing.assert_array_equal(drawn.get_ydata(), wave.strain.real)
    path = gyroflux.worldline(**MERGER)
    assert path["r"][0] == pytest.approx(6.1) and path["r"][-1] < 2.01
    np.testing.assert_array_equal(plots.orbit(path).axes[-1].lines[0].get_ydata(), path["r"])
