"""Fluxes as Chebyshev series over a region of orbits. interpolation.py builds them."""

import json
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import chebyshev
from .chebyshev import Array
from .calls import File
from .errors import FormatError, NewerFormatError
from .regions import BoundOrbits, Circles, Place, Region, place_in
from .rows import Rows, matches
from .stored_values import finite, stored_body, stored_region, without_repeats

FORMAT, FORMAT_VERSION = "gyroflux flux interpolant", 1

# Each column is measured against one that keeps its sign. Those are held as the logarithm of their
# ratio to the Newtonian value, and the others as their ratio to them, so that all are of order one.
MEASURES = {
    "flux_infinity": "flux_infinity",
    "flux_horizon": "flux_infinity",
    "angular_momentum_flux_infinity": "angular_momentum_flux_infinity",
    "angular_momentum_flux_horizon": "angular_momentum_flux_infinity",
    "dp_dt": "dp_dt",
    "de_dt": "dp_dt",
}


def columns_of(region: Region) -> list[str]:
    return [name for name in MEASURES if isinstance(region, BoundOrbits) or "flux" in name]


def scales(region: Region, place: Place) -> dict[str, Array]:
    """The leading behaviour of each column, or of its ratio to its measure."""
    # The horizon's share falls at least as x^(5/2).
    horizon = region.weakness(place) ** 2.5
    shares = {"flux_horizon": horizon, "angular_momentum_flux_horizon": horizon}
    if isinstance(region, Circles):
        x = place["x"]
        return {**shares, "flux_infinity": 6.4 * x**5,
                "angular_momentum_flux_infinity": 6.4 * x**3.5}
    # Peters, Phys. Rev. 136, B1224, with the pole that dp/dt has at the separatrix.
    p, e = place["p"], place["e"]
    common = 6.4 * (1 - e**2) ** 1.5
    torque = common * (1 + 7 / 8 * e**2) / p**3.5
    return {
        **shares,
        "flux_infinity": common * (1 + 73 / 24 * e**2 + 37 / 96 * e**4) / p**5,
        "angular_momentum_flux_infinity": torque,
        "dp_dt": -2 * torque * p**1.5 / (p - region.separatrix(e)),
        "de_dt": 1 / p,
    }


def reduced(region: Region, columns: Mapping[str, Array]) -> dict[str, Array]:
    """What the series stand for."""
    scale = scales(region, columns)
    return {name: np.log(columns[name] / scale[name]) if MEASURES[name] == name
            else columns[name] / columns[MEASURES[name]] / scale[name]
            for name in columns_of(region)}


def misfits(region: Region, found: Mapping[str, Array], exact: Any) -> dict[str, float]:
    """The largest distance of each column from the exact one, as FluxInterpolant.error has it."""
    scale = scales(region, exact)
    return {name: float(np.max(np.abs((values - exact[name]) / exact[MEASURES[name]]
                                      / (scale[name] if name == "de_dt" else 1))))
            for name, values in found.items()}


@dataclass(frozen=True, eq=False)
class FluxInterpolant:
    """The total fluxes of one body over a range of orbits. `interpolate_flux` makes one.

    Attributes:
        body: Its `dynamics`, `a`, `sigma` and `quadrupole`.
        region: The orbits that it covers.
        error: Bounds the error of each flux at infinity, and of `dp_dt`, relative to itself; that
            of a horizon flux relative to the one at infinity; and that of `de_dt` relative to
            `dp_dt / p`.
        rows: The catalog that it passes through.
    """

    body: Mapping[str, Any]
    region: Region
    series: Mapping[str, Array]
    error: float
    rows: Rows

    def __call__(
        self, x: ArrayLike | None = None, *, p: ArrayLike | None = None, e: ArrayLike | None = None
    ) -> dict[str, Array]:
        """The columns at x, or at p and e, as arrays. A point outside raises InputError."""
        return self._columns(place_in(self.region, x=x, p=p, e=e))

    def _columns(self, place: Place) -> dict[str, Array]:
        coordinates = self.region.coordinates(place)
        scale = scales(self.region, place)
        columns: dict[str, Array] = {}
        for name in columns_of(self.region):
            value = chebyshev.evaluate(self.series[name], coordinates)
            measure = MEASURES[name]
            columns[name] = scale[name] * (np.exp(value) if measure == name
                                           else value * columns[measure])
        return columns

    def save(self, path: File) -> None:
        """Writes it as JSON, catalog included."""
        text = json.dumps({
            "format": FORMAT, "version": FORMAT_VERSION, "body": dict(self.body),
            "region": asdict(self.region), "error": self.error,
            "series": {name: series.tolist() for name, series in self.series.items()},
            "rows": [{name: cell if cell == cell else None for name, cell in row.items()}
                     for row in self.rows],
        })
        partial = Path(f"{os.fspath(path)}.partial")
        partial.write_text(text, encoding="utf-8")
        os.replace(partial, path)

    @classmethod
    def load(cls, path: File) -> "FluxInterpolant":
        """Reads what `save` wrote. Raises FormatError if a value is not one that it could write."""
        try:
            # From bytes, json finds the encoding and passes over a byte-order mark.
            stored = json.loads(Path(path).read_bytes(), object_pairs_hook=without_repeats)
            if stored["format"] != FORMAT:
                raise ValueError(f"its format is {stored['format']!r}")
            if finite("version", stored["version"]) > FORMAT_VERSION:
                raise NewerFormatError(f"{path} is from a later release of gyroflux")
            body, region = stored_body(stored["body"]), stored_region(stored["region"])
            series = {name: finite(name, stored["series"][name], len(region.names))
                      for name in columns_of(region)}
            error = float(finite("error", stored["error"]))
            if not error > 0:
                raise ValueError(f"error is {error}, but must be positive")
            model = cls(body, region, series, error, Rows.from_records(stored["rows"]))
            model._check_catalog()
            return model
        except KeyError as absent:
            raise FormatError(
                f"{path} cannot be read as an interpolant: it lacks {absent}") from None
        except (OSError, ValueError, TypeError, AttributeError, OverflowError,
                RecursionError) as cause:
            raise FormatError(f"{path} cannot be read as an interpolant: {cause}") from None

    def _check_catalog(self) -> None:
        """The body and the series must be those of the rows, or the file was changed."""
        rows = self.rows
        for name, value in self.body.items():
            if not matches(rows[name] if name in rows else 0, value).all():
                raise ValueError(f"{name} is {value!r}, but its catalog has another")
        with np.errstate(all="ignore"):
            found = self(**{name: rows[name] for name in self.region.names})
            for name, misfit in misfits(self.region, found, rows).items():
                if not misfit <= max(self.error, 1e-9):
                    raise ValueError(f"the series of {name} does not pass through its catalog")

    def __repr__(self) -> str:
        body = ", ".join(f"{name}={value}" for name, value in self.body.items())
        return (f"<fluxes of {body} for {self.region}, from {len(self.rows)} orbits, with an error "
                f"of {self.error:.1e}>")
