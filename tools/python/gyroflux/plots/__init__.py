"""Each function returns a Matplotlib Figure. None needs a display, or touches pyplot's state."""

from .convergence import convergence
from .field import field
from .fluxes import fluxes
from .waveforms import waveforms

__all__ = ["convergence", "field", "fluxes", "waveforms"]
