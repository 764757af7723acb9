"""The executable's commands as functions. doc/commands.md describes their flags and columns.

Every function takes all combinations of its lists, which may also be text such as "1..5" or
"10:1000:9:log". `orbits_from` is the path of a table with one orbit in each row. What is None takes
the executable's default. With `check`, a function raises CasesFailed if a row failed or missed its
tolerance, or if none is ok.
"""

import json
import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Literal

import numpy as np

from .arguments import Values, check_size, flags, flat, list_flags, listed, words
from .errors import CasesFailed, InputError
from .executable import records
from .rows import Rows

By = Literal["m", "lm", "orbit", "mode", "time"]
File = str | os.PathLike[str]


def checked(rows: Rows, check: bool = True) -> Rows:
    bad = rows[~np.isin(rows["status"], ["ok", "no_orbit"])]
    if not check or (len(bad) == 0 and "ok" in rows["status"]):
        return rows
    first = (bad or rows)[0]
    case = ", ".join(f"{key}={first[key]}" for key in (*rows.path_names(), "m")
                     if key in first and first[key] == first[key] and first[key] != "")
    raise CasesFailed(f"{rows.summary()}. The first is {case}: {first['message']}", rows)


def over_orbits(
    command: Sequence[str], check: bool, ranks: int | None = None, progress: bool = False,
    orbits_from: File | None = None, m: Values | None = None, **lists: Values | None,
) -> Rows:
    arrays = {name: flat(name, values) for name, values in {**lists, "m": m}.items()
              if values is not None}
    check_size(arrays)
    given = {name: words(name, values) for name, values in arrays.items()}
    modes = ",".join(given.pop("m", [])) or None
    command = [*command, *flags(m=modes, orbits_from=orbits_from)]
    found = [row for line in list_flags(given)
             for row in records([*command, *line], ranks, progress)]
    return checked(Rows.from_records(found), check)


def orbit(
    *, dynamics: Values | None = None, a: Values | None = None, sigma: Values | None = None,
    r: Values | None = None, x: Values | None = None, orbits_from: File | None = None,
    p: Values | None = None, above_separatrix: Values | None = None, e: Values | None = None,
    cos_inclination: Values | None = None, quadrupole: Values | None = None, check: bool = True,
) -> Rows:
    """Circles at the radii r or the frequency parameters x, or bound orbits given by p."""
    return over_orbits(["orbit"], check, orbits_from=orbits_from,
                       dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, r=r, x=x, p=p,
                       above_separatrix=above_separatrix, e=e, cos_inclination=cos_inclination)


def isco(
    *, dynamics: Values | None = None, a: Values | None = None, sigma: Values | None = None,
    orbits_from: File | None = None, quadrupole: Values | None = None, check: bool = True,
) -> Rows:
    """Innermost stable circular orbits."""
    return over_orbits(["isco"], check, orbits_from=orbits_from,
                       dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole)


def energetics(
    *, x: Values | None = None, dynamics: Values | None = None, a: Values | None = None,
    sigma: Values | None = None, orbits_from: File | None = None,
    quadrupole: Values | None = None, check: bool = True,
) -> Rows:
    """The binding energy and its spin parts."""
    return over_orbits(["energetics"], check, orbits_from=orbits_from,
                       dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, x=x)


def trajectory(
    *, orbits: float, dynamics: Values | None = None, a: Values | None = None,
    sigma: Values | None = None, r: Values | None = None, x: Values | None = None,
    orbits_from: File | None = None, kick: float | None = None, worldline: int | None = None,
    p: Values | None = None, above_separatrix: Values | None = None, e: Values | None = None,
    cos_inclination: Values | None = None, quadrupole: Values | None = None, check: bool = True,
) -> Rows:
    """A summary of each integrated orbit or, with `worldline`, that many points a period."""
    command = ["trajectory", *flags(orbits=orbits, kick=kick, worldline=worldline)]
    return over_orbits(command, check, orbits_from=orbits_from,
                       dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, r=r, x=x, p=p,
                       above_separatrix=above_separatrix, e=e, cos_inclination=cos_inclination)


def flux(
    *, dynamics: Values | None = None, a: Values | None = None, sigma: Values | None = None,
    r: Values | None = None, x: Values | None = None, orbits_from: File | None = None,
    p: Values | None = None, above_separatrix: Values | None = None, e: Values | None = None,
    cos_inclination: Values | None = None, quadrupole: Values | None = None,
    m: Values | None = None, method: Literal["time", "frequency"] = "time",
    tolerance: float | None = None, by: By = "m", spin_derivative: bool = False,
    grid: str | None = None, final_time: float | None = None, max_point_steps: float | None = None,
    ranks: int | None = None, progress: bool = False, check: bool = True,
) -> Rows:
    """Fluxes, with nothing stored. m is 1, 2 and 3, or all with p. `grid` reads like "160x32,8"."""
    command = ["flux", *flags(
        method=method, tolerance=tolerance, by=by, spin_derivative=bool(spin_derivative),
        grid=grid, final_time=final_time, max_point_steps=max_point_steps,
    )]
    return over_orbits(command, check, ranks, progress, orbits_from, m,
                       dynamics=dynamics, a=a, sigma=sigma, quadrupole=quadrupole, r=r, x=x, p=p,
                       above_separatrix=above_separatrix, e=e, cos_inclination=cos_inclination)


def as_json(value: object) -> str:
    """JSON is YAML, so the executable reads it as a parameter file or as an override."""
    def plain(item: object) -> Any:
        if isinstance(item, np.ndarray) and item.ndim > 0:
            return listed("an array", item)
        if isinstance(item, (np.ndarray, np.generic)):
            return item.tolist()
        if isinstance(item, os.PathLike):
            return os.fspath(item)
        if isinstance(item, Iterable):
            return listed("a list", item)
        raise InputError(f"{item!r} cannot stand in a parameter file")

    return json.dumps(value, default=plain, ensure_ascii=False)


def run(
    parameters: File | Mapping[str, Any],
    overrides: Mapping[str, Any] | None = None, *, by: By | None = None, retry: bool = False,
    ranks: int | None = None, progress: bool = False, check: bool = True,
    sample_every: float | None = None,
) -> Rows:
    """Runs or resumes a parameter file, or a dict of its keys. Overrides have dotted keys.

    The rows are by m, and for waveforms by orbit.
    """
    options = flags(by=by, retry=bool(retry), sample_every=sample_every)
    for key, value in (overrides or {}).items():
        options += ["--set", f"{key}={as_json(value)}"]
    with ExitStack() as cleanup:
        if isinstance(parameters, Mapping):
            # Rank zero may be on another node, which shares this folder but not /tmp.
            place = "." if ranks and os.access(".", os.W_OK) else None
            folder = cleanup.enter_context(tempfile.TemporaryDirectory(prefix=".run", dir=place))
            path = Path(folder) / "parameters.json"
            path.write_text(as_json(dict(parameters)), encoding="utf-8")
        else:
            path = Path(os.path.expanduser(parameters))
        found = records(["run", str(path.absolute()), *options], ranks, progress)
    return checked(Rows.from_records(found), check)
