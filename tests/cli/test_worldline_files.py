"""Waveforms of paths that a table gives."""

import numpy as np
import pytest
from waveforms import distance, sum_of_modes, waves

TABLE = ("--path", "file", "--worldline", "path.txt", "--m", 2)


def circle(r=8, omega=8**-1.5, step=2, end=400):
    t = np.arange(0, end, step)
    return {"t": t, "r": r + 0 * t, "theta": np.pi / 2 + 0 * t, "phi": omega * t}


def text_of(columns, separator=" ", form="{:.17g}"):
    rows = [separator.join(map(form.format, row)) for row in zip(*columns.values())]
    return "\n".join([separator.join(columns), *rows]) + "\n"


def test_a_table_of_a_spinning_plunge_gives_its_waves(gyroflux):
    path = ("--path", "free", "--r", 9, "--sigma", 0.5, "--velocity", "-0.41,0,0.2")
    gyroflux.run("worldline", *path, "-o", "path.txt", "--format", "csv")
    [row] = gyroflux.rows("waveform", *TABLE, "--tolerance", 1e-2, "--max-point-steps", 1, code=1)
    assert (row["fate"], row["sigma"]) == ("plunged", pytest.approx(0.5))
    loose = ("--tolerance", 1e-2)
    direct = waves(gyroflux, *path, "--m", 2, *loose)
    assert distance(waves(gyroflux, *TABLE, *loose), direct) < 1e-3


def test_a_table_of_a_precessing_orbit_gives_its_waves(gyroflux):
    path = ("--path", "free", "--p", 9, "--e", 0.2, "--spin", "0.5,0,0.2", "--duration", 60)
    gyroflux.run("worldline", *path, "-o", "path.txt", "--format", "csv")
    grid = ("--tolerance", 1e-2, "--grid", "70x16,10,6")
    direct = waves(gyroflux, *path, "--m", 2, *grid)
    assert distance(waves(gyroflux, *TABLE, *grid), direct) < 1e-4


def test_a_table_of_a_short_inspiral_reads_back(gyroflux):
    path = ("--path", "inspiral", "--sigma", 0.3, "--r", 4.5, "--mass-ratio", 0.05)
    gyroflux.run("worldline", *path, "--a", 0.5, "-o", "path.txt", "--format", "csv")
    flags = ("--a", 0.5, "--tolerance", 1e-2)
    direct = waves(gyroflux, *path, "--m", 2, *flags)
    assert distance(waves(gyroflux, *TABLE, *flags), direct) < 1e-3


def test_a_dense_table_with_few_digits_is_smoothed(gyroflux):
    modes = gyroflux.rows("flux", "--p", 8, "--m", 2, "--method", "frequency", "--by", "mode")
    columns = circle(step=0.05, end=200)
    columns["phi"] %= 2 * np.pi
    gyroflux.write("path.txt", text_of(columns, form="{:.8g}"))
    ours = waves(gyroflux, *TABLE, "--tolerance", 1e-3)
    assert ours[2, 2][0][0] < 0
    assert distance(ours, sum_of_modes(modes, 0, 2, ours[2, 2][0])) < 1e-4


def test_a_forced_path_runs_and_says_how_far_it_is_off(gyroflux):
    gyroflux.write("path.txt", text_of(circle(omega=1.1 * 8**-1.5, end=700)))
    [row] = gyroflux.rows("waveform", *TABLE, "--tolerance", 1e-2)
    assert "does not obey the equations of motion" in row["message"]
    # The missing force is (1.1^2 - 1) (1 - 2/r) u^t of the pull.
    assert "off by 0.2" in row["message"] and row["valid_from"] > 100


@pytest.mark.parametrize("dynamics", ["T", "P"])
def test_the_hidden_momentum_is_found_from_the_positions(gyroflux, dynamics):
    body = ("--dynamics", dynamics, "--sigma", 0.9)
    [mode, *_] = gyroflux.rows("flux", *body, "--r", 6, "--m", 2, "--method", "frequency",
                               "--by", "lm")
    gyroflux.write("path.txt", text_of(circle(6, mode["omega"], step=1, end=60)))
    rows = gyroflux.rows("waveform", *TABLE, *body, "--by", "lm")
    assert not rows[0]["message"]
    amplitude = abs(complex(mode["h_re"], mode["h_im"]))
    assert rows[0]["peak_amplitude"] == pytest.approx(amplitude, rel=1e-4)


