"""What a catalog of release 1.0 does not say of itself. No later column concerns this file."""

from typing import Any

from .hdf5 import array, attribute

BOOKKEEPING = {"orbit", "requested", "waveform", "build", "max_point_steps"}
BY_LM = ["dynamics", "a", "sigma", "r", "x", "omega", "rung", "l", "m", "flux_infinity"]
BY_LM += ["flux_horizon", "flux_hat", "h", "stable", "status", "message"]


def printed_columns(file: Any, by: str) -> list[str]:
    names = BY_LM if by == "lm" else list(file["totals" if by == "orbit" else "cases"])
    hidden = set(BOOKKEEPING)
    if not attribute(file["rungs"], "is_study"):
        hidden.add("rung")
    if not array(file["rungs/spin_derivative"]).any():
        hidden.update(name for name in names if "dflux" in name)
    return [name for name in names if name not in hidden]
