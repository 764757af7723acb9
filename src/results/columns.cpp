#include "gyroflux/results/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/results/orbit_total.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

using enum ColumnType;

Cell positive(std::int64_t value) { return value > 0 ? Cell(value) : Cell(); }

bool is_computed(const Row& row) {
  return row.result.status != Status::Pending && row.result.status != Status::NoOrbit;
}

Column of_orbit(const char* name, double CircularOrbit::*member) {
  return {name, Number, [=](const Row& row) { return row.orbit().*member; }};
}

Column of_flux(const char* name, double ModeFlux::*member) {
  return {name, Number, [=](const Row& row) { return row.result.flux.*member; }};
}

/// A circular orbit radiates angular momentum at the rate F / Omega.
Column torque(const char* name, double ModeFlux::*member) {
  return {name, Number,
          [=](const Row& row) { return row.result.flux.*member / row.orbit().omega; }};
}

Column of_grid(const char* name, int GridSpec::*member) {
  return {name, Integer, [=](const Row& row) {
            return row.result.grid.ny > 0 ? positive(row.result.grid.*member) : Cell();
          }};
}

Column of_multipole(const char* name, double (*value)(const Row&, Complex, double)) {
  return {name, Number, [=](const Row& row) {
            if (row.multipole == nullptr) return missing;
            return value(row, row.multipole->amplitude, row.id.m * row.orbit().omega);
          }};
}

Column m_column() {
  return {"m", Integer, [](const Row& row) { return positive(row.id.m); }};
}

Column rung_column() {
  return {"rung", Integer, [](const Row& row) { return std::int64_t{row.id.rung}; }};
}

Column method_column() {
  return {"method", Text, [](const Row& row) {
            return std::string(row.solver().method == Method::Time ? "time" : "frequency");
          }};
}

Columns orbit_columns() {
  return {
      {"dynamics", Text, [](const Row& row) { return std::string(name(row.orbit().dynamics)); }},
      of_orbit("a", &CircularOrbit::a),
      of_orbit("sigma", &CircularOrbit::sigma),
      of_orbit("r", &CircularOrbit::r),
      of_orbit("x", &CircularOrbit::x)};
}

Columns error_columns(bool with_derivative) {
  Columns columns = {of_flux("error", &ModeFlux::error),
                     of_flux("error_horizon", &ModeFlux::error_horizon)};
  if (!with_derivative) return columns;
  append(columns, {of_flux("dflux_infinity_dsigma", &ModeFlux::dinfinity_dsigma),
                   of_flux("dflux_horizon_dsigma", &ModeFlux::dhorizon_dsigma),
                   of_flux("error_dflux_infinity", &ModeFlux::error_dinfinity),
                   of_flux("error_dflux_horizon", &ModeFlux::error_dhorizon)});
  return columns;
}

Columns by_m(bool with_derivative) {
  Columns columns = {m_column(),
                     method_column(),
                     of_flux("flux_infinity", &ModeFlux::infinity),
                     of_flux("flux_horizon", &ModeFlux::horizon),
                     {"flux_hat", Number, [](const Row& row) {
                        if (std::isnan(row.result.flux.infinity)) return missing;
                        return row.result.flux.infinity /
                               leading_order_flux(std::max(2, row.id.m), row.id.m, row.orbit().x);
                      }}};
  append(columns, error_columns(with_derivative));
  append(columns,
         {of_grid("ny", &GridSpec::ny),
          of_grid("ntheta", &GridSpec::ntheta),
          of_grid("order", &GridSpec::order),
          {"scri", Number,
           [](const Row& row) { return row.result.grid.ny > 0 ? row.result.grid.scri : missing; }},
          {"final_time", Number, [](const Row& row) { return row.result.final_time; }},
          {"transient", Number, [](const Row& row) { return row.result.transient; }},
          {"point_steps", Integer,
           [](const Row& row) { return is_computed(row) ? Cell(row.result.point_steps) : Cell(); }},
          {"seconds", Number,
           [](const Row& row) { return is_computed(row) ? row.result.seconds : missing; }}});
  return columns;
}