def test_a_slight_force_costs_only_the_start_of_the_waves(gyroflux):
    gyroflux.write("path.txt", text_of(circle(omega=1.0001 * 8**-1.5, end=400)))
    [loose], [tight] = (gyroflux.rows("waveform", *TABLE, "--tolerance", tolerance, "--grid",
                                      "80x16") for tolerance in (1e-3, 1e-5))
    assert loose["valid_from"] < tight["valid_from"] < 250
    assert "are left out, also of the totals" in tight["message"] and tight["recoil"] is None


@pytest.mark.parametrize("encoding, change", [
    ("utf-8-sig", lambda text: "# my orbit\n" + text.replace(" ", ",").replace("\n", "\r\n")),
    ("utf-16", lambda text: text.replace(" ", "\t").replace("theta", "THETA").replace("phi", "φ")),
    ("cp1252", lambda text: "# é\n" + text.replace(" ", ";").replace(".", ",")),
    ("utf-8", lambda text: "# " + "\n".join(" ".join(line.split()[::-1])
                                            for line in text.split("\n"))),
])
def test_it_is_read_as_people_save_it(gyroflux, encoding, change):
    text = text_of(circle())
    found = []
    for content in (text.encode(), change(text).encode(encoding)):
        (gyroflux.folder / "path.txt").write_bytes(content)
        found.append(gyroflux.rows("worldline", *TABLE[:4], "--sample-every", 50))
    assert found[0] == found[1] and found[0][2]["phi"] == pytest.approx(100 * 8**-1.5)


def test_a_changed_table_is_another_case(gyroflux):
    gyroflux.write("a.yaml", "orbits: {path: file, worldline: path.txt}\nmodes: {m: 2}\n"
                   "solver: {grid: {ny: 80, ntheta: 16}, tolerance: 0.01}\n"
                   "output: {directory: a}\n")
    energies = []
    for r in (8, 9):
        gyroflux.write("path.txt", text_of(circle(r, r**-1.5, end=100)))
        energies += [row["energy_infinity"] for row in gyroflux.rows("run", "a.yaml", ranks=2)]
    (gyroflux.folder / "path.txt").unlink()
    assert [row["energy_infinity"] for row in gyroflux.rows("export", "a")] == energies[::-1]
    assert energies[0] > 1.5 * energies[1]


def changed(name, value, rows=slice(100, None)):
    columns = circle()
    columns[name] = columns[name].astype(float)
    columns[name][rows] = value
    return text_of(columns)


def with_momentum(mass):
    pt = np.full(200, mass / np.sqrt(1 - 3 / 8))
    return text_of({**circle(), "pt": pt, "pr": 0 * pt, "ptheta": 0 * pt, "pphi": pt * 8**-1.5})


WAVY = {**circle(step=8, end=800), "r": 8 + np.sin(np.arange(0, 800, 8) / 12)}


@pytest.mark.parametrize("text, words", [
    (changed("theta", 0.001), "path.txt:102: the path passes through a pole"),
    (changed("theta", 90, slice(None)), "not in radians"),
    (changed("t", 0, 50), "path.txt:52: t is 0"),
    (changed("r", np.nan, 7), "path.txt:9: r is 'nan'"),
    (text_of(circle(omega=0.12)), "faster than light"),
    (text_of(WAVY), "too coarsely sampled here"),
    (text_of(circle(step=20)), "too coarsely sampled: it needs 40 rows"),
    (text_of({**circle(), "pt": np.ones(200)}), "give all or none of pt, pr"),
    (with_momentum(1e-3), "has the mass 0.001"),
    (with_momentum(-1), "points into the past"),
    (text_of(circle(omega=6.3 / 2 + 0.03)), "faster than light"),
    (text_of({**circle(), "a": np.full(200, 0.5)}), "the table is for a = 0.5"),
    ("t r theta\n0 8 1\n", "no column phi"),
    ("", "empty"),
], ids=lambda value: value[:30] if "\n" not in value else "")
def test_a_bad_table_is_refused_with_its_place(gyroflux, text, words):
    gyroflux.write("path.txt", text)
    message = gyroflux.refusal("waveform", *TABLE)
    assert words in message and "path.txt" in message
