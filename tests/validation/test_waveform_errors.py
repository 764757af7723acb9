"""Every number of a waveform against its error, on seeded paths."""

import json
import random

import numpy as np
import pytest
from waveforms import distance, run, series, waves

pytest_plugins = ["conftest"]


def cases(count, quick):
    return [pytest.param(case, marks=[pytest.mark.quick] * (case in quick))
            for case in range(count)]


def random_path(draw, kind):
    body = {"dynamics": draw.choice(["T", "T", "P", "OKS"]),
            "a": round(draw.uniform(-0.95, 0.95), 2)}
    sigma = round(draw.choice([-1, 1]) * draw.uniform(0.3, 0.7), 2)
    spin = [round(draw.uniform(-0.5, 0.5), 2) for _ in range(3)]
    return {**body, **[
        {"path": "inspiral", "sigma": sigma / 2, "r": "isco",
         "mass_ratio": draw.choice([3e-3, 0.02])},
        {"path": "free", "p": round(draw.uniform(11, 14), 1), "e": round(draw.uniform(0, 0.5), 2),
         "cos_inclination": round(draw.uniform(0.3, 1), 2), "spin": spin, "duration": 200},
        {"path": "free", "r": 10, "theta": round(draw.uniform(1, 2), 2), "spin": spin,
         "velocity": [-0.37, round(draw.uniform(-0.1, 0.1), 2), round(draw.uniform(0.1, 0.2), 2)]},
        {"path": "inspiral", "sigma": sigma / 2, "r": "isco", "mass_ratio": 0.01},
        {"path": "encounter", "sigma": sigma, "energy": draw.choice([1, 1, 1.02, 1.05]),
         "angular_momentum": round(sigma + draw.choice([0, 2, 5.2, 6]), 2)},
    ][kind]}


def shares_of_totals(row, truth):
    errors = {"energy_infinity": "error", "angular_momentum_infinity": "error_angular_momentum"}
    return {name: abs(row[name] - truth[name]) / abs(row[name] * row[error])
            for name, error in errors.items() if row[name]}


def shares_of_multipoles(row, ours, truths):
    """The bounds are those of doc/errors.md."""
    truths = {(truth["l"], truth["m"]): truth for truth in truths}
    highest = max(own["peak_amplitude"] for own in ours)
    shares = {}
    for own in (own for own in ours if (own["l"], own["m"]) in truths):
        bounds = {"peak_amplitude": row["error_strain"] * highest,
                  "peak_time": own["error_peak_time"],
                  "peak_frequency": own["error_peak_frequency"]}
        if row["energy_infinity"]:
            bounds["energy_infinity"] = row["error"] * row["energy_infinity"]
        if momentum := row["angular_momentum_infinity"]:
            bounds["angular_momentum_infinity"] = row["error_angular_momentum"] * abs(momentum)
        for name, bound in bounds.items():
            gap = abs(own[name] - truths[own["l"], own["m"]][name])
            share = gap / bound if gap > 1e-12 * abs(own[name]) and bound is not None else 0
            shares[f"{name} by lm"] = max(share, shares.get(f"{name} by lm", 0))
    return shares


def shares_of_series(row, ours, truths):
    psi4, strain = series(ours), series(ours, "h")
    of_psi4, of_strain = (row[error] * max(abs(values).max() for _, values in own.values())
                          for error, own in (("error", psi4), ("error_strain", strain)))
    of_rate = 2 * np.sqrt(2 * of_strain * of_psi4)
    true = {(truth["l"], truth["m"], truth["u"]): truth["frequency"] for truth in truths}
    frequency = [
        abs(own["frequency"] - true[key]) * size / (of_rate + abs(own["frequency"]) * of_strain)
        for own in ours if (key := (own["l"], own["m"], own["u"])) in true
        if (size := np.hypot(own["h_re"], own["h_im"])) > 10 * of_strain]
    return {"psi4": distance(psi4, series(truths)) / row["error"],
            "strain": distance(strain, series(truths, "h")) / row["error_strain"],
            "frequency": max(frequency, default=0)}


