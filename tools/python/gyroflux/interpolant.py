"""Fluxes as Chebyshev series over a region of orbits. interpolation.py builds them."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import chebyshev
from .chebyshev import Array
from .calls import File
from .errors import FormatError, InputError, NewerFormatError
from .measures import ErrorBudget, measures_of, misfits, scales, slope_of
from .regions import InclinedOrbits, Place, Region, number, place_in
from .rows import Rows, matches
from .stored_values import finite, stored_body, stored_region, without_repeats

# A file over inclination has other columns and another meaning of sigma, and so a name of its own.
FORMAT, INCLINED_FORMAT = "gyroflux flux interpolant", "gyroflux inclined flux interpolant"
FORMAT_VERSION = 1


def catalog_body(body: Mapping[str, Any], region: Region) -> dict[str, Any]:
    """Inclined orbits are geodesics, with their derivatives in sigma."""
    return {**body, "sigma": 0.0} if isinstance(region, InclinedOrbits) else dict(body)


def spin_factor(region: Region, sigma: float) -> float:
    """By which the error of X + sigma dX/dsigma can exceed that of X."""
    if not isinstance(region, InclinedOrbits):
        return 1
    return 1 + abs(sigma) * (1 + 1 / region.extreme_gaps[0])


@dataclass(frozen=True, eq=False)
class FluxInterpolant:
    """The total fluxes of one body over a range of orbits. `interpolate_flux` makes one.

    Attributes:
        body: Its `dynamics`, `a`, `sigma` and `quadrupole`.
        region: The orbits that it covers.
        error: Bounds the error of each flux at infinity, and of `dp_dt`, relative to itself; that
            of a horizon flux relative to the one at infinity; and that of `de_dt` relative to
            `dp_dt / p`. doc/inspirals.md has the columns of inclined orbits.
        rows: The catalog that it passes through. Over inclination, that is of geodesics.
    """

    body: Mapping[str, Any]
    region: Region
    series: Mapping[str, Array]
    error: float
    rows: Rows

    def __call__(
        self, x: ArrayLike | None = None, *, p: ArrayLike | None = None, e: ArrayLike | None = None,
        cos_inclination: ArrayLike | None = None,
    ) -> dict[str, Array]:
        """The columns at these orbits, as arrays. A point outside raises InputError."""
        place = place_in(self.region, x=x, p=p, e=e, cos_inclination=cos_inclination)
        columns = self.catalog_columns(place)
        return {name: values + self.body["sigma"] * columns[slope_of(name)]
                if slope_of(name) in columns else values for name, values in columns.items()}

    def with_sigma(self, sigma: float) -> "FluxInterpolant":
        """The interpolant of a body with another spin. This one must be over inclination."""
        sigma = number("sigma", sigma)
        if not isinstance(self.region, InclinedOrbits) and sigma != self.body["sigma"]:
            raise InputError(f"this interpolant is for sigma = {self.body['sigma']:.10g} alone; "
                             "one with a range of cos_inclination serves every spin")
        return replace(self, body={**self.body, "sigma": sigma},
                       error=self.catalog_error * spin_factor(self.region, sigma))

    @property
    def catalog_error(self) -> float:
        """The error of `catalog_columns`."""
        return self.error / spin_factor(self.region, self.body["sigma"])

    def column_error(self, name: str) -> float:
        """The same for one column, which can be far better than the worst."""
        own = {each: self.series[each] for each in (name, measures_of(self.region)[name])}
        share = (ErrorBudget.of(self.region, self.rows, own).total
                 / ErrorBudget.of(self.region, self.rows, self.series).total)
        return self.catalog_error * share

    def catalog_columns(self, place: Place, names: Iterable[str] = ()) -> dict[str, Array]:
        """What the catalog would have at a place, which is not checked. A column that is named
        must follow its measure."""
        coordinates = self.region.coordinates(place)
        scale, measures = scales(self.region, place), measures_of(self.region)
        columns: dict[str, Array] = {}
        for name in names or measures:
            value = chebyshev.evaluate(self.series[name], coordinates)
            columns[name] = scale[name] * (np.exp(value) if measures[name] == name
                                           else value * columns[measures[name]])
        return columns

    def save(self, path: File) -> None:
        """Writes it as JSON, catalog included."""
        text = json.dumps({
            "format": INCLINED_FORMAT if isinstance(self.region, InclinedOrbits) else FORMAT,
            "version": FORMAT_VERSION, "body": dict(self.body),
            "region": asdict(self.region), "error": self.catalog_error,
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
            if stored["format"] not in (FORMAT, INCLINED_FORMAT):
                raise ValueError(f"its format is {stored['format']!r}")
            if finite("version", stored["version"]) > FORMAT_VERSION:
                raise NewerFormatError(f"{path} is from a later release of gyroflux")
            body = stored_body(stored["body"])
            region = stored_region(stored["region"], stored["format"] == INCLINED_FORMAT)
            series = {name: finite(name, stored["series"][name], len(region.names))
                      for name in measures_of(region)}
            error = float(finite("error", stored["error"]))
            if not error > 0:
                raise ValueError(f"error is {error}, but must be positive")
            model = cls(body, region, series, error * spin_factor(region, body["sigma"]),
                        Rows.from_records(stored["rows"]))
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
        for name, value in catalog_body(self.body, self.region).items():
            if not matches(rows[name] if name in rows else 0, value).all():
                raise ValueError(f"{name} is {value!r}, but its catalog has another")
        with np.errstate(all="ignore"):
            found = self.catalog_columns(
                place_in(self.region, **{name: rows[name] for name in self.region.names}))
            for name, misfit in misfits(self.region, found, rows).items():
                if not misfit <= max(self.catalog_error, 1e-9):
                    raise ValueError(f"the series of {name} does not pass through its catalog")

    def __repr__(self) -> str:
        body = ", ".join(f"{name}={value}" for name, value in self.body.items())
        return (f"<fluxes of {body} for {self.region}, from {len(self.rows)} orbits, with an error "
                f"of {self.error:.1e}>")
