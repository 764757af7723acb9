#pragma once

#include <limits>

#include "gyroflux/waves/bound_flux.hpp"
#include "gyroflux/waves/mode_flux.hpp"

namespace gyroflux {

/// The one record of the radiation in an m, or in a sum over m, on any path. A rate that a path
/// lacks is missing. Its released name is BoundFlux, and ModeFlux is a view of it.
using Flux = BoundFlux;

namespace rate {
/// The rates of a Flux: its channels, their derivatives in sigma, and their values at sigma = 0.
enum Index : std::size_t {
  energy_infinity,
  angular_momentum_infinity,
  carter_infinity,
  radial_action_infinity,
  energy_horizon,
  angular_momentum_horizon,
  carter_horizon,
  radial_action_horizon,
  dinfinity_dsigma,
  dhorizon_dsigma = dinfinity_dsigma + energy_horizon,
  first_geodesic = 2 * channel_count,
  count = 3 * channel_count
};
static_assert(dinfinity_dsigma == channel_count);

constexpr Index slope_of(std::size_t channel) { return Index(dinfinity_dsigma + channel); }
constexpr Index geodesic_of(std::size_t channel) { return Index(first_geodesic + channel); }
}  // namespace rate

template <class AnyFlux>
auto& rate_of(AnyFlux& flux, std::size_t index) {
  if (index < channel_count) return channel(flux, index);
  const std::size_t own = index % channel_count;
  if (index < rate::first_geodesic) return spin_slope(flux, own);
  auto& losses = own < loss_members.size() ? flux.geodesic_infinity : flux.geodesic_horizon;
  return losses.*loss_members[own % loss_members.size()];
}

/// A value with its relative error, as rows give it.
struct Estimate {
  double value = missing;
  double error = missing;
};

/// A rate that has underflowed or cancelled to zero has no correct digit, and the error 1.
inline Estimate estimate_of(const Rate& rate) {
  return {rate.value, rate.value == 0 && rate.error > 0 ? 1 : rate.relative_error()};
}

inline Rate absolute(const Estimate& estimate) {
  const double size = estimate.value == 0 ? std::numeric_limits<double>::min() : estimate.value;
  return {estimate.value, std::abs(size) * estimate.error};
}

/// Calls visit(index, value, relative error) for each rate that the view has.
template <class View>
void for_each_rate_of_view(View& view, auto&& visit) {
  visit(rate::energy_infinity, view.infinity, view.error);
  visit(rate::energy_horizon, view.horizon, view.error_horizon);
  visit(rate::dinfinity_dsigma, view.dinfinity_dsigma, view.error_dinfinity);
  visit(rate::dhorizon_dsigma, view.dhorizon_dsigma, view.error_dhorizon);
}

inline Flux flux_of(const ModeFlux& view) {
  Flux flux;
  for_each_rate_of_view(view, [&](rate::Index index, double value, double error) {
    rate_of(flux, index) = absolute({value, error});
  });
  flux.shortfall = view.shortfall;
  return flux;
}

inline ModeFlux view_of(const Flux& flux) {
  ModeFlux view;
  for_each_rate_of_view(view, [&](rate::Index index, double& value, double& error) {
    value = rate_of(flux, index).value;
    error = value == 0 ? 1 : rate_of(flux, index).relative_error();
  });
  view.shortfall = flux.shortfall;
  return view;
}

}  // namespace gyroflux
