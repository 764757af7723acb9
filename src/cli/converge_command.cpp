#include <fcntl.h>

#include <cmath>
#include <iostream>
#include <sstream>

#include "campaign_report.hpp"
#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/storage/durable_file.hpp"
#include "gyroflux/time_domain/convergence.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

Cell count(std::int64_t value) { return value > 0 ? Cell(value) : Cell(); }

std::string remark(const CaseResult& level, const LevelAnalysis& analysis) {
  if (level.status != Status::Ok) return level.message;
  if (analysis.round_off) return "round-off has taken over: a finer grid gains nothing";
  if (level.message.empty() && analysis.change < level.transient) {
    return "the transient may be as large as the change between levels; lower the tolerance";
  }
  return level.message;
}

std::vector<CaseResult> levels_of(const Catalog& catalog, int orbit, int m) {
  const CatalogOrbit& entry = catalog.orbits[orbit];
  std::vector<CaseResult> levels(catalog.requested_rungs);
  for (int rung = 0; rung < catalog.requested_rungs; ++rung) {
    CaseResult& level = levels[rung];
    if (const StoredCase* stored = find_case(catalog, {orbit, rung, m})) {
      level = stored->result;
    } else {
      level.status = entry.exists ? Status::Pending : Status::NoOrbit;
      level.message = entry.exists ? "not computed yet" : entry.reason;
    }
  }
  return levels;
}

void add_case(TableWriter& table, const Catalog& catalog, int index, int m) {
  const CircularOrbit& orbit = catalog.orbits[index].orbit;
  ModeFlux exact;
  if (catalog.orbits[index].exists) exact = frequency_domain_flux(orbit, m, 1e-11);
  if (!(exact.error < 1e-10)) exact = {};
  const std::vector<CaseResult> levels = levels_of(catalog, index, m);
  const std::vector<LevelAnalysis> analyses = analyse_convergence(levels);
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const CaseResult& level = levels[k];
    const LevelAnalysis& analysis = analyses[k];
    const GridSpec grid = catalog.rungs[k].grid.value_or(GridSpec{});
    table.add({std::string(name(orbit.dynamics)),
               orbit.a,
               orbit.sigma,
               orbit.r,
               orbit.x,
               orbit.omega,
               count(m),
               static_cast<std::int64_t>(k),
               count(grid.ny),
               count(grid.ntheta),
               count(grid.order),
               grid.scri,
               level.flux.infinity,
               level.flux.horizon,
               analysis.change,
               analysis.observed_order,
               analysis.extrapolated,
               analysis.extrapolated_error,
               exact.infinity,
               std::abs(level.flux.infinity / exact.infinity - 1),
               std::abs(level.flux.horizon / exact.horizon - 1),
               level.transient,
               analysis.round_off,
               count(level.point_steps),
               level.point_steps > 0 ? level.seconds : missing,
               std::string(name(level.status)),
               remark(level, analysis)});
  }
}

void print_study(std::ostream& out, Format format, const Catalog& catalog) {
  TableWriter table(out, format,
                    {"dynamics",
                     "a",
                     "sigma",
                     "r",
                     "x",
                     "omega",
                     "m",
                     "level",
                     "ny",
                     "ntheta",
                     "order",
                     "scri",
                     "flux_infinity",
                     "flux_horizon",
                     "change",
                     "observed_order",
                     "extrapolated",
                     "extrapolated_error",
                     "frequency_domain",
                     "distance",
                     "distance_horizon",
                     "transient",
                     "round_off",
                     "point_steps",
                     "seconds",
                     "status",
                     "message"});
  for (int orbit = 0; orbit < catalog.requested_orbits; ++orbit) {
    for (const int m : catalog.orbits[orbit].m) add_case(table, catalog, orbit, m);
  }
  table.finish();
}

void save_study(const std::filesystem::path& path, const Catalog& catalog) {
  std::ostringstream text;
  print_study(text, Format::Csv, catalog);
  FileDescriptor(partial_path(path), O_WRONLY | O_CREAT | O_TRUNC).write(text.str());
  publish(path);
}

ExitCode converge(const Arguments& arguments, World& world) {
  const Format format = read_format(arguments);
  Parameters parameters = read_file_parameters(arguments, world);
  CampaignOptions options;
  world.on_root([&] { options.rungs = convergence_ladder(parameters); });
  world.broadcast(options.rungs);
  options.retry = arguments.has("--retry");
  options.profile = arguments.has("--profile");
  std::filesystem::path& directory = parameters.output.directory;
  if (!directory.empty()) directory = study_folder(directory);
  if (arguments.has("--check")) {
    world.on_root([&] { print_plan(parameters, options, format); });
    return ExitCode::Finished;
  }
  const CampaignOutcome outcome = run_campaign(world, parameters, options);
  if (!world.is_root()) return ExitCode::Finished;
  if (!directory.empty()) save_study(directory / "convergence.csv", outcome.catalog);
  print_study(std::cout, format, outcome.catalog);
  return judge(outcome);
}

}  // namespace

Command converge_command() {
  return {.name = "converge",
          .summary = "Solve a file's cases on a ladder of grids, and report how they converge",
          .example = "mpirun -n 2 gyroflux converge parfiles/convergence.yaml",
          .options = joined({file_options(),
                             {check_option(), retry_option(), profile_option(), format_option()}}),
          .parallel = converge};
}

}  // namespace gyroflux
