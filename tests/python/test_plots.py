import json
from dataclasses import replace

import numpy as np
import pytest
from conftest import COARSE

import gyroflux
from gyroflux import plots
from gyroflux.cli import main
from gyroflux.executable import records


def test_the_command_plots_what_the_folder_has(time_run, tmp_path):
    words = ["plot", str(time_run.folder), "--output", str(tmp_path), "--sigma", "-0.9,0.9"]
    assert main([*words, "--m", "2"]) == 0
    files = sorted(tmp_path.iterdir())
    assert [file.name for file in files] == ["field.png", "fluxes.png", "waveforms.png"]
    assert all(file.read_bytes().startswith(b"\x89PNG") for file in files)


@pytest.mark.parametrize("words, text", [
    (["--only", "convergence"], "gyroflux converge"), (["--only", "flux"], "takes fluxes"),
    (["--m", "7"], "no row matches"), (["--r", "six"], "six"),
])
def test_the_command_refuses(time_run, tmp_path, capsys, words, text):
    assert main(["plot", str(time_run.folder), "--output", str(tmp_path), *words]) == 2
    assert text in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_flux_curves_are_sorted_distinct_and_say_what_they_omit():
    rows = gyroflux.flux(dynamics=["T", "OKS"], sigma=[-0.5, 0.5], x=[0.1, 0.05, 0.08], m=2,
                         method="frequency")
    rows = rows.with_columns(status=["not_converged"] + 11 * ["ok"])
    figure = plots.fluxes(rows)
    lines = figure.axes[0].lines
    assert [len(line.get_xdata()) for line in lines] == [2, 3, 3, 3]
    assert lines[3].get_xydata().tolist() == [[rows[i]["x"], rows[i]["flux_hat"]]
                                              for i in (10, 11, 9)]
    assert len({(line.get_linestyle(), line.get_marker()) for line in lines}) == 4
    assert "1 not_converged" in figure.texts[0].get_text()


def test_only_the_settled_signal_is_drawn_as_strain(time_run):
    wave = time_run.waveform(m=2)
    real, imaginary = plots.waveforms([wave]).axes[0].lines
    mode = time_run.rows("lm").select(l=2, m=2)[0]
    assert np.hypot(real.get_ydata(), imaginary.get_ydata()) == pytest.approx(
        np.hypot(mode["h_re"], mode["h_im"]), rel=0.011)
    early = wave.u < 70
    burst = replace(wave, u=wave.u[early], psi4=wave.psi4[early], strain=wave.strain[early])
    assert "not settled" in plots.waveforms([burst]).axes[0].get_title("right")


def test_a_study_is_plotted_unless_its_report_is_stale(tmp_path):
    file = tmp_path / "study.json"
    file.write_text(json.dumps({
        "orbits": {"r": 6}, "modes": {"m": 2}, "solver": {**COARSE, "final_time": 200},
        "convergence": {"levels": 3, "factor": 1.2}, "output": {"directory": str(tmp_path)},
    }))
    printed = gyroflux.Rows.from_records(records(["converge", str(file)]))
    run = gyroflux.Run(tmp_path)
    np.testing.assert_equal(dict(run.convergence()), dict(printed))
    curve = plots.convergence(run.convergence()).axes[0].lines[0]
    assert curve.get_xydata().tolist() == [[row["ny"], row["distance"]] for row in printed]
    assert main(["plot", str(tmp_path), "--format", "pdf"]) == 0
    assert (tmp_path / "plots" / "convergence.pdf").read_bytes().startswith(b"%PDF")

    longer = ["--set", "convergence.levels=12", "--set", "output.walltime=0:0.5"]
    with pytest.raises(gyroflux.Interrupted):
        records(["converge", str(file), *longer])
    with pytest.raises((gyroflux.IncompleteResults, gyroflux.FormatError), match="converge"):
        run.convergence()


def test_each_quadrupole_has_its_own_curve():
    blocks = [{"sigma": 0.5, "x": [0.05, 0.1], **body}
              for body in ({"quadrupole": [0, 1]}, {"dynamics": "NW"})]
    rows = gyroflux.run({"orbits": blocks, "modes": {"m": 2}, "solver": {"method": "frequency"}})
    lines = plots.fluxes(rows).axes[0].lines
    assert [len(line.get_xdata()) for line in lines] == [2, 2, 2]
