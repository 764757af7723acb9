"""What can go wrong. Everything derives from GyrofluxError."""

from pathlib import Path

from .base_errors import GyrofluxError as GyrofluxError
from .base_errors import InputError as InputError  # noqa: F401
from .rows import Rows


class ExecutableNotFound(GyrofluxError):
    """The executable, or the MPI launcher, is not where it was looked for."""


class Interrupted(GyrofluxError):
    """Exit code 75. With a run's folder the same call resumes; `rows` has what was printed."""

    rows = Rows({})


class CasesFailed(GyrofluxError):
    """Exit code 1: a case failed or missed its tolerance, or none is ok. `rows` has them all."""

    def __init__(self, message: str, rows: Rows) -> None:
        # Both go into `args`, so that the exception can come back from a process pool.
        super().__init__(message, rows)
        self.rows = rows

    def __str__(self) -> str:
        return str(self.args[0])


class FormatError(GyrofluxError):
    """A file is missing, damaged or of another kind."""


class NewerFormatError(FormatError):
    """A file comes from a later release than this package."""


class IncompleteResults(GyrofluxError):
    """What could be read is older than what the folder holds."""


class MissingOrbits(IncompleteResults):
    """A run's folder lacks orbits of an interpolant. Running `parameter_file` computes them."""

    def __init__(self, message: str, parameter_file: Path) -> None:
        super().__init__(message, parameter_file)
        self.parameter_file = parameter_file

    def __str__(self) -> str:
        return str(self.args[0])
