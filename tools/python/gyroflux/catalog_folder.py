"""The orbits of an interpolant in a run's folder, and the parameter file for those it lacks."""

import os
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .calls import File, as_json
from .errors import CasesFailed, GyrofluxError, InputError, MissingOrbits
from .regions import Place
from .rows import Rows, matches
from .run_folder import Run

FILE_NAME = "missing_orbits.yaml"
HEADING = "# The orbits that an interpolant still needs. gyroflux.interpolate_flux wrote this.\n"
# The nodes of a grid may be rounded differently on another machine.
ROUNDING = 1e-12


class CatalogFolder:
    """What the folder holds of one body. A folder with results keeps its own settings."""

    def __init__(
        self, directory: File, body: Mapping[str, Any], tolerance: float, spin_derivative: Any,
    ) -> None:
        if not isinstance(directory, (str, os.PathLike)) or not os.fspath(directory):
            raise InputError(f"directory is {directory!r}, but must be the path of a folder")
        self.path, self.body = Path(directory).expanduser().absolute(), body
        self.solver = {"method": "frequency", "tolerance": float(f"{tolerance:.12g}"),
                       "spin_derivative": bool(spin_derivative)}
        self.keeps_modes = False
        self.rows = Rows({})
        if (self.path / "catalog.h5").exists():
            self._read(Run(self.path))

    @property
    def tolerance(self) -> float:
        return float(self.solver["tolerance"])  # type: ignore[arg-type]

    def _read(self, run: Run) -> None:
        stored = run.parameters["solver"]
        needed = {"method": "frequency"}
        if self.solver["spin_derivative"]:
            needed.update(spin_derivative="true", held_fixed="turning_points")
        for key, value in needed.items():
            if str(stored.get(key, "turning_points" if key == "held_fixed" else "false")
                   ).lower() != value:
                raise InputError(f"this interpolant needs solver.{key}: {value}, which {self.path} "
                                 "was not computed with; give another directory")
        self.solver = stored
        self.keeps_modes = run.parameters.get("output", {}).get("modes", True)
        rows = run.rows("orbit")
        # A sum over all m reads "0..23", and one over a list "1,2,3".
        is_wanted = (np.char.find(rows["modes"], "..") >= 0) & (rows["status"] != "pending")
        is_wanted |= rows["status"] == "failed"
        for name, value in self.body.items():
            is_wanted &= matches(rows[name] if name in rows else 0, value)
        self.rows = rows[is_wanted]

    def _row_of(self, orbit: Mapping[str, float]) -> int:
        is_same = np.full(len(self.rows), all(name in self.rows for name in orbit))
        if not is_same.any():
            return -1
        for name, value in {"e": 0.0, "cos_inclination": 1.0, **orbit}.items():
            if name in self.rows:
                own = self.rows[name]
                is_same &= (np.abs(own - value) <= ROUNDING * value) | (
                    np.isnan(own) & (name not in orbit))
        return int(np.argmax(is_same)) if is_same.any() else -1

    def columns_at(self, place: Place) -> dict[str, NDArray[Any]]:
        """The rows by orbit at a list of places. Raises MissingOrbits unless all are there."""
        orbits = list(Rows(place))
        found = [self._row_of(orbit) for orbit in orbits]
        if missing := [orbit for orbit, row in zip(orbits, found) if row < 0]:
            file = self._write(missing)
            quoted = shlex.quote(str(file))
            raise MissingOrbits(
                f"{self.path} lacks {len(missing)} orbit{'s' * (len(missing) > 1)}, which its "
                f"{FILE_NAME} now lists. Submit that with\n    jobscripts/submit catalog {quoted}\n"
                f"or run it here with\n    gyroflux run {quoted}\nand then ask again", file)
        rows = self.rows[np.array(found)]
        if failed := rows.select(status="failed"):
            file = self._write([{name: row[name] for name in place} for row in failed])
            raise CasesFailed(f"{len(failed)} of these orbits failed: {failed[0]['message']}. Try "
                              f"`gyroflux run {shlex.quote(str(file))} --retry`", failed)
        return dict(rows)

    def _write(self, orbits: list[dict[str, float]]) -> Path:
        body = {name: value for name, value in self.body.items() if name != "quadrupole" or value}
        lines = ["orbits:", *(f"  - {as_json({**body, **orbit})}" for orbit in orbits),
                 "modes: {m: all}", f"solver: {as_json(self.solver)}",
                 f"output: {as_json({'directory': self.path, 'modes': self.keeps_modes})}", ""]
        file = self.path / FILE_NAME
        try:
            if file.exists() and not file.read_bytes().startswith(HEADING.encode()):
                raise InputError(f"{file} is a file of your own; rename it")
            self.path.mkdir(parents=True, exist_ok=True)
            partial = self.path / f"{FILE_NAME}.partial"
            partial.write_text(HEADING + "\n".join(lines), encoding="utf-8")
            os.replace(partial, file)
        except OSError as cause:
            raise GyrofluxError(f"{file} cannot be written: {cause}") from None
        return file