Columns by_lm() {
  return {
      {"l", Integer,
       [](const Row& row) { return positive(row.multipole != nullptr ? row.multipole->l : 0); }},
      m_column(),
      of_multipole("flux_infinity",
                   [](const Row&, Complex z, double omega) { return flux_at_infinity(z, omega); }),
      of_multipole("flux_horizon",
                   [](const Row& row, Complex, double) { return row.multipole->flux_horizon; }),
      of_multipole("flux_hat",
                   [](const Row& row, Complex z, double omega) {
                     return flux_at_infinity(z, omega) /
                            leading_order_flux(row.multipole->l, row.id.m, row.orbit().x);
                   }),
      of_multipole("h_re", [](const Row&, Complex z,
                              double omega) { return strain_amplitude(z, omega).real(); }),
      of_multipole("h_im", [](const Row&, Complex z, double omega) {
        return strain_amplitude(z, omega).imag();
      })};
}

/// Which m a sum holds, since sums over different m look alike.
Cell summed_modes(const Row& row) {
  if (!row.entry().m.empty()) return comma_separated(row.entry().m);
  if (!is_computed(row)) return std::string("all");
  return fmt::format("1..{}", needed_m(row.catalog, row.id.orbit, row.id.rung).size());
}

Columns by_orbit(bool with_derivative) {
  Columns columns = {of_orbit("energy", &CircularOrbit::energy),
                     of_orbit("angular_momentum", &CircularOrbit::angular_momentum),
                     {"modes", Text, summed_modes},
                     method_column(),
                     of_flux("flux_infinity", &ModeFlux::infinity),
                     of_flux("flux_horizon", &ModeFlux::horizon),
                     torque("angular_momentum_flux_infinity", &ModeFlux::infinity),
                     torque("angular_momentum_flux_horizon", &ModeFlux::horizon)};
  append(columns, error_columns(with_derivative));
  return columns;
}

}  // namespace

void append(Columns& columns, const Columns& more) {
  columns.insert(columns.end(), more.begin(), more.end());
}

Columns case_columns(const Catalog& catalog) {
  Columns columns = orbit_columns();
  if (catalog.is_study) columns.push_back(rung_column());
  columns.push_back(m_column());
  return columns;
}

Columns status_columns() {
  return {{"status", Text, [](const Row& row) { return std::string(name(row.result.status)); }},
          {"message", Text, [](const Row& row) { return row.result.message; }}};
}

Columns result_columns(RowsBy by, bool with_rung, bool with_derivative) {
  Columns columns = orbit_columns();
  columns.push_back(of_orbit("omega", &CircularOrbit::omega));
  if (with_rung) columns.push_back(rung_column());
  if (by == RowsBy::M) append(columns, by_m(with_derivative));
  if (by == RowsBy::Lm) append(columns, by_lm());
  if (by == RowsBy::Orbit) append(columns, by_orbit(with_derivative));
  columns.push_back({"stable", Integer, [](const Row& row) {
                       return row.entry().exists ? Cell(row.entry().stable) : Cell();
                     }});
  append(columns, status_columns());
  return columns;
}

void print_rows(std::ostream& out, Format format, const Catalog& catalog, RowsBy by, Scope scope,
                const Columns& columns, const std::function<bool(const Row&)>& keep) {
  std::vector<std::string> names;
  for (const Column& column : columns) names.push_back(column.name);
  TableWriter table(out, format, names);
  std::vector<Cell> cells(columns.size());
  for_each_row(catalog, by, scope, [&](const Row& row) {
    if (keep && !keep(row)) return;
    for (std::size_t i = 0; i < columns.size(); ++i) cells[i] = columns[i].value(row);
    table.add(cells);
  });
  table.finish();
}

void print_results(std::ostream& out, Format format, const Catalog& catalog, RowsBy by,
                   Scope scope) {
  const bool with_derivative = std::ranges::any_of(catalog.rungs, &SolverSettings::spin_derivative);
  print_rows(out, format, catalog, by, scope,
             result_columns(by, catalog.is_study, with_derivative));
}

std::string comma_separated(const std::vector<int>& values) {
  std::string text;
  for (const int value : values) text += fmt::format("{}{}", text.empty() ? "" : ",", value);
  return text;
}

}  // namespace gyroflux
