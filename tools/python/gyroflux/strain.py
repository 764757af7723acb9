"""h+ and hx in seconds, at a distance. doc/strain.md has the conventions."""

from collections.abc import Sequence

import numpy as np

from .errors import InputError
from .inspiral import Inspiral
from .inspiral_strain import inspiral_samples
from .library import check_threads
from .passages import Multipole
from .progress import Progress
from .regions import number, positive
from .rows import Rows
from .run_folder import Run
from .signals import MEGAPARSEC, SOLAR_TIME, Observation, Polarisations
from .waveform_strain import multipoles_of, waveform_samples

TIGHTEST_TOLERANCE = 1e-6


def polarisations(
    source: Inspiral | Rows | Run | Sequence[Multipole], *, mass: float, distance: float,
    theta: float, phi: float = 0, dt: float, duration: float | None = None,
    start: float | None = None, mass_ratio: float | None = None, tolerance: float = 1e-4,
    threads: int = 1, progress: bool | None = None,
) -> Polarisations:
    """The strain that a distant observer sees.

    Args:
        source: An adiabatic inspiral; or one time-domain waveform, as its rows by time, its `Run`
            or its `multipoles`.
        mass: The hole's, in solar masses, times 1 + z at the redshift z.
        distance: The luminosity distance in Mpc.
        theta: The polar angle of the observer, in the hole's frame.
        phi: The observer's azimuth. The body starts at phi = 0.
        dt: The step in seconds. One that would alias raises InputError, which names one that would
            not.
        duration: In seconds. Default: as long as the source lasts.
        start: The first time, in seconds. Default: where the source starts. The signal of an
            inspiral that was followed backward ends at t = 0 instead.
        mass_ratio: mu / M, for a waveform whose path has none.
        tolerance: For an inspiral's amplitudes and for aliasing, relative to the strain's size.
        threads: For the amplitudes of an inspiral, and their sum.
        progress: As for `flux`.
    """
    check_threads(threads)
    if not 0 <= number("theta", theta) <= np.pi:
        raise InputError(f"theta is {theta}, but must be from 0 to pi")
    if not TIGHTEST_TOLERANCE <= number("tolerance", tolerance) <= 0.1:
        raise InputError(f"tolerance is {tolerance}, but must be from {TIGHTEST_TOLERANCE} to 0.1")
    seen = Observation(
        SOLAR_TIME * positive("mass", mass), float(theta), number("phi", phi), positive("dt", dt),
        None if start is None else number("start", start),
        None if duration is None else positive("duration", duration), float(tolerance))
    scale = seen.unit / (MEGAPARSEC * positive("distance", distance))
    if isinstance(source, Inspiral):
        scale *= agreed_ratio(source.mass_ratio, mass_ratio)
        samples = inspiral_samples(source._waves, seen, threads, Progress(progress))
    else:
        multipoles = multipoles_of(source)
        scale *= agreed_ratio(multipoles[0].row.get("mass_ratio", np.nan), mass_ratio)
        samples = waveform_samples(multipoles, seen)
    peak = np.sqrt(np.max(samples.plus**2 + samples.cross**2))
    for values in (samples.plus, samples.cross):
        values *= scale
    with np.errstate(divide="ignore", invalid="ignore"):
        return Polarisations(samples.t, samples.plus, samples.cross, float(samples.error / peak),
                             float(samples.error_amplitudes / peak), samples.modes, seen.dt)


def agreed_ratio(own: float, given: float | None) -> float:
    if given is None:
        if np.isnan(own):
            raise InputError("this path has no mass ratio of its own, so give mass_ratio")
        return own
    if abs(positive("mass_ratio", given) - own) > 1e-12 * own:
        raise InputError(f"mass_ratio is {given}, but this inspiral has {own:.10g}")
    return float(given)