def report(what, shares):
    print(f"\n{what}: " + json.dumps({name: round(share, 3) for name, share in shares.items()}))
    assert max(shares.values()) <= 1


def random_path_in_pieces(draw, kind):
    body = {"dynamics": draw.choice(["T", "T", "P", "OKS"]),
            "a": round(draw.uniform(-0.95, 0.95), 2)}
    sigma = round(draw.choice([-1, 1]) * draw.uniform(0.3, 0.7), 2)
    energy = draw.choice([1, 1, 1.001, 1.03, 1.1, 1.4])
    encounter = {"path": "encounter", "sigma": sigma, "energy": energy}
    # Under P a wider flyby takes too many steps.
    widest = 14 if body["dynamics"] == "P" else 60
    return {**body, **[
        {**encounter, "angular_momentum": round(energy * (sigma + draw.uniform(-2, 2)), 2)},
        {**encounter, "angular_momentum": round(energy * (sigma + draw.uniform(2.5, 6)), 2)},
        {**encounter, "angular_momentum": round(draw.choice([-1, 1]) * draw.uniform(8, widest), 2)},
        {"path": "inspiral", "sigma": sigma / 2, "r": round(7.6 - 3.7 * body["a"] - sigma, 1),
         "mass_ratio": draw.choice([2e-3, 4e-3])},
        {"path": "free", "dynamics": draw.choice(["T", "OKS"]), "p": round(draw.uniform(10, 11), 1),
         "e": round(draw.uniform(0, 0.1), 2), "duration": 12100, "sigma": sigma / 2},
    ][kind]}


def finer_grid(gyroflux, path, m, tolerance, row):
    """One much finer grid for the whole path, with the lead-in and window of a tighter run."""
    factor = 1.5 if row["valid_until"] < 5000 else 1.2
    scri, rows = row["scri"], factor * row["ny"]
    if row["pieces"] > 1 and path["path"] == "inspiral":
        # The row has the grid of the plunge, which need not reach out to the start.
        scri, rows = scri + 1.5, 45 + (rows - 45) * (scri + 3.5) / (scri + 2)
    grid = {"ny": round(rows), "ntheta": 4 * round(0.24 * factor * row["ntheta"]), "order": 10,
            "scri": scri}
    return run(gyroflux, path, [m], min(tolerance, 1e-3) / 30, "fine", code=None, grid=grid)


@pytest.mark.parametrize("case", cases(30, quick=[0, 13]))
def test_one_m(gyroflux, sweep, case):
    draw = random.Random(sweep.seed(case))
    path = random_path(draw, case % 5)
    m = draw.choice([0, 1, 2, 2, 3, 4])
    tolerance = draw.choice([1e-2, 1e-3, 1e-3]) if case % 5 in (2, 4) else draw.choice([1e-3, 1e-4])
    check_one_m(gyroflux, path, m, tolerance)


@pytest.mark.parametrize("case", cases(30, quick=[2]))
def test_one_m_in_pieces(gyroflux, sweep, case):
    draw = random.Random(sweep.seed(200 + case))
    kind = case % 3 if case < 24 else 3 + (case >= 28)
    path = random_path_in_pieces(draw, kind)
    # Under P a tight tolerance may put a flyby on one grid, which takes an hour.
    tolerances = [0.1, 1e-3] + [1e-4, 1e-5] * (kind == 2 and path["dynamics"] != "P")
    check_one_m(gyroflux, path, draw.choice([0, 1, 2, 2, 3, 5]), draw.choice(tolerances))


