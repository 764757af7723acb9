#pragma once

#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {

/// A rate and its absolute error. Many rates are exactly zero, or pass through zero.
struct Rate {
  double value = missing;
  double error = missing;

  double relative_error() const { return error == 0 ? 0 : error / std::abs(value); }
};

/// What the orbit loses through one boundary, per unit of t.
struct Losses {
  Rate energy;
  Rate angular_momentum;
  Rate carter;  ///< zero on the equator
  /// The sum of n / omega times the energy flux. It holds the rate of e where e is small, and
  /// dE/dt - Omega dJ/dt has cancelled.
  Rate radial_action;
};

/// One spheroidal mode. Its losses include those of its mirror, (-m, -k, -n).
struct BoundMode {
  int l = 0, m = 0, k = 0, n = 0;
  double frequency = missing;  ///< m Omega_phi + k Omega_theta + n Omega_r
  Complex amplitude_infinity, amplitude_horizon;
  Losses infinity, horizon;
  /// The derivatives in sigma, if they were asked for.
  Losses dinfinity_dsigma{}, dhorizon_dsigma{};
  double dfrequency_dsigma = missing;
  Complex damplitude_infinity_dsigma{missing, missing}, damplitude_horizon_dsigma{missing, missing};
};

/// The radiation of a bound orbit in +m and -m together, or in a sum over m.
struct BoundFlux {
  Losses infinity, horizon;
  Rate dinfinity_dsigma, dhorizon_dsigma;  ///< of the energy fluxes
  /// The modes that matter at the tolerance, in the order of l, k and n. Empty in a sum over m.
  std::vector<BoundMode> modes;
  std::string shortfall;  ///< why the tolerance was missed; empty if it was met
  bool stopped = false;   ///< the caller asked to stop, and there is no result
  /// The derivatives in sigma of the other rates. spin_slope gives all eight by their channel.
  Rate dangular_momentum_infinity_dsigma{}, dcarter_infinity_dsigma{},
      dradial_action_infinity_dsigma{};
  Rate dangular_momentum_horizon_dsigma{}, dcarter_horizon_dsigma{},
      dradial_action_horizon_dsigma{};
  /// The rates at sigma = 0, if the orbit is linear in sigma.
  Losses geodesic_infinity{}, geodesic_horizon{};
};

/// The eight rates of a mode or a flux are its channels: those at infinity, then the horizon's.
inline constexpr std::array loss_members = {&Losses::energy, &Losses::angular_momentum,
                                            &Losses::carter, &Losses::radial_action};
inline constexpr std::size_t channel_count = 2 * loss_members.size();
using Channels = std::array<double, channel_count>;

template <class Radiation>
auto& channel(Radiation& radiation, std::size_t index) {
  auto& losses = index < loss_members.size() ? radiation.infinity : radiation.horizon;
  return losses.*loss_members[index % loss_members.size()];
}

template <class AnyFlux>
auto& spin_slope(AnyFlux& flux, std::size_t index) {
  constexpr std::array members = {
      &BoundFlux::dinfinity_dsigma,        &BoundFlux::dangular_momentum_infinity_dsigma,
      &BoundFlux::dcarter_infinity_dsigma, &BoundFlux::dradial_action_infinity_dsigma,
      &BoundFlux::dhorizon_dsigma,         &BoundFlux::dangular_momentum_horizon_dsigma,
      &BoundFlux::dcarter_horizon_dsigma,  &BoundFlux::dradial_action_horizon_dsigma};
  return flux.*members[index];
}

/// What the tolerance on each channel is measured against: the rate itself. The Carter rate
/// vanishes on the equator and the radial action's on a circle, so theirs is at least a thousandth
/// of the other two rates through that boundary. The rate of J can vanish on a polar orbit. Where
/// it is under 1e-4 of the rate of the whole angular momentum, it is measured against that.
Channels tolerance_scales(const BoundFlux& flux);

/// Names the first rate whose error is beyond the tolerance; empty if there is none. A derivative
/// in sigma is held to the tolerance, or to 1e-8, of the larger of itself and its rate.
std::string bound_shortfall(const BoundFlux& flux, double tolerance);

/// Below this the terms of a flux underflow, so no error of a flux that radiates is smaller.
inline constexpr double smallest_bound_flux = 1e-290;

/// A derivative has more round-off than its rate.
inline constexpr double tightest_bound_derivative_tolerance = 1e-8;

}  // namespace gyroflux
