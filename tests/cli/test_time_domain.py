"""The time-domain solver on grids that the user fixes."""

import h5py
import numpy as np
import pytest
from accuracy import distances, key, solve
from conftest import reference

GRID = {"ny": 160, "ntheta": 32, "order": 8}
CASE = """
orbits: {a: 0.5, sigma: 0.9, r: 9}
modes: {m: 2}
solver: {grid: {ny: 60, ntheta: 20, order: 8, scri: 6}, final_time: 40}
output: {directory: out, snapshot_every: 20}
"""


def test_fluxes_match_the_converged_table(gyroflux):
    wanted = {
        ("OKS", 0, 4, -0.9, 3), ("Ham", 0, 4, 0.9, 3), ("P", 0, 6, -0.9, 1), ("T", 0, 10, 0.9, 1),
        ("T", 0.9, 3, 0.5, 2), ("T", -0.9, 10, 0.5, 2),
    }
    truths = {key(row): row for row in reference("converged_fluxes.csv") if key(row) in wanted}
    rows = solve(gyroflux, truths.values(), {"grid": GRID})
    assert len(rows) == len(wanted)
    for row in rows:
        infinity, horizon, _ = distances(row, truths[key(row)])
        assert infinity < 2e-7 and horizon < 1e-4, row
        assert row["error"] is None and row["error_horizon"] is None
        assert 0 < row["transient"] < 1e-6 and row["message"] is None


def test_strain_has_the_converged_sign_and_phase_in_rows_and_waveform(gyroflux):
    truths = [row for row in reference("converged_strain.csv") if row["a"] == "0.9"]
    rows = solve(gyroflux, truths, {"grid": {"ny": 100, "ntheta": 24, "scri": 3}}, by="lm")
    strain = {(row["l"], row["m"]): complex(row["h_re"], row["h_im"]) for row in rows}
    for truth in truths:
        l, m = int(truth["l"]), int(truth["m"])  # noqa: E741
        expected = complex(float(truth["h_re"]), float(truth["h_im"]))
        assert abs(strain[l, m] / expected - 1) < (1e-6 if l == max(2, m) else 1e-4)
        [path] = gyroflux.folder.glob(f"run*/waveforms/*_m{m}.h5")
        with h5py.File(path) as file:
            wave = expected * np.exp(-1j * m * file.attrs["omega"] * file["u"][-20:])
            stored = file["strain"][-20:, list(file["l"]).index(l)]
            np.testing.assert_allclose(stored, wave, rtol=1e-3)


# Between rows the body is 0.4 of a step from the nearest on both grids, so the errors compare.
@pytest.mark.parametrize("body_row", [28, 28.4], ids=["on a row", "between rows"])
@pytest.mark.parametrize("order", [4, 6, 8, 10])
def test_errors_fall_at_the_design_order(gyroflux, order, body_row):
    y = 4 / 3 + body_row * (4 - 4 / 3) / 70
    r = round(4 * y / (4 - y), 12)
    orbit = ("flux", "--r", r, "--sigma", 0.9, "--m", 2, "--by", "lm")
    exact = gyroflux.rows(*orbit, "--method", "frequency")[0]
    errors = []
    for ny, ntheta in ((71, 32), (106, 48)):
        gyroflux.write("order.yaml", f"""
orbits: {{sigma: 0.9, r: {r}}}
modes: {{m: 2}}
solver: {{grid: {{ny: {ny}, ntheta: {ntheta}, order: {order}, scri: 4}}, final_time: 800}}
output: {{directory: out{ny}}}
""")
        row = gyroflux.rows("run", "order.yaml", "--by", "lm")[0]
        errors.append(np.hypot(row["h_re"] - exact["h_re"], row["h_im"] - exact["h_im"]))
    measured = np.log(errors[0] / errors[1]) / np.log(1.5)
    print(f"order {order} at row {body_row}: {measured:.1f}")
    assert measured == pytest.approx(order, abs=0.5)


# The body lies past row 28 of 60, and on the equator: astride the boundary of either halving.
def test_every_split_writes_the_same_field(gyroflux):
    gyroflux.write("case.yaml", CASE)
    fields = []
    for y, theta in ((1, 1), (2, 1), (1, 2), (2, 2), (3, 1)):
        gyroflux.run(
            "run", "case.yaml", "--set", f"parallel.ranks_per_case=[{y}, {theta}]",
            "--set", f"output.directory=out{y}{theta}", ranks=y * theta, code=1,
        )
        snapshots = sorted(gyroflux.folder.glob(f"out{y}{theta}/snapshots/*/*.h5"))
        assert len(snapshots) == 2
        with h5py.File(snapshots[-1]) as file:
            assert file.attrs["tau"] == pytest.approx(40, abs=1e-12)
            assert file["y"][28] < 9 * 6 / (9 + 6) < file["y"][29]
            fields.append(np.array([file["psi"], file["pi"]]))
    for field in fields[1:]:
        np.testing.assert_allclose(field, fields[0], rtol=0, atol=1e-13 * abs(fields[0]).max())


