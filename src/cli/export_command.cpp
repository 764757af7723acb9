#include <iostream>

#include "campaign_report.hpp"
#include "gyroflux/results/row_printer.hpp"
#include "gyroflux/storage/run_folder.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

ExitCode export_results(const Arguments& arguments) {
  const Format format = read_format(arguments);
  const RowsBy by = read_by(arguments);
  const Catalog catalog = require_run_folder(with_home_expanded(arguments.values("DIR").at(0)));
  std::vector<MotionRequest> orbits;
  orbits.reserve(catalog.orbits.size());
  for (const CatalogOrbit& entry : catalog.orbits) orbits.push_back(entry.request);
  require_rows_by(by, orbits);
  print_results(std::cout, format, catalog, by, Scope::Everything);
  warn_of_doubtful_rows(catalog);
  return ExitCode::Finished;
}

}  // namespace

Command export_command() {
  return {.name = "export",
          .summary = "Print the results so far of a run's folder",
          .example = "gyroflux export out/quickstart --by lm --format csv",
          .options = {{"DIR", "", "The output.directory of a run"}, by_option(), format_option()},
          .serial = export_results};
}

}  // namespace gyroflux
