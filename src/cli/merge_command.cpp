#include <fmt/format.h>

#include <iostream>

#include "campaign_report.hpp"
#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/rows/row_printer.hpp"
#include "gyroflux/storage/shards.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

ExitCode merge_and_list(const Parameters& parameters, Format format) {
  const CampaignOutcome outcome{merge_shards(parameters)};
  const Catalog& catalog = outcome.catalog;
  print_cases(std::cout, format, catalog, orbit_columns(catalog, {"m", "status", "message"}),
              [](const Row& row) {
                return row.result.status != Status::Ok && row.result.status != Status::NoOrbit;
              });
  const StatusCounts cases = count_rows(catalog, RowsBy::M);
  note(fmt::format("merged into {}: {}", catalog_path(parameters.output.directory).string(),
                   describe(cases)));
  if (cases.of(Status::Pending) == 0) return judge(outcome);
  note("run the shards again and merge, or let `gyroflux run FILE` compute what is missing");
  return ExitCode::Failed;
}

ExitCode merge(const Arguments& arguments, World& world) {
  const Format format = read_format(arguments);
  const Parameters parameters = read_file_parameters(arguments, world);
  ExitCode code = ExitCode::Finished;
  world.on_root([&] { code = merge_and_list(parameters, format); });
  return code;
}

}  // namespace

Command merge_command() {
  return {.name = "merge",
          .summary = "Gather the shards of a job array into one catalog, and list what is missing",
          .example = "gyroflux merge catalog.yaml",
          .options = joined({file_options(), {format_option()}}),
          .parallel = merge};
}

}  // namespace gyroflux
