"""The release, which is also that of the executable."""

__version__ = "1.1.0"
