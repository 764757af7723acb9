#include "gyroflux/waves/element_rates.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <stdexcept>

#include "gyroflux/orbit/bound_motion.hpp"

namespace gyroflux {
namespace {

using Matrix = Eigen::Matrix<Extended, 3, 3>;
using Vector = Eigen::Matrix<Extended, 3, 1>;

/// The derivatives of the radial action J_r, J and Q by p, e^2 and cos_inclination. With the
/// Mino-time means of the radial parts of dt/dlambda and dphi/dlambda,
///   Upsilon_r dJ_r = <dt/dlambda> dE - <dphi/dlambda> dJ - dQ / 2.
Matrix jacobian(const BoundOrbit& orbit) {
  const BoundMotion motion(orbit);
  const Libration& radial = motion.radial.integrals();
  const Extended e = orbit.e;
  Matrix matrix;
  for (int column = 0; column < 3; ++column) {
    const Vector seed = Vector::Unit(column);
    const auto constants = RadialPotential(orbit.a, orbit.sigma, {orbit.cos_inclination, seed[2]})
                               .constants({orbit.p, seed[0]}, {e * e, seed[1]});
    if (!constants) throw std::invalid_argument("there is no stable bound orbit with this p and e");
    const Extended energy = constants->energy.slope;
    const Extended momentum = constants->orbital.slope + orbit.sigma * energy;
    const Extended carter = constants->carter.slope;
    const Extended action =
        radial.time_rate() * energy - radial.azimuth_rate() * momentum - carter / 2;
    matrix.col(column) << action / radial.frequency(), momentum, carter;
  }
  return matrix;
}

}  // namespace

ElementRates element_rates(const BoundOrbit& orbit, const BoundFlux& total) {
  // At fixed e the derivatives of J_r go as e^2, and cancel to that. For a very small e they are
  // scaled from an orbit where the round-off and the next power of e are about equal.
  const double margin = std::min(orbit.p - orbit.separatrix, 1.0);
  BoundOrbit resolved = orbit;
  resolved.e = std::max(orbit.e, 3e-5 * std::sqrt(margin));
  Matrix matrix = jacobian(orbit);
  Extended doubt = 1e-17 / (resolved.e * resolved.e);
  if (resolved.e > orbit.e) {
    const Matrix wider = jacobian(resolved) * std::pow(orbit.e / resolved.e, 2);
    for (const int column : {0, 2}) matrix(0, column) = wider(0, column);
    doubt += 10 * std::pow(resolved.e / margin, 2);
  }

  Vector losses;
  Vector errors;
  int row = 0;
  for (const auto member : {&Losses::radial_action, &Losses::angular_momentum, &Losses::carter}) {
    losses[row] = (total.infinity.*member).value + (total.horizon.*member).value;
    errors[row++] = (total.infinity.*member).error + (total.horizon.*member).error;
  }
  // At this size the inverse is by cofactors, which keep small elements to their own precision.
  const Matrix response = matrix.inverse();
  const Vector rates = -response * losses;
  errors[0] += doubt * (std::abs(matrix(0, 0) * rates[0]) + std::abs(matrix(0, 2) * rates[2]));
  const Vector bounds = response.cwiseAbs() * errors;
  const auto rate = [&](int index, Extended divisor) {
    return Rate{static_cast<double>(rates[index] / divisor),
                static_cast<double>(bounds[index] / divisor)};
  };
  return {.p = rate(0, 1),
          .e = orbit.e > 0 ? rate(1, 2 * orbit.e) : Rate{0, 0},
          .cos_inclination = orbit.cos_inclination < 1 ? rate(2, 1) : Rate{0, 0}};
}

}  // namespace gyroflux
