"""Eccentric and inclined orbits against runs at a thousandth of the tolerance:

    python3 -m pytest -s tests/validation/test_bound_sweep.py
"""

import json
import math
import random
import re
import shutil
import subprocess
from collections import Counter, defaultdict

import pytest
from conftest import EXECUTABLE

pytest_plugins = ["conftest"]

ERRORS = {
    "flux_infinity": "error",
    "flux_horizon": "error_horizon",
    "angular_momentum_flux_infinity": "error_angular_momentum_infinity",
    "angular_momentum_flux_horizon": "error_angular_momentum_horizon",
    "carter_rate_infinity": "error_carter_infinity",
    "carter_rate_horizon": "error_carter_horizon",
    "dp_dt": "error_dp_dt",
    "de_dt": "error_de_dt",
    "dcos_inclination_dt": "error_dcos_inclination_dt",
}
ERRORS |= {f"d{name}_dsigma": f"error_d{name}" for name in ERRORS}
KINDS = ("spinning", "inclined", "spinning, static mode", "inclined, static mode", "spinning",
         "resonant", "derivative", "inclined, strong field")
GENERAL_KINDS = ("linear", "linear, derivative", "derivative, inclined", "linear, polar",
                 "derivative, extreme", "linear, derivative, static mode", "linear, extreme",
                 "linear, derivative, strong field")
LOOSEST = 0.1


def log_uniform(draw, low, high):
    return math.exp(draw.uniform(math.log(low), math.log(high)))


def random_orbit(draw, kind):
    orbit = {
        "a": draw.choice([draw.uniform(-0.99, 0.99)] * 3 + [0.99, draw.uniform(0.8, 0.99)]),
        "e": draw.choice([draw.uniform(0, 0.8)] * 4 + [0.8, log_uniform(draw, 1e-4, 0.1)]),
        "above_separatrix": log_uniform(draw, 0.01, 190),
    }
    if "extreme" in kind:
        orbit.update(draw.choice([{"a": draw.choice([-0.999, 0.999])},
                                  {"e": draw.uniform(0.85, 0.95)}]))
    if kind.startswith("spinning") or kind == "derivative":
        return {**orbit, "sigma": draw.uniform(-1, 1)}
    if "strong field" in kind:
        orbit = {"a": draw.uniform(0.7, 0.99), "e": draw.uniform(0.4, 0.8),
                 "above_separatrix": log_uniform(draw, 0.01, 2)}
    tilts = [draw.uniform(0.001, 1)] * 4 + [1 - log_uniform(draw, 1e-6, 0.1)]
    orbit["cos_inclination"] = 0 if "polar" in kind else draw.choice(tilts)
    if kind == "derivative, extreme" and draw.random() < 0.5:
        orbit["cos_inclination"] = 1
    if "linear" in kind:  # far enough from the separatrix for the expansion to exist
        orbit["sigma"] = draw.uniform(-1, 1) * min(1, orbit["above_separatrix"] / 4)
    return orbit


def flags(orbit):
    return [f"--{name.replace('_', '-')}={value!r}" for name, value in orbit.items()]


def with_static_mode(gyroflux, draw, orbit, m):
    """Moves the orbit in p to where m Omega_phi + k Omega_theta + n Omega_r = 0, or just beside."""
    is_flat = "cos_inclination" not in orbit
    k = 0 if is_flat else draw.randint(2, 4) if m == 0 else draw.choice([-1, 1, 2])
    k += m + k == 0
    shape = flags({name: value for name, value in orbit.items() if name != "above_separatrix"})

    def harmonics(heights):
        rows = gyroflux.rows("orbit", *shape, "--above-separatrix", heights, code=None)
        return [((m * row["omega_phi"] + k * (row["omega_theta"] or 0)) / row["omega_r"],
                 row["p"] - row["separatrix"]) for row in rows if row["status"] == "ok"]

    points = harmonics("0.01:190:200:log")
    ends = sorted((points[0][0], points[-1][0]))
    wholes = range(math.ceil(ends[0]), math.floor(ends[1]) + 1)
    n = wholes[min(int(draw.expovariate(0.5)), len(wholes) - 1)]
    for refinement in range(3):
        (low, near), (high, far) = next(
            pair for pair in zip(points, points[1:]) if (pair[0][0] - n) * (pair[1][0] - n) <= 0
        )
        if refinement < 2:
            points = harmonics(f"{near!r}:{far!r}:1000")
    height = near + (far - near) * (n - low) / (high - low)
    detuning = draw.choice([0, draw.choice([-1, 1]) * log_uniform(draw, 1e-13, 1e-3)])
    return {**orbit, "above_separatrix": height * (1 + detuning)}


