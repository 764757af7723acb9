#include <fmt/format.h>

#include <iostream>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/campaign/workload.hpp"
#include "gyroflux/results/columns.hpp"
#include "gyroflux/storage/run_folder.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

void summarise(const Path& folder, const Catalog& catalog, std::size_t checkpoints) {
  note(fmt::format("{}: {}; {}", folder.string(), describe(count_rows(catalog, RowsBy::M)),
                   counted(checkpoints, "checkpoint")));
  std::size_t earlier = 0;
  for_each_row(catalog, RowsBy::M, Scope::Everything,
               [&](const Row& row) { earlier += row.requested ? 0 : 1; });
  if (earlier > 0) note(fmt::format("kept from earlier runs: {}", counted(earlier, "case")));
  if (const double seconds = total_core_seconds(plan_work(catalog, false)); seconds > 0) {
    note(fmt::format("the pending cases cost about {:.3g} core-hours", seconds / 3600));
  }
  const std::optional<std::string> holder = lock_holder(lock_path(folder));
  note(holder ? "a job is running: " + *holder : "no job is running");
}

ExitCode status(const Arguments& arguments) {
  const Format format = read_format(arguments);
  const Path folder = arguments.values("DIR").at(0);
  const Catalog catalog = require_run_folder(folder);
  const std::set<std::string> checkpointed = checkpointed_cases(folder);
  Columns columns = case_columns(catalog);
  columns.push_back({"checkpoint", ColumnType::Integer, [&](const Row& row) {
                       return checkpointed.contains(case_name(catalog, row.id));
                     }});
  append(columns, status_columns());
  if (!arguments.has("--quiet"))
    print_rows(std::cout, format, catalog, RowsBy::M, Scope::Requested, columns);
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
