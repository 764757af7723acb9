"""True errors of interpolants, inspirals and signals, for the quick tests and the long sweep."""

import numpy as np

import gyroflux


def random_points(model, chance, count):
    """Over the whole range, and denser toward its ends."""
    coordinates = np.cos(chance.uniform(0, np.pi, (len(model.region.names), count)))
    return model.region.place(coordinates)


def measure_of(name, geodesic):
    """Of a column over inclination, as the manual has it."""
    p = geodesic["p"]
    if name.endswith("_dsigma"):
        return measure_of(name[1:-7], geodesic) * (1 + 1 / (p - geodesic["separatrix"]))
    if name.endswith("_dt"):
        return geodesic["dp_dt"] / (1 if name == "dp_dt" else p)
    return geodesic["flux_infinity"] * p ** {"flux": 0, "angular": 1.5, "carter": 2}[
        name.split("_")[0]]


def true_error(model, points, tolerance):
    """The largest at these points, by the measure that FluxInterpolant.error states."""
    is_inclined = "cos_inclination" in points
    exact = gyroflux.pointwise(**model.body, **points, tolerance=tolerance, check=False,
                               spin_derivative=is_inclined)
    if is_inclined:
        geodesic = gyroflux.pointwise(a=model.body["a"], **points, tolerance=1e-2, check=False)
    errors = []
    for name, values in model(**points).items():
        measure = (measure_of(name, geodesic) if is_inclined
                   else exact["dp_dt"] / points["p"] if name == "de_dt"
                   else exact[name.replace("horizon", "infinity")])
        errors.append(np.abs((values - exact[name]) / measure))
    return np.max(errors)


def share_of_phase_error(inspiral, better):
    """The largest distance between their phases, over the stated error of the first."""
    t = inspiral.t[(inspiral.t <= better.t[-1]) & (inspiral.t >= better.t[0])]
    own, other = inspiral.at(t), better.at(t)
    return max(np.max(np.abs(getattr(own, phase) - getattr(other, phase))
                      / getattr(own, f"{phase}_error"))
               for phase in ("phase", "radial_phase", "polar_phase")
               if getattr(own, phase) is not None and getattr(other, phase) is not None)


def strain_of(signal):
    return signal.plus - 1j * signal.cross


def distance(signal, other):
    """By the measure that Polarisations.error states."""
    other = other if isinstance(other, np.ndarray) else strain_of(other)
    return np.abs(strain_of(signal) - other).max() / np.abs(strain_of(signal)).max()
