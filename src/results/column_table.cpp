#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "gyroflux/results/columns.hpp"
#include "gyroflux/results/orbit_total.hpp"
#include "gyroflux/waves/factorisation.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

using enum FieldType;
using Rows = std::vector<RowsBy>;

template <class Owner, class Member>
Owner owner_of(Member Owner::*);

const CaseResult* owner_in(const Row& row, const CaseResult*) { return &row.result; }
const Multipole* owner_in(const Row& row, const Multipole*) { return row.multipole; }
const SpectralMode* owner_in(const Row& row, const SpectralMode*) { return row.mode; }

/// A column that is kept in a member of a result or of one of its parts, or in a member of that.
template <auto First, auto... Further>
Column stored(const char* name, Rows rows) {
  using Owner = decltype(owner_of(First));
  const Home<Owner> home = [](Owner& owner) -> Slot { return &((owner.*First).*....*Further); };
  const auto value = [home](const Row& row) {
    const Owner* owner = owner_in(row, static_cast<const Owner*>(nullptr));
    return owner != nullptr ? value_of(home(const_cast<Owner&>(*owner))) : FieldValue();
  };
  Owner sample;
  return {name, type_of(home(sample)), value, std::move(rows), nullptr, home};
}

template <auto Member>
Column of_flux(const char* name, Rows rows) {
  return stored<&CaseResult::flux, Member>(name, std::move(rows));
}

/// The path's field of this name.
Column of_path(const char* name, FieldType type, Rows rows) {
  return {name, type, [name](const Row& row) { return path_value(row.entry().path, name); },
          std::move(rows)};
}

Column of_multipole(const char* name, FieldType type, FieldValue (*value)(const Row&)) {
  return {name,
          type,
          [value](const Row& row) { return row.multipole != nullptr ? value(row) : FieldValue(); },
          {RowsBy::Lm}};
}

Column shown_if(bool (*is_shown)(const Catalog&, RowsBy), Column column) {
  column.is_shown = is_shown;
  return column;
}

bool never(const Catalog&, RowsBy) { return false; }
bool in_study(const Catalog& catalog, RowsBy) { return catalog.is_study; }
bool with_derivative(const Catalog& catalog, RowsBy) {
  return std::ranges::any_of(catalog.rungs, &SolverSettings::spin_derivative);
}
bool with_p(const Catalog& catalog, RowsBy) {
  return std::ranges::any_of(catalog.orbits, [](const CatalogOrbit& entry) {
    return std::holds_alternative<Bound>(entry.path);
  });
}
bool with_circles(const Catalog& catalog, RowsBy) {
  return std::ranges::any_of(catalog.orbits, [](const CatalogOrbit& entry) {
    return std::holds_alternative<Circle>(entry.path);
  });
}
bool with_quadrupole(const Catalog& catalog, RowsBy) {
  return catalog.names_quadrupole ||
         std::ranges::any_of(catalog.orbits, [](const CatalogOrbit& entry) {
           return entry.request.body.quadrupole != 0;
         });
}
bool by_orbit_or_with_p(const Catalog& catalog, RowsBy by) {
  return by == RowsBy::Orbit || with_p(catalog, by);
}

/// A harmonic's index, for which -1 is a value like any other.
template <int SpectralMode::*Index>
Column harmonic(const char* name) {
  Column column = stored<Index>(name, {RowsBy::Mode});
  column.value = [](const Row& row) {
    return row.mode != nullptr ? FieldValue(std::int64_t{row.mode->*Index}) : FieldValue();
  };
  return column;
}

double orbital_frequency(const Row& row) { return path_number(row.entry().path, "omega"); }
double mode_frequency(const Row& row) { return row.m.value() * orbital_frequency(row); }

/// A circle radiates angular momentum at the rate F / Omega, and keeps no rate of its own.
template <auto Boundary, auto Flux>
Column torque(const char* name, Rows rows) {
  Column column =
      stored<Boundary, &BoundaryRates::angular_momentum, &Estimate::value>(name, std::move(rows));
  column.is_shown = by_orbit_or_with_p;
  column.value = [own = column.value](const Row& row) {
    if (!std::holds_alternative<Circle>(row.entry().path)) return own(row);
    return FieldValue(row.result.flux.*Flux / orbital_frequency(row));
  };
  return column;
}

double multipole_flux(const Row& row) {
  return flux_at_infinity(row.multipole->amplitude, mode_frequency(row));
}