def write_case(gyroflux, case, tolerance):
    return gyroflux.write("case.yaml", json.dumps({
        "orbits": case["orbit"], "modes": {"m": case["m"]}, "output": {"directory": "case"},
        "solver": {"method": "frequency", "tolerance": tolerance,
                   "spin_derivative": "derivative" in case["kind"],
                   "held_fixed": case.get("held", "turning_points")},
    }))


def affordable(gyroflux, case, seconds=1):
    file = write_case(gyroflux, case, case["tolerance"] / 1000)
    plan = gyroflux.run("run", file, "--check", code=None)
    hours = re.search(r"estimated cost: (\S+) core-hours", plan.stdout + plan.stderr)
    return not hours or 3600 * float(hours[1]) <= seconds


def random_case(gyroflux, draw, kind, is_quick):
    """An orbit that costs too much keeps its place, with one m or a looser tolerance.

    Its cost is timed, so the quick slice does not ask: it must be the same on a busy machine.
    """
    orbit = random_orbit(draw, kind)
    m = draw.choice([0, 1, 2, draw.randint(3, 6), draw.randint(3, 20)])
    if kind == "resonant" or kind.endswith("static mode"):
        m = 0 if kind == "resonant" else draw.randint(1, 3)
        spin = {"sigma": orbit.pop("sigma")} if "linear" in kind else {}
        orbit = with_static_mode(gyroflux, draw, orbit, m)
        if spin:  # the modes are those of the geodesic
            [geodesic] = gyroflux.rows("orbit", *flags(orbit))
            del orbit["above_separatrix"]
            orbit.update(p=geodesic["p"], sigma=1e-3 * spin["sigma"])
    held = "turning_points"
    if "derivative, " in kind or ", derivative" in kind:
        held = draw.choice([held, "frequencies", "geodesic"])
    tolerance = draw.choice([1e-8, *[log_uniform(draw, 1e-8, LOOSEST)] * 5])
    looser = math.sqrt(tolerance * LOOSEST)
    options = [("all", tolerance), ("all", looser), ("all", LOOSEST)] * (draw.random() < 0.75)
    options += [(m, tolerance), (m, looser), (m, LOOSEST)]
    if is_quick and kind in (KINDS[0], GENERAL_KINDS[0]):
        orbit.update(e=orbit["e"] / 3, above_separatrix=orbit["above_separatrix"] + 4)
        options = [("all", max(looser, 1e-3))]
    elif is_quick:
        options = [(min(m, 3), max(looser, 1e-2))]
    for modes, aim in options:
        case = {"kind": kind, "orbit": orbit, "m": modes, "tolerance": aim, "held": held}
        if is_quick or affordable(gyroflux, case):
            break
    return case


def solve(gyroflux, case, tolerance):
    """The row of each m, and for m: all the total too."""
    file = write_case(gyroflux, case, tolerance)
    found = {row["m"]: row for row in gyroflux.rows("run", file, code=None, timeout=None)}
    if case["m"] == "all":
        [found["all"]] = gyroflux.rows("export", "case", "--by", "orbit", code=None)
    shutil.rmtree(gyroflux.folder / "case")
    return found


