# Written by tools/scripts/list_keys.py from the table of keys. Do not edit.
"""The columns that name an orbit, and those that a waveform adds."""

ORBIT_NAMES = (
    "dynamics", "a", "sigma", "quadrupole", "r", "x", "p", "e", "cos_inclination",
)
PASSAGE_NAMES = (
    "path", "energy", "angular_momentum", "mass_ratio", "theta", "velocity", "spin", "duration",
    "worldline",
)
