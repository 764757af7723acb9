// The columns of derivatives in sigma, and of orbits that are linear in it.
#include <algorithm>

#include "gyroflux/rows/column_makers.hpp"

namespace gyroflux::column_makers {
namespace {

using enum rate::Index;
constexpr auto value = &Estimate::value;
constexpr auto error = &Estimate::error;

bool has_derivative(const Catalog& catalog) {
  return std::ranges::any_of(catalog.rungs, &SolverSettings::spin_derivative);
}
bool with_derivative(const Catalog& catalog, RowsBy) { return has_derivative(catalog); }

bool has_linear_orbit(const Catalog& catalog) {
  return std::ranges::any_of(catalog.orbits, [](const CatalogOrbit& entry) {
    return entry.request.body.sigma != 0 && entry.request.path.cos_inclination < 1;
  });
}

std::string slope_name(const std::string& name) { return "d" + name + "_dsigma"; }

/// The derivative of the column `name`, and its error.
template <rate::Index Channel>
Columns of_rate_slope(const std::string& name, decltype(Column::is_shown) is_shown = nullptr) {
  const Rows rows = {RowsBy::M, RowsBy::Orbit};
  return {shown_if(is_shown, of_rate<rate::slope_of(Channel), value>(slope_name(name), rows)),
          shown_if(is_shown, of_rate<rate::slope_of(Channel), error>("error_d" + name, rows))};
}

template <auto Member>
Columns of_sum_slope(const std::string& name, decltype(Column::is_shown) is_shown = nullptr) {
  const Rows rows = {RowsBy::Orbit};
  return {shown_if(is_shown, stored<&CaseResult::slopes, Member, value>(slope_name(name), rows)),
          shown_if(is_shown, stored<&CaseResult::slopes, Member, error>("error_d" + name, rows))};
}

template <auto Member>
Columns of_mode_slope(const std::string& name) {
  return {stored<Member, value>(slope_name(name), {RowsBy::Mode}),
          stored<Member, error>("error_d" + name, {RowsBy::Mode})};
}

template <rate::Index Channel>
Columns of_geodesic(const std::string& name) {
  constexpr rate::Index index = rate::geodesic_of(Channel);
  return {shown_if(never, of_rate<index, value>("geodesic_" + name, {RowsBy::M})),
          shown_if(never, of_rate<index, error>("error_geodesic_" + name, {RowsBy::M}))};
}

}  // namespace

Columns spin_columns() {
  const Rows m_orbit = {RowsBy::M, RowsBy::Orbit};
  const Rows mode = {RowsBy::Mode};
  const auto with_torque = [](const Catalog& catalog, RowsBy by) {
    return by == RowsBy::Orbit || with_p(catalog, by);
  };
  return in_turn({
      {shown_if(with_derivative,
                of_rate<dinfinity_dsigma, value>("dflux_infinity_dsigma", m_orbit)),
       shown_if(with_derivative, of_rate<dhorizon_dsigma, value>("dflux_horizon_dsigma", m_orbit)),
       shown_if(with_derivative, of_rate<dinfinity_dsigma, error>("error_dflux_infinity", m_orbit)),
       shown_if(with_derivative, of_rate<dhorizon_dsigma, error>("error_dflux_horizon", m_orbit))},
      held_if(
          has_derivative,
          in_turn({
              of_rate_slope<angular_momentum_infinity>("angular_momentum_flux_infinity",
                                                       with_torque),
              of_rate_slope<angular_momentum_horizon>("angular_momentum_flux_horizon", with_torque),
              of_rate_slope<carter_infinity>("carter_rate_infinity", with_p),
              of_rate_slope<carter_horizon>("carter_rate_horizon", with_p),
              of_rate_slope<radial_action_infinity>("radial_action_rate_infinity", never),
              of_rate_slope<radial_action_horizon>("radial_action_rate_horizon", never),
              of_sum_slope<&SumSlopes::dp_dt>("dp_dt", with_p),
              of_sum_slope<&SumSlopes::de_dt>("de_dt", with_p),
              of_sum_slope<&SumSlopes::dcos_inclination_dt>("dcos_inclination_dt", with_p),
              of_sum_slope<&SumSlopes::energy>("energy"),
              of_sum_slope<&SumSlopes::angular_momentum>("angular_momentum"),
              of_sum_slope<&SumSlopes::carter_constant>("carter_constant", with_p),
              of_sum_slope<&SumSlopes::omega_r>("omega_r", with_p),
              of_sum_slope<&SumSlopes::omega_theta>("omega_theta", with_p),
              of_sum_slope<&SumSlopes::omega_phi>("omega_phi"),
              of_mode_slope<&ModeSlopes::flux_infinity>("flux_infinity"),
              of_mode_slope<&ModeSlopes::flux_horizon>("flux_horizon"),
              of_mode_slope<&ModeSlopes::angular_momentum_infinity>(
                  "angular_momentum_flux_infinity"),
              of_mode_slope<&ModeSlopes::angular_momentum_horizon>("angular_momentum_flux_horizon"),
              of_mode_slope<&ModeSlopes::carter_infinity>("carter_rate_infinity"),
              of_mode_slope<&ModeSlopes::carter_horizon>("carter_rate_horizon"),
              {stored<&ModeSlopes::frequency>("dmode_frequency_dsigma", mode),
               stored<&ModeSlopes::amplitude_infinity>("damplitude_infinity_dsigma", mode),
               stored<&ModeSlopes::amplitude_horizon>("damplitude_horizon_dsigma", mode)},
          })),
      held_if(has_linear_orbit,
              in_turn({
                  of_geodesic<energy_infinity>("flux_infinity"),
                  of_geodesic<energy_horizon>("flux_horizon"),
                  of_geodesic<angular_momentum_infinity>("angular_momentum_flux_infinity"),
                  of_geodesic<angular_momentum_horizon>("angular_momentum_flux_horizon"),
                  of_geodesic<carter_infinity>("carter_rate_infinity"),
                  of_geodesic<carter_horizon>("carter_rate_horizon"),
                  of_geodesic<radial_action_infinity>("radial_action_rate_infinity"),
                  of_geodesic<radial_action_horizon>("radial_action_rate_horizon"),
              })),
  });
}

}  // namespace gyroflux::column_makers
