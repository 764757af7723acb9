"""True errors of interpolants and inspirals, for the quick tests and the long sweep."""

import numpy as np

import gyroflux


def random_points(model, chance, count):
    """Over the whole range, and denser toward its ends."""
    coordinates = np.cos(chance.uniform(0, np.pi, (len(model.region.names), count)))
    return model.region.place(coordinates)


def true_error(model, points, tolerance):
    """The largest at these points, by the measure that FluxInterpolant.error states."""
    exact = gyroflux.pointwise(**model.body, **points, tolerance=tolerance, check=False)
    errors = []
    for name, values in model(**points).items():
        measure = (exact["dp_dt"] / points["p"] if name == "de_dt"
                   else exact[name.replace("horizon", "infinity")])
        errors.append(np.abs((values - exact[name]) / measure))
    return np.max(errors)


def share_of_phase_error(inspiral, better):
    """The largest distance between their phases, over the stated error of the first."""
    t = inspiral.t[inspiral.t <= better.t[-1]]
    return np.max(np.abs(inspiral.at(t).phase - better.at(t).phase) / inspiral.at(t).phase_error)
