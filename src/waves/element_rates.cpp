#include "gyroflux/waves/element_rates.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <stdexcept>

#include "gyroflux/orbit/spin_variation.hpp"
#include "gyroflux/waves/flux.hpp"

namespace gyroflux {
namespace {

using Matrix = Eigen::Matrix<Extended, 3, 3>;
using Vector = Eigen::Matrix<Extended, 3, 1>;

/// The derivatives of the radial action J_r, J and Q by p, e^2 and cos_inclination.
struct Jacobian {
  Matrix value, slope;
  Extended doubt = 0;  ///< the relative error of those of J_r by p and by cos_inclination

  void set(int row, int column, const Dual& element) {
    value(row, column) = element.value;
    slope(row, column) = element.slope;
  }
};

/// With the Mino-time means of the radial parts of dt/dlambda and dphi/dlambda,
///   Upsilon_r dJ_r = <dt/dlambda> dE - <dphi/dlambda> dJ - dQ / (2 boost).
Jacobian plain_jacobian(const SpinVariation& variation) {
  const FollowedOrbit<Dual> orbit = variation.followed();
  const LibrationMeans<Dual> radial = means_of(orbit.radial);
  const OrbitShape<Dual>& shape = variation.turning;
  Jacobian jacobian;
  for (int column = 0; column < 3; ++column) {
    const Vector seed = Vector::Unit(column);
    const FollowedOrbit<BasicDual<Dual>> moved(
        variation.a, variation.sigma,
        {{shape.p, seed[0]}, {shape.e_squared, seed[1]}, {shape.cos_inclination, seed[2]}},
        variation.model);
    const Dual& momentum = moved.angular_momentum.slope;
    const Dual& carter = moved.carter.slope;
    const Dual action = radial.time_rate * moved.energy.slope - radial.azimuth_rate * momentum -
                        carter / (2 * orbit.boost());
    jacobian.set(0, column, action / radial.frequency);
    jacobian.set(1, column, momentum);
    jacobian.set(2, column, carter);
  }
  return jacobian;
}

/// At fixed e the derivatives of J_r go as e^2, and cancel to that. For a very small e they are
/// scaled from an orbit where the round-off and the next power of e are about equal.
Jacobian jacobian_of(const SpinVariation& variation, double above_separatrix) {
  if (!(above_separatrix > 0))
    throw std::invalid_argument("there is no stable bound orbit with this p and e");
  const Extended margin = std::min(above_separatrix, 1.0);
  const Dual& e_squared = variation.turning.e_squared;
  const Extended resolved = std::max(e_squared.value, 1e-9L * margin);
  Jacobian jacobian = plain_jacobian(variation);
  jacobian.doubt = 1e-17L / resolved;
  if (resolved == e_squared.value) return jacobian;
  SpinVariation wider = variation;
  wider.turning.e_squared = resolved;
  const Jacobian scaled = plain_jacobian(wider);
  for (const int column : {0, 2}) {
    jacobian.set(0, column,
                 e_squared / resolved * Dual(scaled.value(0, column), scaled.slope(0, column)));
  }
  jacobian.doubt += 10 * resolved / (margin * margin);
  return jacobian;
}

struct Bounded {
  Vector values, errors;
};

/// Of J_r, J and Q, through both boundaries. `first` is the index of the block of eight rates.
Bounded losses_of(const BoundFlux& total, std::size_t first) {
  Bounded losses;
  int row = 0;
  for (const std::size_t index :
       {rate::radial_action_infinity, rate::angular_momentum_infinity, rate::carter_infinity}) {
    const Rate& far = rate_of(total, first + index);
    const Rate& near = rate_of(total, first + index + rate::energy_horizon);
    losses.values[row] = far.value + near.value;
    losses.errors[row++] = far.error + near.error;
  }
  return losses;
}

/// The bound on what the doubtful elements of a matrix add to its product with these rates.
Extended doubtful_part(const Matrix& matrix, const Vector& rates) {
  return std::abs(matrix(0, 0) * rates[0]) + std::abs(matrix(0, 2) * rates[2]);
}

/// The rates of p, e^2 and cos_inclination.
Bounded response(const Jacobian& jacobian, Bounded losses) {
  // At this size the inverse is by cofactors, which keep small elements to their own precision.
  const Matrix inverse = jacobian.value.inverse();
  const Vector rates = -inverse * losses.values;
  losses.errors[0] += jacobian.doubt * doubtful_part(jacobian.value, rates);
  return {rates, inverse.cwiseAbs() * losses.errors};
}

/// The same where the Jacobian has changed by `step` times its slope, to first order.
Bounded changed_response(const Jacobian& jacobian, Bounded losses, const Bounded& before,
                         Extended step) {
  losses.values += step * jacobian.slope * before.values;
  losses.errors += std::abs(step) * jacobian.slope.cwiseAbs() * before.errors;
  losses.errors[0] +=
      std::abs(step) * jacobian.doubt *
      (doubtful_part(jacobian.value, before.values) + doubtful_part(jacobian.slope, before.values));
  return response(jacobian, losses);
}

ElementRates rates_of(const BoundOrbit& orbit, const Bounded& found) {
  const auto rate = [&](int index, Extended divisor) {
    return Rate{static_cast<double>(found.values[index] / divisor),
                static_cast<double>(found.errors[index] / divisor)};
  };
  return {.p = rate(0, 1),
          .e = orbit.e > 0 ? rate(1, 2 * orbit.e) : Rate{0, 0},
          .cos_inclination = orbit.cos_inclination < 1 ? rate(2, 1) : Rate{0, 0}};
}

double above_separatrix(const BoundOrbit& orbit) {
  const BoundOrbit own = expansion_point(orbit);
  return own.p - own.separatrix;
}

}  // namespace

ElementRates element_rates(const BoundOrbit& orbit, const BoundFlux& total) {
  const bool is_linear = is_linear_in_spin(orbit);
  const Jacobian jacobian =
      jacobian_of(is_linear ? spin_variation(orbit, HeldFixed::TurningPoints) : unvaried(orbit),
                  above_separatrix(orbit));
  const Bounded losses = losses_of(total, 0);
  if (!is_linear) return rates_of(orbit, response(jacobian, losses));
  const Bounded geodesic = response(jacobian, losses_of(total, rate::first_geodesic));
  return rates_of(orbit, changed_response(jacobian, losses, geodesic, orbit.sigma));
}

ElementRates element_rate_slopes(const BoundOrbit& orbit, const BoundFlux& total, HeldFixed held) {
  if (!slope_refusal(orbit, held).empty() || std::isnan(total.dcarter_infinity_dsigma.value))
    return {};
  const SpinVariation variation = spin_variation(orbit, held);
  const Jacobian jacobian = jacobian_of(variation, above_separatrix(orbit));
  const Bounded rates = response(
      jacobian,
      losses_of(total, is_linear_in_spin(orbit) ? rate::first_geodesic : rate::energy_infinity));
  Bounded slopes = changed_response(jacobian, losses_of(total, rate::dinfinity_dsigma), rates, 1);
  if (orbit.e > 0) {
    // de/dt is the rate of e^2 over 2e.
    const Dual& e_squared = variation.turning.e_squared;
    const Extended widening = e_squared.slope / (2 * e_squared.value);
    slopes.values[1] -= widening * rates.values[1];
    slopes.errors[1] += std::abs(widening) * rates.errors[1];
  }
  slopes.errors += variation.doubt * slopes.values.cwiseAbs();
  return rates_of(orbit, slopes);
}

}  // namespace gyroflux
