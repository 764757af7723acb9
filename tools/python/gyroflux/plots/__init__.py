"""Each function returns a Matplotlib Figure. None needs a display, or touches pyplot's state."""

from .convergence import convergence
from .field import field
from .fluxes import fluxes
from .orbit import orbit
from .spectrum import spectrum
from .waveforms import waveforms

__all__ = ["convergence", "field", "fluxes", "orbit", "spectrum", "waveforms"]
