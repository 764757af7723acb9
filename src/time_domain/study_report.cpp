#include "gyroflux/time_domain/study_report.hpp"

#include <cmath>

#include "gyroflux/catalog/frequency_case.hpp"
#include "gyroflux/results/bulk.hpp"
#include "gyroflux/rows/row_printer.hpp"
#include "gyroflux/time_domain/convergence.hpp"

namespace gyroflux {
namespace {

/// What the columns need to know of the case whose levels are being printed.
struct CaseStudy {
  std::vector<LevelAnalysis> analyses;
  CaseResult exact;
};

CaseResult frequency_reference(Case task) {
  task.solver = {};
  task.solver.method = Method::Frequency;
  task.solver.tolerance = 1e-11;
  const CaseResult result = solve_frequency_case(task);
  return result.flux().error < 1e-10 ? result : CaseResult();
}

std::string remark(const CaseResult& level, const LevelAnalysis& analysis) {
  if (level.status != Status::Ok) return level.message;
  if (analysis.round_off) return "round-off has taken over: a finer grid gains nothing";
  if (level.message.empty() && analysis.change < level.transient) {
    return "the transient may be as large as the change between levels; lower the tolerance";
  }
  return level.message;
}

Columns study_columns(const Catalog& catalog, const CaseStudy& study) {
  using enum FieldType;
  using R = const Row&;
  const auto of_grid = [](const char* name, int GridSpec::*member) -> Column {
    return {name, Integer,
            [member](R row) { return std::int64_t{row.solver().grid.value().*member}; }};
  };
  const auto analysed = [&](const char* name, double LevelAnalysis::*member) -> Column {
    return {name, Number, [&study, member](R row) { return study.analyses[row.rung].*member; }};
  };
  const auto distance = [&](const char* name, rate::Index flux) -> Column {
    return {name, Number, [&study, flux](R row) {
              return std::abs(row.result.rates[flux].value / study.exact.rates[flux].value - 1);
            }};
  };
  Columns columns = orbit_columns(catalog, {"omega", "m"});
  append(columns, {{"level", Integer, [](R row) { return std::int64_t{row.rung}; }},
                   of_grid("ny", &GridSpec::ny),
                   of_grid("ntheta", &GridSpec::ntheta),
                   of_grid("order", &GridSpec::order),
                   {"scri", Number, [](R row) { return row.solver().grid.value().scri; }}});
  append(columns, columns_named(catalog, {"flux_infinity", "flux_horizon", "energy_infinity"}));
  append(columns, {analysed("change", &LevelAnalysis::change),
                   analysed("observed_order", &LevelAnalysis::observed_order),
                   analysed("extrapolated", &LevelAnalysis::extrapolated),
                   analysed("extrapolated_error", &LevelAnalysis::extrapolated_error)});
  if (has_waveforms(catalog)) {
    columns.push_back(analysed("psi4_change", &LevelAnalysis::psi4_change));
  } else {
    append(columns, {{"frequency_domain", Number, [&](R) { return study.exact.flux().value; }},
                     distance("distance", rate::energy_infinity),
                     distance("distance_horizon", rate::energy_horizon)});
  }
  append(columns, columns_named(catalog, {"transient"}));
  columns.push_back({"round_off", Flag, [&](R row) { return study.analyses[row.rung].round_off; }});
  append(columns, columns_named(catalog, {"point_steps", "seconds", "status"}));
  columns.push_back(
      {"message", Text, [&](R row) { return remark(row.result, study.analyses[row.rung]); }});
  return columns;
}

}  // namespace

void print_study(std::ostream& out, Format format, const Catalog& catalog) {
  CaseStudy study;
  RowPrinter printer(out, format, study_columns(catalog, study));
  for (int orbit = 0; orbit < catalog.requested_orbits; ++orbit) {
    const CatalogOrbit& entry = catalog.orbits[orbit];
    for (const int m : entry.m) {
      std::vector<CaseResult> levels;
      for (int rung = 0; rung < catalog.requested_rungs; ++rung) {
        const CaseResult* result = find_case(catalog, {orbit, rung, m});
        levels.push_back(result != nullptr ? with_bulk(*result) : absent_result(entry));
      }
      study = {analyse_convergence(levels),
               entry.exists ? frequency_reference(case_of(catalog, {orbit, 0, m})) : CaseResult()};
      for (int rung = 0; rung < catalog.requested_rungs; ++rung) {
        printer.add({catalog, orbit, rung, m, levels[rung]});
      }
    }
  }
  printer.finish();
}

}  // namespace gyroflux
