"""Has the executable compute everything that the tables hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np

from .. import commands
from ..errors import InputError
from ..rows import Rows
from .printed import DYNAMICS, ISCO_DYNAMICS, ISCO_SPINS, MODES, RADII, SPINS

FLUX_SPINS = tuple(sorted((*SPINS, 0.0)))
ISCO_LINES = ("Ham", "T")
# The orbit on which the constants of each spin condition are tested.
TRAJECTORY: dict[str, Any] = {"r": 10, "sigma": 0.9, "kick": 0.05, "orbits": 3}


@dataclass(frozen=True)
class Request:
    """`dynamics`, `sigma` and `r` narrow the fluxes to some of the paper's; r includes "isco"."""

    output: Path
    method: Literal["frequency", "time"] = "frequency"
    tolerance: float | None = None
    ranks: int | None = None
    walltime: str | None = None
    run_folder: Path | None = None
    dynamics: Sequence[str] | None = None
    sigma: Sequence[float | str] | None = None
    r: Sequence[float | str] | None = None

    @property
    def flux_tolerance(self) -> float:
        if self.tolerance is not None:
            return self.tolerance
        return 1e-6 if self.method == "time" else 1e-10

    @property
    def flux_folder(self) -> Path:
        return self.run_folder or self.output / f"run_{self.method}_{self.flux_tolerance:g}"


@dataclass(frozen=True)
class Results:
    request: Request
    constants: Rows
    iscos: Rows
    orbits: Rows
    fluxes: Rows  # with the column at_isco, and from the time domain also frequency_domain


def narrowed(name: str, values: Sequence[Any], wanted: Sequence[Any] | None) -> list[Any]:
    def key(value: Any) -> float | str:
        try:
            return float(value)
        except ValueError:
            return str(value).lower()

    if wanted is None:
        return list(values)
    known, asked = list(map(key, values)), list(map(key, wanted))
    if not asked or not set(asked) <= set(known):
        raise InputError(f"{name} takes the paper's values: {', '.join(map(str, values))}")
    return [value for value in values if key(value) in asked]


def orbit_blocks(request: Request) -> list[dict[str, Any]]:
    """Every orbit of the tables, printed or not, and those that only the figures show."""
    dynamics = narrowed("dynamics", DYNAMICS, request.dynamics)
    spins = narrowed("sigma", FLUX_SPINS, request.sigma)
    places = narrowed("r", (*RADII, "isco"), request.r)
    radii = [r for r in places if r != "isco"]
    blocks: list[dict[str, Any]] = [
        {"dynamics": dynamics, "sigma": [spin for spin in spins if spin], "r": radii},
        # Without spin all dynamics are the same geodesic.
        {"dynamics": ["T"], "sigma": [spin for spin in spins if not spin], "r": radii},
        {"dynamics": [name for name in dynamics if name in ISCO_LINES], "sigma": spins,
         "r": [r for r in places if r == "isco"]},
    ]
    blocks = [block for block in blocks if all(block.values())]
    if not blocks:
        raise InputError(f"the paper has fluxes at the ISCO only for {' and '.join(ISCO_LINES)}")
    return blocks


def compute_fluxes(request: Request) -> Rows:
    cases = {"orbits": orbit_blocks(request), "modes": {"m": MODES}}
    settings = {
        "solver": {"method": request.method, "tolerance": request.flux_tolerance},
        "output": {"directory": request.flux_folder.absolute(),
                   "walltime": request.walltime or "unlimited"},
    }
    rows = commands.run({**cases, **settings}, ranks=request.ranks, progress=True, check=False)
    radius = {(row["dynamics"], row["sigma"]): row["r"]
              for row in commands.isco(dynamics=ISCO_LINES, sigma=FLUX_SPINS)}
    iscos = [radius.get((row["dynamics"], row["sigma"]), np.nan) for row in rows]
    rows = rows.with_columns(at_isco=np.isclose(rows["r"], iscos, rtol=1e-10, atol=0))
    if request.method == "time":
        # The same cases come in the same order.
        reference = commands.run({**cases, "solver": {"method": "frequency"}}, check=False)
        rows = rows.with_columns(frequency_domain=reference["flux_infinity"])
    return rows


def compute(request: Request) -> Results:
    fluxes = compute_fluxes(request)
    return Results(
        request,
        constants=commands.trajectory(dynamics=["T", "P", "OKS"], **TRAJECTORY),
        iscos=commands.isco(dynamics=ISCO_DYNAMICS, sigma=ISCO_SPINS),
        orbits=commands.orbit(dynamics=DYNAMICS, sigma=SPINS, r=RADII),
        fluxes=fluxes,
    )
