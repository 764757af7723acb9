#include "gyroflux/orbit/energetics.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>
#include <stdexcept>

#include "gyroflux/orbit/orbit_family.hpp"

namespace gyroflux {
namespace {

double fraction(Extended spin_part, Extended geodesic, Extended x) {
  const bool marginally_bound = std::abs(geodesic) < 1e-15 * x;
  return marginally_bound ? missing : static_cast<double>(0 - spin_part / geodesic);
}

// Harms et al. (arXiv:1609.00356), Secs. III B to III D: Schwarzschild, to first order in sigma.
std::optional<Energetics> linear_energetics(Extended sigma, Extended x) {
  if (!(3 * x < 1)) return std::nullopt;
  const Extended root = std::sqrt(1 - 3 * x);
  const Extended shift = x * x * std::sqrt(x);
  const Extended geodesic = x * (4 * x - 1) / (root * (1 - 2 * x + root));
  const Extended spin_orbit = -shift / root;
  const Extended u = x + sigma * shift;
  const Extended U = x + sigma * shift / (1 + std::sqrt(1 - 2 * x) / root);
  const Extended total = 1 / (std::sqrt(x) * root) + sigma * (1 - 4 * x) / root;

  CircularOrbit orbit;
  orbit.dynamics = Dynamics::HamAna;
  orbit.sigma = sigma;
  orbit.x = x;
  orbit.omega = x * std::sqrt(x);
  if (u > 0) orbit.r = 1 / u;
  if (U > 0) orbit.eob_radius = 1 / U;
  orbit.binding_energy = geodesic + sigma * spin_orbit;
  orbit.energy = 1 + geodesic + sigma * spin_orbit;
  orbit.angular_momentum = total;
  orbit.eob_pphi = total - sigma;
  return Energetics{orbit, fraction(sigma * spin_orbit, geodesic, x),
                    static_cast<double>(spin_orbit)};
}

// The orbits of one frequency, as the spin varies.
struct FixedFrequency {
  Dynamics dynamics;
  double a;
  double x;
  double quadrupole;

  Extended binding_energy(Extended sigma) const {
    const auto point = OrbitFamily(dynamics, a, sigma, quadrupole).at_frequency(x);
    return point ? point->binding_energy.value : missing;
  }

  Extended slope(Extended sigma) const {
    const OrbitFamily family(dynamics, a, sigma, quadrupole);
    const auto point = family.at_frequency(x);
    return point ? family.energy_by_spin(*point) : missing;
  }

  // (E(to) - E(from)) / (to - from). Where the difference would cancel, the mean of dE/dsigma.
  Extended mean_slope(Extended from, Extended to) const {
    if (from == to) return slope(from);
    const Extended change = binding_energy(to) - binding_energy(from);
    if (!(std::abs(change) < 1e-4 * x)) return change / (to - from);
    const auto between = [&](Extended s) { return slope(from + s * (to - from)); };
    return boost::math::quadrature::gauss_kronrod<Extended, 15>::integrate(between, 0, 1, 5, 1e-12);
  }
};

}  // namespace

std::optional<Energetics> find_energetics(Dynamics dynamics, double a, double sigma, double x) {
  return find_energetics(dynamics, a, sigma, x, 0);
}

std::optional<Energetics> find_energetics(Dynamics dynamics, double a, double sigma, double x,
                                          double quadrupole) {
  require_valid_spins(dynamics, a, sigma, quadrupole);
  if (!(x > 0 && std::isfinite(x))) throw std::invalid_argument("x must be positive and finite");
  if (is_closed_form(dynamics) && has_energetics(dynamics)) return linear_energetics(sigma, x);

  const OrbitFamily family(dynamics, a, sigma, quadrupole);
  const auto point = family.at_frequency(x);
  if (!point) return std::nullopt;
  CircularOrbit orbit = family.describe(*point);
  orbit.x = x;
  const FixedFrequency orbits{dynamics, a, x, quadrupole};
  return Energetics{orbit,
                    fraction(sigma * orbits.mean_slope(0, sigma), orbits.binding_energy(0), x),
                    static_cast<double>(orbits.mean_slope(-std::abs(sigma), std::abs(sigma)))};
}

}  // namespace gyroflux