Complex strain(const Row& row) {
  return strain_amplitude(row.multipole->amplitude, mode_frequency(row));
}

template <double ResidualMultipole::*Part>
FieldValue residual(const Row& row) {
  const Circle* circle = std::get_if<Circle>(&row.entry().path);
  if (circle == nullptr) return {};
  return residual_multipole(circle->orbit, row.multipole->l, row.m.value(), strain(row)).*Part;
}

double normalised(const Row& row, int l, double flux) {
  if (std::isnan(flux) || row.m == 0) return missing;
  return flux / leading_order_flux(l, row.m.value(), path_number(row.entry().path, "x"));
}

/// Which m a sum holds, since sums over different m look alike.
FieldValue summed_modes(const Row& row) {
  if (!row.entry().m.empty()) return comma_separated(row.entry().m);
  if (row.result.status == Status::Pending || !row.entry().exists) return std::string("all");
  const std::vector<int> m = needed_m(row.catalog, row.orbit, row.rung);
  return fmt::format("{}..{}", m.front(), m.back());
}

Columns make_table() {
  using V = FieldValue;
  using R = const Row&;
  const Rows m = {RowsBy::M};
  const Rows lm = {RowsBy::Lm};
  const Rows orbit = {RowsBy::Orbit};
  const Rows with_m = {RowsBy::M, RowsBy::Lm, RowsBy::Mode};
  const Rows mode = {RowsBy::Mode};
  const Rows m_orbit = {RowsBy::M, RowsBy::Orbit};
  const Rows all = {RowsBy::M, RowsBy::Lm, RowsBy::Orbit, RowsBy::Mode};
  constexpr auto far = &CaseResult::at_infinity;
  constexpr auto near = &CaseResult::at_horizon;
  constexpr auto value = &Estimate::value;
  constexpr auto error = &Estimate::error;
  using B = BoundaryRates;
  return {
      of_path("dynamics", Text, all),
      of_path("a", Number, all),
      of_path("sigma", Number, all),
      {"quadrupole", Number, [](R row) { return row.entry().request.body.quadrupole; }, all,
       with_quadrupole},
      of_path("r", Number, all),
      of_path("x", Number, all),
      shown_if(with_p, of_path("p", Number, all)),
      shown_if(with_p, of_path("e", Number, all)),
      shown_if(with_p, of_path("cos_inclination", Number, all)),
      of_path("omega", Number, all),
      {"rung", Integer, [](R row) { return std::int64_t{row.rung}; }, all, in_study},
      of_path("energy", Number, orbit),
      of_path("angular_momentum", Number, orbit),
      shown_if(with_p, of_path("omega_r", Number, orbit)),
      shown_if(with_p, of_path("omega_theta", Number, orbit)),
      shown_if(with_p, of_path("omega_phi", Number, orbit)),
      shown_if(with_p, of_path("separatrix", Number, orbit)),
      shown_if(with_p, of_path("carter_constant", Number, orbit)),
      {"modes", Text, summed_modes, orbit},
      stored<&Multipole::l>("l", lm),
      stored<&SpectralMode::l>("l", mode),
      {"m", Integer, [](R row) { return row.m ? V(std::int64_t{*row.m}) : V(); }, with_m},
      harmonic<&SpectralMode::k>("k"),
      harmonic<&SpectralMode::n>("n"),
      stored<&SpectralMode::frequency>("mode_frequency", mode),
      {"method", Text,
       [](R row) { return std::string(method_names.at(static_cast<int>(row.solver().method))); },
       m_orbit},

      of_flux<&ModeFlux::infinity>("flux_infinity", m_orbit),
      of_flux<&ModeFlux::horizon>("flux_horizon", m_orbit),
      {"flux_hat", Number,
       [](R row) {
         return normalised(row, std::max(2, row.m.value_or(0)), row.result.flux.infinity);
       },
       m},
      torque<far, &ModeFlux::infinity>("angular_momentum_flux_infinity", m_orbit),
      torque<near, &ModeFlux::horizon>("angular_momentum_flux_horizon", m_orbit),
      shown_if(with_p, stored<far, &B::carter, value>("carter_rate_infinity", m_orbit)),
      shown_if(with_p, stored<near, &B::carter, value>("carter_rate_horizon", m_orbit)),
      shown_if(never, stored<far, &B::radial_action, value>("radial_action_rate_infinity", m)),
      shown_if(never, stored<near, &B::radial_action, value>("radial_action_rate_horizon", m)),
      shown_if(with_p, stored<&CaseResult::dp_dt, value>("dp_dt", orbit)),
      shown_if(with_p, stored<&CaseResult::de_dt, value>("de_dt", orbit)),
      shown_if(with_p,
               stored<&CaseResult::dcos_inclination_dt, value>("dcos_inclination_dt", orbit)),

      stored<&SpectralMode::flux_infinity>("flux_infinity", mode),
      stored<&SpectralMode::flux_horizon>("flux_horizon", mode),
      stored<&SpectralMode::angular_momentum_infinity>("angular_momentum_flux_infinity", mode),
      stored<&SpectralMode::angular_momentum_horizon>("angular_momentum_flux_horizon", mode),
      stored<&SpectralMode::carter_infinity>("carter_rate_infinity", mode),
      stored<&SpectralMode::carter_horizon>("carter_rate_horizon", mode),
      stored<&SpectralMode::amplitude_infinity>("amplitude_infinity", mode),
      stored<&SpectralMode::amplitude_horizon>("amplitude_horizon", mode),

      of_multipole("flux_infinity", Number, [](R row) -> V { return multipole_flux(row); }),
      stored<&Multipole::flux_horizon>("flux_horizon", lm),
      of_multipole(
          "flux_hat", Number,
          [](R row) -> V { return normalised(row, row.multipole->l, multipole_flux(row)); }),
      of_multipole("h", Amplitude, [](R row) -> V { return strain(row); }),
      shown_if(with_circles, of_multipole("rho", Number, residual<&ResidualMultipole::rho>)),
      shown_if(with_circles, of_multipole("delta", Number, residual<&ResidualMultipole::delta>)),
      shown_if(never, stored<&Multipole::amplitude>("amplitude", lm)),

      of_flux<&ModeFlux::error>("error", m_orbit),
      of_flux<&ModeFlux::error_horizon>("error_horizon", m_orbit),
      shown_if(with_p, stored<far, &B::angular_momentum, error>("error_angular_momentum_infinity",
                                                                m_orbit)),
      shown_if(with_p, stored<near, &B::angular_momentum, error>("error_angular_momentum_horizon",
                                                                 m_orbit)),
      shown_if(with_p, stored<far, &B::carter, error>("error_carter_infinity", m_orbit)),
      shown_if(with_p, stored<near, &B::carter, error>("error_carter_horizon", m_orbit)),
      shown_if(never, stored<far, &B::radial_action, error>("error_radial_action_infinity", m)),
      shown_if(never, stored<near, &B::radial_action, error>("error_radial_action_horizon", m)),
      shown_if(with_p, stored<&CaseResult::dp_dt, error>("error_dp_dt", orbit)),
      shown_if(with_p, stored<&CaseResult::de_dt, error>("error_de_dt", orbit)),
      shown_if(with_p,
               stored<&CaseResult::dcos_inclination_dt, error>("error_dcos_inclination_dt", orbit)),
      shown_if(with_derivative,
               of_flux<&ModeFlux::dinfinity_dsigma>("dflux_infinity_dsigma", m_orbit)),
      shown_if(with_derivative,
               of_flux<&ModeFlux::dhorizon_dsigma>("dflux_horizon_dsigma", m_orbit)),
      shown_if(with_derivative,
               of_flux<&ModeFlux::error_dinfinity>("error_dflux_infinity", m_orbit)),
      shown_if(with_derivative, of_flux<&ModeFlux::error_dhorizon>("error_dflux_horizon", m_orbit)),

      stored<&CaseResult::grid, &GridSpec::ny>("ny", m),
      stored<&CaseResult::grid, &GridSpec::ntheta>("ntheta", m),
      stored<&CaseResult::grid, &GridSpec::order>("order", m),
      stored<&CaseResult::grid, &GridSpec::scri>("scri", m),
      stored<&CaseResult::final_time>("final_time", m),
      stored<&CaseResult::transient>("transient", m),
      stored<&CaseResult::point_steps>("point_steps", m),
      stored<&CaseResult::seconds>("seconds", m),
      shown_if(never, stored<&CaseResult::max_point_steps>("max_point_steps", m)),
      shown_if(never, stored<&CaseResult::build>("build", m)),

      of_path("stable", Flag, all),
      stored<&CaseResult::status>("status", all),
      stored<&CaseResult::message>("message", all),
  };
}

}  // namespace

const Columns& column_table() {
  static const Columns table = make_table();
  return table;
}

}  // namespace gyroflux