def check_one_m(gyroflux, path, m, tolerance):
    run(gyroflux, path, [m], tolerance, code=None)
    [row] = gyroflux.rows("export", "out", "--by", "m")
    if row["status"] != "ok":
        pytest.skip(f"{json.dumps(path)} m = {m}: {row['message']}")
    [plan] = gyroflux.rows("run", "a.yaml", "--check", "--set", "output.directory=plan")
    if path["path"] == "encounter" and (row["pieces"] > 1 or row["ny"] is None):
        # No grid could follow it as far out. Round-off limits a wide flyby to about 1e-7.
        tighter = min(tolerance, 1e-3) / (50 if row["pieces"] == 1 else 20)
        [truth] = run(gyroflux, path, [m], tighter, "fine", code=None)
    else:
        [truth] = finer_grid(gyroflux, path, m, tolerance, row)
    assert row["error"] <= tolerance or "too faint" in row["message"]

    def both(*flags):
        return [gyroflux.rows("export", folder, *flags) for folder in ("out", "fine")]

    # A fixed grid may list fewer l, or also the highest, which are nothing but its own error.
    ours, truths = both("--by", "lm")
    truths = [own for own in truths if own["l"] <= max(own["l"] for own in ours) + 4]
    unlisted = [own for own in ours if own["l"] > max(own["l"] for own in truths)]
    for name in ("energy_infinity", "angular_momentum_infinity"):
        truth[name] = truth[name] and sum(own[name] for own in truths + unlisted)
    # Before a breakdown the peak is at the last valid time, which depends on the tolerance.
    if row["energy_infinity"] is None and row["valid_until"] != truth["valid_until"]:
        truths = []
    spacing = 0.7 * (1 + row["valid_until"] // 1500)
    foretold = plan["point_steps"] / row["point_steps"]
    what = (f"{json.dumps(path)} m = {m} at {tolerance}, {row['pieces']} pieces, "
            f"{row['point_steps']:.1e} point-steps, foretold {foretold:.2f} of them")
    report(what, {
        **shares_of_totals(row, truth), **shares_of_multipoles(row, ours, truths),
        **shares_of_series(row, *both("--by", "time", "--sample-every", spacing))})


@pytest.mark.parametrize("case", range(5))
def test_sums_and_their_recoil(gyroflux, sweep, case):
    path = random_path(random.Random(sweep.seed(100 + case)), case)
    modes = "all" if case < 2 else [1, 2]
    [row] = run(gyroflux, path, modes, 0.03)
    [truth] = run(gyroflux, path, modes, 1e-3, "fine")
    recoil = abs(row["recoil"] - truth["recoil"]) / (row["recoil"] * row["error_recoil"])
    report(json.dumps(path), {**shares_of_totals(row, truth), "recoil": recoil})


@pytest.mark.parametrize("case", cases(24, quick=[1]))
def test_a_rounded_table_is_within_its_error(gyroflux, sweep, case):
    draw = random.Random(sweep.seed(case))
    a = round(draw.uniform(-0.9, 0.9), 2)
    path = ("--path", "free", "--a", a, "--p", round(draw.uniform(10, 14), 1),
            "--e", round(draw.uniform(0, 0.4), 2), "--duration", 500)
    rows = gyroflux.rows("worldline", *path, "--sample-every", draw.choice([0.25, 1, 2, 3]))
    digits = draw.randint(7, 10)
    gyroflux.write("path.txt", "t r theta phi\n" + "".join(
        " ".join(f"{row[name]:.{digits}g}" for name in ("t", "r", "theta", "phi")) + "\n"
        for row in rows))
    table = ("--path", "file", "--a", a, "--worldline", "path.txt", "--m", 2,
             "--tolerance", max(2e-4, 10.0**(5 - digits)))
    # The error of a row that has missed its tolerance must hold too.
    rows = gyroflux.rows("waveform", *table, "--by", "time", code=None)
    [row] = gyroflux.rows("waveform", *table, code=None)
    true = distance(series(rows), waves(gyroflux, *path, "--m", 2, "--tolerance", 1e-6))
    report(f"{digits} digits", {"table": true / row["error"]})
