// The columns of the paths that have a waveform.
#include <algorithm>
#include <cmath>

#include "gyroflux/results/bulk.hpp"
#include "gyroflux/rows/column_makers.hpp"

namespace gyroflux::column_makers {
namespace {

using enum FieldType;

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

FieldValue fate_of(const Row& row) {
  return row.entry().exists ? path_value(row.entry().path, "fate") : FieldValue();
}

Column of_scattering(const char* name) {
  return {name,
          Number,
          [name](const Row& row) { return path_value(row.entry().path, name); },
          {RowsBy::Orbit}};
}

}  // namespace

Columns wave_columns() {
  using V = FieldValue;
  using R = const Row&;
  const Rows lm = {RowsBy::Lm};
  const Rows orbit = {RowsBy::Orbit};
  const Rows m_orbit = {RowsBy::M, RowsBy::Orbit};
  return of_waveforms({
      {"fate", Text, fate_of, orbit},
      of_scattering("scattering_angle"),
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
  });
}

Columns wave_error_columns() {
  const Rows m = {RowsBy::M};
  const Rows orbit = {RowsBy::Orbit};
  const Rows m_orbit = {RowsBy::M, RowsBy::Orbit};
  constexpr auto value = &Estimate::value;
  constexpr auto error = &Estimate::error;
  return of_waveforms({
      of_emission<&Emission::strain, error>("error_strain",
                                            {RowsBy::M, RowsBy::Orbit, RowsBy::Time}),
      relative_error<&Emission::angular_momentum, &Emission::angular_momentum_doubt>(
          "error_angular_momentum", m_orbit),
      relative_error<&Emission::recoil, &Emission::recoil_doubt>("error_recoil", orbit),
      of_scattering("error_scattering_angle"),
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
  });
}

}  // namespace gyroflux::column_makers
