"""Matplotlib figures, and one animation. None needs a display, or touches pyplot's state."""

from .animation import animation
from .convergence import convergence
from .field import field
from .fluxes import fluxes
from .orbit import orbit
from .signal import signal
from .spectrum import spectrum
from .waveforms import waveforms

__all__ = [
    "animation", "convergence", "field", "fluxes", "orbit", "signal", "spectrum", "waveforms",
]
