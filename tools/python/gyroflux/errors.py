"""What can go wrong. Everything derives from GyrofluxError."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .rows import Rows


class GyrofluxError(Exception):
    """The executable crashed or could not finish, unless a subclass says more."""


class ExecutableNotFound(GyrofluxError):
    """The executable, or the MPI launcher, is not where it was looked for."""


class InputError(GyrofluxError, ValueError):
    """Bad arguments, as with exit code 2."""


class Interrupted(GyrofluxError):
    """Exit code 75: stopped with the work saved. The same call resumes."""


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
