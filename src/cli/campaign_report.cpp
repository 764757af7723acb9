#include "campaign_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <map>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/campaign/workload.hpp"
#include "gyroflux/results/columns.hpp"

namespace gyroflux {
namespace {

constexpr std::size_t listed_warnings = 10;

std::size_t missed(const StatusCounts& rows) {
  return rows.of(Status::Failed) + rows.of(Status::NotConverged);
}

void summarise_cost(const Catalog& catalog, const std::vector<PlannedCase>& plan) {
  note(fmt::format("{}; cases: {}", counted(catalog.requested_orbits, "orbit"),
                   describe(count_rows(catalog, RowsBy::M))));
  const auto anticipated = std::ranges::count(plan, false, &PlannedCase::is_due);
  if (anticipated > 0)
    note(fmt::format("m: all is expected to add {}", counted(anticipated, "case")));
  const double seconds = total_core_seconds(plan);
  note(fmt::format("estimated cost: {:.3g} core-hours ({} on one core)", seconds / 3600,
                   describe_duration(seconds)));

  double bytes = 0;
  for (const PlannedCase& planned : plan) bytes = std::max(bytes, planned.estimate.bytes);
  constexpr double bytes_per_row = 2500;  // with the copy made in writing the catalog
  note(fmt::format(
      "estimated memory: {} for the largest case, shared among its ranks, and {} for "
      "the catalog on rank zero",
      describe_bytes(bytes), describe_bytes(bytes_per_row * (plan.size() + catalog.cases.size()))));

  std::size_t long_cases = 0;
  for (const PlannedCase& planned : plan) {
    const std::string warning = cost_warning(catalog, planned.id);
    if (!warning.empty() && ++long_cases <= listed_warnings) note(warning);
  }
  if (long_cases > listed_warnings) {
    note(fmt::format("and so would {}", counted(long_cases - listed_warnings, "more case")));
  }
}

}  // namespace

Option check_option() {
  return {"--check", "", "Validate, and print the plan and its estimated cost"};
}

Option profile_option() {
  return {"--profile", "", "Print where the time-domain solver spent its time"};
}

Option retry_option() { return {"--retry", "", "Compute failed and not_converged cases again"}; }

ExitCode judge(const CampaignOutcome& outcome, bool is_shard) {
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

void print_plan(const Parameters& parameters, const CampaignOptions& options, Format format) {
  const Catalog catalog = preview_campaign(parameters, options);
  const std::vector<PlannedCase> plan = plan_work(catalog, options.retry);
  check_work(catalog, plan, parameters);

  std::map<CaseId, const CaseEstimate*> estimates;
  for (const PlannedCase& planned : plan) estimates[planned.id] = &planned.estimate;
  const auto estimated = [&](const char* name, ColumnType type,
                             Cell (*value)(const CaseEstimate&)) {
    return Column{name, type, [&estimates, value](const Row& row) {
                    const auto found = estimates.find(row.id);
                    return found != estimates.end() ? value(*found->second) : Cell();
                  }};
  };
  static constexpr auto if_any = [](double count) {
    return count > 0 ? Cell(static_cast<std::int64_t>(std::min(count, 9e18))) : Cell();
  };
  using enum ColumnType;
  Columns columns = case_columns(catalog);
  append(columns,
         {estimated("ny", Integer, [](const CaseEstimate& cost) { return if_any(cost.finest.ny); }),
          estimated("ntheta", Integer,
                    [](const CaseEstimate& cost) { return if_any(cost.finest.ntheta); }),
          estimated("point_steps", Integer,
                    [](const CaseEstimate& cost) { return if_any(cost.point_steps); }),
          estimated("core_hours", Number,
                    [](const CaseEstimate& cost) { return Cell(cost.core_seconds / 3600); }),
          estimated("memory_bytes", Integer,
                    [](const CaseEstimate& cost) { return if_any(cost.bytes); })});
  append(columns, status_columns());
  print_rows(std::cout, format, catalog, RowsBy::M, Scope::Requested, columns);
  summarise_cost(catalog, plan);
}

}  // namespace gyroflux
