#include "campaign_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <map>

#include "gyroflux/campaign/forecast.hpp"
#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/campaign/warnings.hpp"
#include "gyroflux/input/input_values.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/rows/row_printer.hpp"
#include "gyroflux/time_domain/problem.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

std::size_t missed(const StatusCounts& rows) {
  return rows.of(Status::Failed) + rows.of(Status::NotConverged);
}

double wanted_seconds(const CaseEstimate& estimate) {
  return std::max(estimate.core_seconds, estimate.core_seconds_for_tolerance);
}

void summarise_cost(const Catalog& catalog, const std::vector<PlannedCase>& plan) {
  note(fmt::format("{}; cases: {}", counted(catalog.requested_orbits, "orbit"),
                   describe(count_rows(catalog, RowsBy::M))));
  const auto anticipated = std::ranges::count(plan, false, &PlannedCase::is_due);
  if (anticipated > 0)
    note(fmt::format("m: all is expected to add {}", counted(anticipated, "case")));
  const double allowed = total_core_seconds(plan);
  double seconds = 0;
  for (const PlannedCase& planned : plan) seconds += wanted_seconds(planned.estimate);
  note(fmt::format(
      "estimated cost: {:.3g} core-hours ({} on one core){}", seconds / 3600,
      describe_duration(seconds),
      seconds > allowed
          ? fmt::format(", of which solver.max_point_steps allows {:.3g}", allowed / 3600)
          : ""));

  double bytes = 0;
  for (const PlannedCase& planned : plan) bytes = std::max(bytes, planned.estimate.bytes);
  constexpr double bytes_per_row = 2500;  // with the copy made in writing the catalog
  note(fmt::format(
      "estimated memory: {} for the largest case, shared among its ranks, and {} for "
      "the catalog on rank zero",
      describe_bytes(bytes), describe_bytes(bytes_per_row * (plan.size() + catalog.cases.size()))));
  warn_of_costs(catalog, plan);
  warn_of_sums(catalog, plan);
}

Columns estimate_columns(const std::map<CaseId, const CaseEstimate*>& estimates) {
  const auto estimated = [&](const char* name, FieldType type,
                             double (*value)(const CaseEstimate&)) {
    return Column{name, type, [&estimates, type, value](const Row& row) -> FieldValue {
                    const auto found = row.m ? estimates.find(*row.id()) : estimates.end();
                    if (found == estimates.end()) return {};
                    const double number = value(*found->second);
                    if (type == FieldType::Number) return number;
                    if (!(number > 0)) return {};
                    return static_cast<std::int64_t>(std::min(number, 9e18));
                  }};
  };
  using enum FieldType;
  using Cost = const CaseEstimate&;
  return {
      estimated("ny", Integer, [](Cost cost) { return 1.0 * cost.finest.ny; }),
      estimated("ntheta", Integer, [](Cost cost) { return 1.0 * cost.finest.ntheta; }),
      estimated("point_steps", Integer, [](Cost cost) { return cost.point_steps_for_tolerance; }),
      estimated("core_hours", Number, [](Cost cost) { return wanted_seconds(cost) / 3600; }),
      estimated("memory_bytes", Integer, [](Cost cost) { return cost.bytes; })};
}

/// Not ok if it is known beforehand that a case would have no value.
Verdict foretold_verdict(const Case& task) {
  if (task.solver.method == Method::Frequency) return kind_of(task.path).frequency_range(task);
  const TimeCase in_time(task);
  if (in_time.problem->radiates()) return {};
  const CaseResult result = in_time.problem->result(in_time, {});
  return {result.status, result.message};
}

/// Gives the cases that their method would refuse the result that a run would, and takes
/// them out of the plan. Returns their number.
std::size_t settle_refused_cases(Catalog& catalog, std::vector<PlannedCase>& plan) {
  std::size_t refused = 0;
  std::erase_if(plan, [&](const PlannedCase& planned) {
    const Verdict verdict = foretold_verdict(case_of(catalog, planned.id));
    if (verdict.is_ok() || !planned.is_due) return !verdict.is_ok();
    catalog.cases[planned.id].judge(verdict);
    if (++refused == 1)
      note(fmt::format("{}: {}", case_name(catalog, planned.id), verdict.message));
    return true;
  });
  return refused;
}

/// Says in their rows which cases would exceed their budget, and returns their number. One that
/// can afford coarser grids stays pending, since it will have a value.
std::size_t mark_cases_over_budget(Catalog& catalog, const std::vector<PlannedCase>& plan) {
  std::size_t count = 0;
  for (const PlannedCase& planned : plan) {
    const CaseEstimate& estimate = planned.estimate;
    if (!planned.is_due || !estimate.is_over_budget()) continue;
    ++count;
    CaseResult& result = catalog.cases[planned.id];
    result.status = estimate.runs == 0 ? Status::NotConverged : Status::Pending;
    result.message = fmt::format(
        "the tolerance takes about {:.1e} point-steps, and max_point_steps is {:g}; raise it",
        estimate.point_steps_for_tolerance, catalog.rungs[planned.id.rung].max_point_steps);
  }
  return count;
}

