#include <fmt/format.h>

#include <iostream>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/campaign/workload.hpp"
#include "gyroflux/rows/row_printer.hpp"
#include "gyroflux/storage/own_files.hpp"
#include "gyroflux/storage/run_folder.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

void summarise(const FilePath& folder, const Catalog& catalog, std::size_t checkpoints) {
  note(fmt::format("{}: {}; {}", folder.string(), describe(count_rows(catalog, RowsBy::M)),
                   counted(checkpoints, "checkpoint")));
  std::size_t earlier = 0;
  for_each_row(catalog, RowsBy::M, Scope::Everything,
               [&](const Row& row) { earlier += row.requested ? 0 : 1; });
  if (earlier > 0) note(fmt::format("kept from earlier runs: {}", counted(earlier, "case")));
  std::vector<PlannedCase> plan = plan_work(catalog, false);
  time_frequency_work(plan, catalog);
  discount_checkpoints(plan, catalog, folder);
  if (const double seconds = total_core_seconds(plan); seconds > 0) {
    double point_steps = 0;
    for (const PlannedCase& planned : plan) point_steps += planned.estimate.point_steps;
    note(fmt::format("the pending cases cost about {:.3g} core-hours{}", seconds / 3600,
                     point_steps > 0 ? fmt::format(", for {:.3g} point-steps", point_steps) : ""));
  }
  const std::optional<std::string> holder = lock_holder(lock_path(folder));
  note(holder ? "a job is running: " + *holder : "no job is running");
}

ExitCode status(const Arguments& arguments) {
  const Format format = read_format(arguments);
  const FilePath folder = with_home_expanded(arguments.values("DIR").at(0));
  const Catalog catalog = require_run_folder(folder);
  const std::set<std::string> checkpointed = checkpointed_cases(folder);
  Columns columns = orbit_columns(catalog, {"rung", "m"});
  columns.push_back({"checkpoint", FieldType::Flag, [&](const Row& row) {
                       return row.m && checkpointed.contains(case_name(catalog, *row.id()));
                     }});
  append(columns, columns_named(catalog, {"status", "message"}));
  if (!arguments.has("--quiet")) print_cases(std::cout, format, catalog, columns);
  summarise(folder, catalog, checkpointed.size());
  return ExitCode::Finished;
}

}  // namespace

Command status_command() {
  return {.name = "status",
          .summary = "Show what is done in a run's folder, also while its job runs",
          .example = "gyroflux status out/quickstart",
          .options = {{"DIR", "", "The output.directory of a run"},
                      {"--quiet", "", "Print the summary alone"},
                      format_option()},
          .serial = status};
}

}  // namespace gyroflux