def shares_of_errors(row, truth):
    """Each true error over the stated one. A truth that round-off limits has its error allowed."""
    for name, error in ERRORS.items():
        if row.get(name) is None:
            continue
        stated = abs(row[name]) * row[error]
        if truth["status"] != "ok":
            stated += abs(truth[name]) * truth[error]
        gap = abs(row[name] - truth[name])
        yield name, gap / stated if stated else math.inf if gap else 0


@pytest.mark.quick
@pytest.mark.parametrize("kinds", [KINDS, GENERAL_KINDS], ids=["exact", "general"])
def test_no_ok_row_lies_outside_its_errors(gyroflux, sweep, kinds):
    tally = defaultdict(Counter)
    worst = defaultdict(lambda: (0, None))
    with open(gyroflux.folder / "rows.jsonl", "w", encoding="utf-8", buffering=1) as record:
        for index in range(sweep.size(200, quick=7)):
            draw = random.Random(f"{sweep.seed(2027)} {index}")
            kind = kinds[index % len(kinds)]
            case = random_case(gyroflux, draw, kind, sweep.quick)
            truths = solve(gyroflux, case, case["tolerance"] / 1000)
            tally[kind]["orbits"] += 1
            looser = log_uniform(draw, case["tolerance"], LOOSEST)
            for tolerance in [case["tolerance"]] + [looser] * (case["tolerance"] < 1e-2):
                for m, row in solve(gyroflux, case, tolerance).items():
                    truth = truths.get(m, {})
                    compared = row["status"] == "ok" and truth.get("flux_infinity") is not None
                    shares = dict(shares_of_errors(row, truth)) if compared else {}
                    entry = {**case, "index": index, "at": tolerance, "row": m, "shares": shares,
                             "status": row["status"], "message": row["message"],
                             "truth": truth.get("status"), "seconds": truth.get("seconds")}
                    print(json.dumps(entry), file=record)
                    by = "orbit" if m == "all" else "m"
                    tally[kind][f"by {by}, {'compared' if compared else row['status']}"] += 1
                    for name, share in shares.items():
                        worst[name] = max(worst[name], (share, entry), key=lambda pair: pair[0])
    for kind, counts in tally.items():
        print(f"\n{kind}: {dict(sorted(counts.items()))}", end="")
    for name, (share, _) in worst.items():
        print(f"\n{name}: at most {share:.2f} of its error", end="")
    assert not {name: found for name, found in worst.items() if found[0] > 1}
    counts = sum(tally.values(), Counter())
    for by in ("m", "orbit"):
        assert counts[f"by {by}, not_converged"] <= 0.05 * counts[f"by {by}, compared"]
        assert counts[f"by {by}, compared"] > 0 and not counts[f"by {by}, failed"]


@pytest.mark.parametrize("a, height, e, tilt", [(0.9, 0.1, 0.7, 0.5), (0.99, 0.3, 0.5, 0.7)])
def test_totals_too_costly_for_the_sweep(gyroflux, a, height, e, tilt):
    orbit = {"a": a, "above_separatrix": height, "e": e, "cos_inclination": tilt}
    case = {"kind": "inclined", "orbit": orbit, "m": "all"}
    truths = solve(gyroflux, case, LOOSEST / 1000)
    rows = solve(gyroflux, case, LOOSEST)
    assert {row["status"] for row in rows.values()} == {"ok"}
    worst = max(share for m, row in rows.items() for _, share in shares_of_errors(row, truths[m]))
    print(f"\n{orbit}: at most {worst:.2f} of an error, in {len(rows)} rows")
    assert worst <= 1


def test_strong_fields_against_whole_boxes_of_modes(sweep):
    program = EXECUTABLE.parent / "tests" / "validation" / "box_sweep"
    assert subprocess.run([program, str(sweep.seed(1)), "200"]).returncode == 0
