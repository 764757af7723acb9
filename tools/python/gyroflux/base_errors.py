"""The errors that Rows itself raises. errors.py has these and the rest, which may hold Rows."""


class GyrofluxError(Exception):
    """A computation crashed or could not finish, unless a subclass says more."""


class InputError(GyrofluxError, ValueError):
    """Bad arguments, as with exit code 2."""