ExitCode print_plan(const Parameters& parameters, const CampaignOptions& options, Format format,
                    const PlannedRanks& ranks) {
  Catalog catalog = preview_campaign(parameters, options);
  std::vector<PlannedCase> plan = plan_work(catalog, options.retry);
  time_frequency_work(plan, catalog);
  check_work(catalog, plan, parameters);
  const std::size_t refused = settle_refused_cases(catalog, plan);
  if (const FilePath& folder = parameters.output.directory; !folder.empty()) {
    discount_checkpoints(plan, catalog, folder);
  }
  const std::size_t over_budget = mark_cases_over_budget(catalog, plan);

  std::map<CaseId, const CaseEstimate*> estimates;
  for (const PlannedCase& planned : plan) estimates[planned.id] = &planned.estimate;
  Columns columns = orbit_columns(catalog, {"rung", "m"});
  append(columns, estimate_columns(estimates));
  append(columns, columns_named(catalog, {"status", "message"}));
  print_cases(std::cout, format, catalog, columns);
  summarise_cost(catalog, plan);
  note_forecast(catalog, plan, parameters, ranks);
  if (over_budget > 0) note(fmt::format("over budget: {}", counted(over_budget, "case")));
  if (refused == 0) return over_budget == 0 ? ExitCode::Finished : ExitCode::Failed;
  const bool in_time = parameters.solver.method == Method::Time;
  note(fmt::format("outside the range of the {} method, and so without a value: {}",
                   in_time ? "time" : "frequency", counted(refused, "case")));
  return ExitCode::Failed;
}

/// Zero if the flag is absent. It means nothing without the flag `with`.
int read_count(const Arguments& arguments, const char* flag, const char* with) {
  const std::optional<InputNode> node = flag_text(arguments, flag);
  if (!node) return 0;
  if (!arguments.has(with))
    refuse(*node, fmt::format("that needs {}; mpirun or srun starts the ranks", with));
  const double count = number_of(*node);
  if (!(count >= 1 && count <= 1e6) || count != std::floor(count))
    refuse(*node, "must be a whole number from 1 to 1000000");
  return static_cast<int>(count);
}

}  // namespace

std::vector<Option> check_options() {
  return {{"--check", "", "Validate, and print the plan and its estimated cost"},
          {"--ranks", "N", "With --check: foretell a job of N ranks"},
          {"--nodes", "N", "With --ranks: on this many nodes (default 1)"}};
}

Option profile_option() {
  return {"--profile", "", "Print where the time-domain solver spent its time"};
}

Option retry_option() {
  return {"--retry", "",
          "Compute failed and not_converged cases again, and any that lack their modes"};
}

bool wants_check(const Arguments& arguments) {
  return arguments.has("--check") || arguments.has("--ranks") || arguments.has("--nodes");
}

void warn_of_doubtful_rows(const Catalog& catalog) {
  if (const std::string warning = doubtful_rows_warning(catalog); !warning.empty()) note(warning);
}

ExitCode judge(const CampaignOutcome& outcome, bool is_shard) {
  warn_of_doubtful_rows(outcome.catalog);
  const StatusCounts cases = count_rows(outcome.catalog, RowsBy::M);
  const StatusCounts sums = count_rows(outcome.catalog, RowsBy::Orbit);
  const bool is_good = missed(cases) == 0 && (cases.of(Status::Ok) > 0 || is_shard);
  if (outcome.stopped || !is_good) note("cases: " + describe(cases));
  if (outcome.stopped) return ExitCode::Stopped;
  if (!is_good) return ExitCode::Failed;
  if (missed(sums) == 0) return ExitCode::Finished;
  note(fmt::format("sums over m: {}; the rows by orbit say why", describe(sums)));
  return ExitCode::Failed;
}

ExitCode check_plan(const Arguments& arguments, World& world, const Parameters& parameters,
                    const CampaignOptions& options, Format format) {
  const int ranks = read_count(arguments, "--ranks", "--check");
  const int nodes = read_count(arguments, "--nodes", "--ranks");
  const PlannedRanks planned =
      ranks > 0 ? assumed_ranks(ranks, std::clamp(nodes, 1, ranks))
                : measured_ranks(world, parameters.solver.method == Method::Time);
  ExitCode code = ExitCode::Finished;
  world.on_root([&] { code = print_plan(parameters, options, format, planned); });
  return code;
}

ExitCode check_or_run(const Arguments& arguments, World& world, Parameters parameters,
                      CampaignOptions options, const ResultOutput& output) {
  const bool wants_bulk = needs_bulk(output.rows.by) || !output.nrar_folder.empty();
  if (wants_bulk && !parameters.output.modes) {
    throw InputError(parameters.place("output.modes") +
                     " is false, so there will be no rows by mode or by time, and no NRAR file");
  }
  // With no folder, what is not printed is of no use. The recoil needs the samples.
  if (parameters.output.directory.empty() && !wants_bulk && !has_waveforms(parameters.orbits))
    parameters.output.modes = false;
  if (wants_check(arguments))
    return check_plan(arguments, world, parameters, options, output.format);
  options.print_last_rows = [&](const Catalog& catalog) { output.print_past_file(catalog); };
  world.on_root([&] { output.prepare(); });
  const CampaignOutcome outcome = run_campaign(world, parameters, options);
  if (!world.is_root()) return ExitCode::Finished;
  output.write_nrar(outcome.catalog, Scope::Requested);
  if (!arguments.has("--quiet")) output.print(outcome.catalog, Scope::Requested);
  return judge(outcome, arguments.has("--shard"));
}

}  // namespace gyroflux
