#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/rows/column_makers.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

using enum FieldType;
using namespace column_makers;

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

bool in_study(const Catalog& catalog, RowsBy) { return catalog.is_study; }
bool with_one_frequency(const Catalog& catalog, RowsBy) {
  return any_kind(catalog, &KindTraits::has_one_frequency);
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

bool with_orbits(const Catalog& catalog, RowsBy) {
  return !has_waveforms(catalog) || any_kind(catalog, &KindTraits::repeats);
}

/// These are left out where there are only waveforms.
Columns of_orbits(Columns columns) {
  for (Column& column : columns) {
    column.is_shown = [own = column.is_shown](const Catalog& catalog, RowsBy by) {
      return with_orbits(catalog, by) && (!own || own(catalog, by));
    };
  }
  return columns;
}

/// A field of the path that is shown where `is_usual` holds, and where a passage has it.
Column naming(const char* name, FieldType type, Rows rows,
              bool (*is_usual)(const Catalog&, RowsBy) = never) {
  const auto is_shown = [name, is_usual](const Catalog& catalog, RowsBy by) {
    return is_usual(catalog, by) ||
           std::ranges::any_of(catalog.orbits, [&](const CatalogOrbit& entry) {
             if (kind_of(entry.path).traits().repeats) return false;
             const FieldValue value = path_value(entry.path, name);
             const auto* number = std::get_if<double>(&value);
             return number != nullptr ? !std::isnan(*number) : value != FieldValue("");
           });
  };
  return shown_if(is_shown, of_path(name, type, std::move(rows)));
}

/// A wave's l or m takes the place of the column's own.
template <int WaveMode::*Index>
Column or_of_wave(Column column) {
  column.value = [own = column.value](const Row& row) {
    return row.wave != nullptr ? FieldValue(std::int64_t{row.wave->*Index}) : own(row);
  };
  return column;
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

/// At one frequency, angular momentum is radiated at the rate F / Omega, which is not stored.
template <rate::Index Index, rate::Index Energy>
Column torque(const char* name, Rows rows) {
  Column column =
      shown_if(by_orbit_or_with_p, of_rate<Index, &Estimate::value>(name, std::move(rows)));
  column.value = [](const Row& row) {
    return kind_of(row.entry().path).traits().has_one_frequency
               ? row.result.rates[Energy].value / orbital_frequency(row)
               : row.result.rates[Index].value;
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
  return kind_of(row.entry().path).residual(row.multipole->l, row.m.value(), strain(row)).*Part;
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
  const Rows with_m = {RowsBy::M, RowsBy::Lm, RowsBy::Mode, RowsBy::Time};
  const Rows mode = {RowsBy::Mode};
  const Rows m_orbit = {RowsBy::M, RowsBy::Orbit};
  const Rows all = {RowsBy::M, RowsBy::Lm, RowsBy::Orbit, RowsBy::Mode, RowsBy::Time};
  using enum rate::Index;
  constexpr auto value = &Estimate::value;
  constexpr auto error = &Estimate::error;
  return in_turn({
      {of_path("dynamics", Text, all),
       of_path("a", Number, all),
       of_path("sigma", Number, all),
       {"quadrupole", Number, [](R row) { return row.entry().request.body.quadrupole; }, all,
        with_quadrupole}},
      of_waveforms({of_path("path", Text, all)}),
      {naming("r", Number, all, with_orbits), naming("x", Number, all, with_orbits),
       naming("p", Number, all, with_p), naming("e", Number, all, with_p),
       naming("cos_inclination", Number, all, with_p)},
      of_waveforms({
          naming("theta", Number, all),
          naming("velocity", Text, all),
          naming("spin", Text, all),
          naming("mass_ratio", Number, all),
          naming("duration", Number, all),
          naming("worldline", Text, all),
          of_path("energy", Number, with_m),
          of_path("angular_momentum", Number, with_m),
      }),
      of_orbits({of_path("omega", Number, all)}),
      {{"rung", Integer, [](R row) { return std::int64_t{row.rung}; }, all, in_study},
       of_path("energy", Number, orbit),
       of_path("angular_momentum", Number, orbit)},
      {
          shown_if(with_p, of_path("omega_r", Number, orbit)),
          shown_if(with_p, of_path("omega_theta", Number, orbit)),
          shown_if(with_p, of_path("omega_phi", Number, orbit)),
          shown_if(with_p, of_path("separatrix", Number, orbit)),
          shown_if(with_p, of_path("carter_constant", Number, orbit)),
          {"modes", Text, summed_modes, orbit},
          or_of_wave<&WaveMode::l>(stored<&Multipole::l>("l", lm)),
          stored<&SpectralMode::l>("l", mode),
          or_of_wave<&WaveMode::l>({"l", Integer, [](R) { return V(); }, {RowsBy::Time}}),
          or_of_wave<&WaveMode::m>(
              {"m", Integer, [](R row) { return row.m ? V(std::int64_t{*row.m}) : V(); }, with_m}),
          harmonic<&SpectralMode::k>("k"),
          harmonic<&SpectralMode::n>("n"),
          stored<&SpectralMode::frequency>("mode_frequency", mode),
      },

      of_orbits({
          {"method", Text,
           [](R row) {
             return std::string(method_names.at(static_cast<int>(row.solver().method)));
           },
           m_orbit},

          of_rate<energy_infinity, value>("flux_infinity", m_orbit),
          of_rate<energy_horizon, value>("flux_horizon", m_orbit),
          {"flux_hat", Number,
           [](R row) {
             return normalised(row, std::max(2, row.m.value_or(0)), row.result.flux().value);
           },
           m},
          torque<angular_momentum_infinity, energy_infinity>("angular_momentum_flux_infinity",
                                                             m_orbit),
          torque<angular_momentum_horizon, energy_horizon>("angular_momentum_flux_horizon",
                                                           m_orbit),
          shown_if(with_p, of_rate<carter_infinity, value>("carter_rate_infinity", m_orbit)),
          shown_if(with_p, of_rate<carter_horizon, value>("carter_rate_horizon", m_orbit)),
          shown_if(never, of_rate<radial_action_infinity, value>("radial_action_rate_infinity", m)),
          shown_if(never, of_rate<radial_action_horizon, value>("radial_action_rate_horizon", m)),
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
          shown_if(with_one_frequency,
                   of_multipole("rho", Number, residual<&ResidualMultipole::rho>)),
          shown_if(with_one_frequency,
                   of_multipole("delta", Number, residual<&ResidualMultipole::delta>)),
          shown_if(never, stored<&Multipole::amplitude>("amplitude", lm)),
      }),
      wave_columns(),

      {of_rate<energy_infinity, error>("error", m_orbit)},
      of_orbits({
          of_rate<energy_horizon, error>("error_horizon", m_orbit),
          shown_if(with_p, of_rate<angular_momentum_infinity, error>(
                               "error_angular_momentum_infinity", m_orbit)),
          shown_if(with_p, of_rate<angular_momentum_horizon, error>(
                               "error_angular_momentum_horizon", m_orbit)),
          shown_if(with_p, of_rate<carter_infinity, error>("error_carter_infinity", m_orbit)),
          shown_if(with_p, of_rate<carter_horizon, error>("error_carter_horizon", m_orbit)),
          shown_if(never,
                   of_rate<radial_action_infinity, error>("error_radial_action_infinity", m)),
          shown_if(never, of_rate<radial_action_horizon, error>("error_radial_action_horizon", m)),
          shown_if(with_p, stored<&CaseResult::dp_dt, error>("error_dp_dt", orbit)),
          shown_if(with_p, stored<&CaseResult::de_dt, error>("error_de_dt", orbit)),
          shown_if(with_p, stored<&CaseResult::dcos_inclination_dt, error>(
                               "error_dcos_inclination_dt", orbit)),
      }),
      of_orbits(spin_columns()),
      wave_error_columns(),

      {stored<&CaseResult::grid, &GridSpec::ny>("ny", m),
       stored<&CaseResult::grid, &GridSpec::ntheta>("ntheta", m),
       stored<&CaseResult::grid, &GridSpec::order>("order", m),
       stored<&CaseResult::grid, &GridSpec::scri>("scri", m)},
      of_orbits({stored<&CaseResult::final_time>("final_time", m),
                 stored<&CaseResult::transient>("transient", m)}),
      of_waveforms({stored<&CaseResult::pieces>("pieces", m)}),
      {stored<&CaseResult::point_steps>("point_steps", m),
       stored<&CaseResult::seconds>("seconds", m),
       shown_if(never, stored<&CaseResult::max_point_steps>("max_point_steps", m)),
       shown_if(never, stored<&CaseResult::is_faint>("faint", m)),
       shown_if(never, stored<&CaseResult::build>("build", m)),
       shown_if(never, stored<&CaseResult::bulk, &BulkPlace::file>("bulk_file", m)),
       shown_if(never, stored<&CaseResult::bulk, &BulkPlace::first>("bulk_first", m)),
       shown_if(never, stored<&CaseResult::bulk, &BulkPlace::rows>("bulk_rows", m)),
       shown_if(never, stored<&CaseResult::bulk, &BulkPlace::checksum>("bulk_checksum", m)),
       shown_if(never, stored<&CaseResult::bulk, &BulkPlace::is_dropped>("bulk_dropped", m))},

      of_orbits({of_path("stable", Flag, all),
                 shown_if(with_p, of_path("spin_order", Integer,
                                          {RowsBy::M, RowsBy::Orbit, RowsBy::Mode}))}),
      {stored<&CaseResult::status>("status", all), stored<&CaseResult::message>("message", all)},
  });
}

/// Gives each key of a request that has no column of its own one, among those that name the path.
Columns with_other_keys(Columns table) {
  for (const ParameterKey& key : parameter_keys()) {
    if (key.orbit.get == nullptr || key.has(has_no_column) ||
        std::ranges::count(table, key.name(), &Column::name) > 0) {
      continue;
    }
    const bool is_number = key.type.kind == ValueKind::Number;
    const auto value = [&key, is_number](const Row& row) -> FieldValue {
      const KeyValue own = key.orbit.get(row.entry().request);
      if (!is_set(own)) return {};
      return is_number ? FieldValue(std::get<double>(own)) : exact_text(key.type, own);
    };
    const auto is_given = [&key](const Catalog& catalog, RowsBy) {
      return std::ranges::any_of(catalog.orbits, [&](const CatalogOrbit& entry) {
        return !goes_unsaid(key, key.orbit.get(entry.request));
      });
    };
    table.insert(
        std::ranges::find(table, "omega", &Column::name),
        {std::string(key.name()), is_number ? Number : Text, value, table[0].rows, is_given});
  }
  return table;
}

}  // namespace

const Columns& column_table() {
  static const Columns table = with_other_keys(make_table());
  return table;
}

}  // namespace gyroflux