def test_a_fit_ends_a_run_early_unless_its_field_is_wanted(gyroflux):
    gyroflux.write("a.yaml", "orbits: {r: 8, sigma: 0.5}\nmodes: {m: 2}\noutput: {directory: a}\n")
    [fitted] = gyroflux.rows("run", "a.yaml")
    watched = ("run", "a.yaml", "--set", "output.directory=b", "--set", "output.snapshot_every=900")
    [planned], [settled] = gyroflux.rows(*watched, "--check"), gyroflux.rows(*watched)
    assert planned["point_steps"] == pytest.approx(settled["point_steps"], rel=0.3)
    assert fitted["point_steps"] < 0.5 * settled["point_steps"]
    assert fitted["flux_infinity"] == pytest.approx(settled["flux_infinity"], rel=fitted["error"])
    with (h5py.File(next(gyroflux.folder.glob("a/waveforms/*"))) as first,
          h5py.File(next(gyroflux.folder.glob("b/waveforms/*"))) as second):
        assert "settled_from" not in second.attrs and first["u"][-1] > 300
        count = min(len(first["u"]), len(second["u"]))
        gap = abs(first["psi4"][:count, 0] - second["psi4"][:count, 0])
        gap /= abs(second["psi4"][-1, 0])
        assert not gap[first["u"][:count] < 0.6 * first.attrs["settled_from"]].any()
        assert gap[-1] < 1e-6


def test_a_run_that_is_too_short_says_so(gyroflux):
    gyroflux.write("case.yaml", CASE)
    [row] = gyroflux.rows("run", "case.yaml", code=1)
    assert (row["status"], row["final_time"]) == ("not_converged", 40)
    assert row["transient"] > 0.1 and "had not settled" in row["message"]


@pytest.mark.parametrize("by", ["m", "orbit"])
@pytest.mark.parametrize("r, m, grid", [(60, 3, "48x16"), (6, 20, "200x16"), (4, 2, "48x16")])
def test_a_grid_too_coarse_for_its_case_says_so(gyroflux, by, r, m, grid):
    [row] = gyroflux.rows(
        "flux", "--r", r, "--m", m, "--grid", grid, "--final-time", 100, "--by", by, code=1
    )
    assert "too coarse" in row["message"]


@pytest.mark.parametrize("final_time", [[], ["--set", "solver.final_time=600"]])
def test_a_growing_mode_fails_the_case_while_the_field_is_still_finite(gyroflux, final_time):
    gyroflux.write("case.yaml", """
orbits: {a: 0.99, r: 10}
modes: {m: 12}
solver: {grid: {ny: 60, ntheta: 24, order: 10, scri: 8}}
output: {directory: out}
""")
    [row] = gyroflux.rows("run", "case.yaml", *final_time, code=1)
    assert (row["status"], row["flux_infinity"]) == ("failed", None)
    assert "growing" in row["message"]
    assert not list(gyroflux.folder.glob("out/waveforms/*"))


@pytest.mark.parametrize("setting, words", [
    ("orbits.r=3000", ["solver.grid.ny", "60", "scri", "ny >="]),
    ("solver.grid.scri=200", ["solver.grid.ny", "60", "horizon", "ny >="]),
    ("solver.grid.ntheta=10", ["solver.grid.ntheta", "10", "12"]),
    ("parallel.ranks_per_case=[1, 5]", ["ranks_per_case", "[1, 5]", "4 in theta"]),
])
def test_a_grid_that_does_not_fit_is_refused_once(gyroflux, setting, words):
    gyroflux.write("case.yaml", CASE)
    message = gyroflux.refusal("run", "case.yaml", "--set", setting, ranks=2)
    assert all(word in message for word in words), message
    assert not (gyroflux.folder / "out").exists()


def test_profile_names_the_phases(gyroflux):
    gyroflux.write("case.yaml", CASE + "parallel: {ranks_per_case: 2}")
    log = gyroflux.run("run", "case.yaml", "--profile", ranks=2, code=1).stderr
    for phase in ("Setup", "Kernel", "Ghosts", "Extraction", "Output"):
        assert "Gyro" + phase in log
