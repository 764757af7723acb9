#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/results/bulk.hpp"
#include "gyroflux/rows/columns.hpp"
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

/// The value or the error of one of the result's rates.
template <rate::Index Index, double Estimate::*Part>
Column of_rate(const char* name, Rows rows) {
  const Home<CaseResult> home = [](CaseResult& result) -> Slot {
    return &(result.rates[Index].*Part);
  };
  return {name,
          Number,
          [](const Row& row) { return row.result.rates[Index].*Part; },
          std::move(rows),
          nullptr,
          home};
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

Column shown_if(decltype(Column::is_shown) is_shown, Column column) {
  column.is_shown = std::move(is_shown);
  return column;
}

bool never(const Catalog&, RowsBy) { return false; }
bool in_study(const Catalog& catalog, RowsBy) { return catalog.is_study; }
bool with_derivative(const Catalog& catalog, RowsBy) {
  return std::ranges::any_of(catalog.rungs, &SolverSettings::spin_derivative);
}
bool with_p(const Catalog& catalog, RowsBy) { return any_kind(catalog, &KindTraits::has_elements); }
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

Columns of_waveforms(Columns columns) {
  for (Column& column : columns) column.needs_waveforms = true;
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

template <auto... Members>
Column of_emission(const char* name, Rows rows) {
  return stored<&CaseResult::emission, Members...>(name, std::move(rows));
}

/// A value that is zero but for rounding has a huge error, and not an infinite one.
template <double Emission::*Value, double Emission::*Doubt>
Column relative_error(const char* name, Rows rows) {
  return {name, Number,
          [](const Row& row) {
            const double doubt = row.result.emission.*Doubt;
            const double size = std::max(std::abs(row.result.emission.*Value), 1e-16 * doubt);
            return doubt == 0 ? size * 0 : doubt / size;
          },
          std::move(rows)};
}

Column of_wave(const char* name, double WaveMode::*member) {
  return {name,
          Number,
          [member](const Row& row) {
            return row.wave != nullptr ? FieldValue(row.wave->*member) : FieldValue();
          },
          {RowsBy::Lm}};
}

/// Like the totals of its case, it is missing if the path breaks down.
Column total_of_wave(const char* name, double WaveMode::*member) {
  Column column = of_wave(name, member);
  column.value = [own = column.value](const Row& row) {
    return std::isnan(row.result.emission.energy) ? FieldValue() : own(row);
  };
  return column;
}

Column of_series(const char* name, std::vector<Complex> WaveMode::*series) {
  return {name,
          Amplitude,
          [series](const Row& row) {
            return row.wave != nullptr ? FieldValue(row.wave->at(row.wave->*series, row.time))
                                       : FieldValue();
          },
          {RowsBy::Time}};
}

/// A wave's l or m takes the place of the column's own.
template <int WaveMode::*Index>
Column or_of_wave(Column column) {
  column.value = [own = column.value](const Row& row) {
    return row.wave != nullptr ? FieldValue(std::int64_t{row.wave->*Index}) : own(row);
  };
  return column;
}

FieldValue fate_of(const Row& row) {
  return row.entry().exists ? path_value(row.entry().path, "fate") : FieldValue();
}

Columns in_turn(std::initializer_list<Columns> groups) {
  Columns columns;
  for (const Columns& group : groups) append(columns, group);
  return columns;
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
      of_waveforms({
          {"fate", Text, fate_of, orbit},
          of_emission<&Emission::energy>("energy_infinity", m_orbit),
          of_emission<&Emission::angular_momentum>("angular_momentum_infinity", m_orbit),
          of_emission<&Emission::recoil>("recoil", orbit),
          total_of_wave("energy_infinity", &WaveMode::energy),
          total_of_wave("angular_momentum_infinity", &WaveMode::angular_momentum),
          of_wave("peak_amplitude", &WaveMode::peak_amplitude),
          of_wave("peak_frequency", &WaveMode::peak_frequency),
          of_wave("peak_time", &WaveMode::peak_time),
          of_wave("error_peak_frequency", &WaveMode::error_peak_frequency),
          of_wave("error_peak_time", &WaveMode::error_peak_time),
          shown_if(never, of_wave("first_time", &WaveMode::first_time)),
          shown_if(never, of_wave("spacing", &WaveMode::spacing)),
          {"samples", Integer,
           [](R row) {
             if (row.wave == nullptr) return V();
             return V(static_cast<std::int64_t>(bulk_rows(row.result) / row.result.waves.size()));
           },
           lm, never},
          {"u", Number, [](R row) { return row.time; }, {RowsBy::Time}},
          of_series("psi4", &WaveMode::psi4),
          of_series("h", &WaveMode::strain),
          {"frequency",
           Number,
           [](R row) { return row.wave != nullptr ? V(row.wave->frequency(row.time)) : V(); },
           {RowsBy::Time}},
      }),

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
          shown_if(with_derivative,
                   of_rate<dinfinity_dsigma, value>("dflux_infinity_dsigma", m_orbit)),
          shown_if(with_derivative,
                   of_rate<dhorizon_dsigma, value>("dflux_horizon_dsigma", m_orbit)),
          shown_if(with_derivative,
                   of_rate<dinfinity_dsigma, error>("error_dflux_infinity", m_orbit)),
          shown_if(with_derivative,
                   of_rate<dhorizon_dsigma, error>("error_dflux_horizon", m_orbit)),
      }),
      of_waveforms({
          of_emission<&Emission::strain, error>("error_strain", m_orbit),
          relative_error<&Emission::angular_momentum, &Emission::angular_momentum_doubt>(
              "error_angular_momentum", m_orbit),
          relative_error<&Emission::recoil, &Emission::recoil_doubt>("error_recoil", orbit),
          shown_if(never, of_emission<&Emission::angular_momentum_doubt>(
                              "absolute_error_angular_momentum", m)),
          of_emission<&Emission::valid_from>("valid_from", m_orbit),
          of_emission<&Emission::valid_until>("valid_until", m_orbit),
          shown_if(never, of_emission<&Emission::seen_energy, value>("energy_seen", m)),
          shown_if(never, of_emission<&Emission::seen_energy, error>("error_energy", m)),
          shown_if(never, of_emission<&Emission::psi4, value>("peak_psi4", m)),
          shown_if(never, of_emission<&Emission::psi4, error>("error_psi4", m)),
          shown_if(never, of_emission<&Emission::strain, value>("peak_strain", m)),
          shown_if(never, stored<&CaseResult::grid, &GridSpec::inner_rows>("inner_rows", m)),
      }),

      {stored<&CaseResult::grid, &GridSpec::ny>("ny", m),
       stored<&CaseResult::grid, &GridSpec::ntheta>("ntheta", m),
       stored<&CaseResult::grid, &GridSpec::order>("order", m),
       stored<&CaseResult::grid, &GridSpec::scri>("scri", m)},
      of_orbits({stored<&CaseResult::final_time>("final_time", m),
                 stored<&CaseResult::transient>("transient", m)}),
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

      of_orbits({of_path("stable", Flag, all)}),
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
