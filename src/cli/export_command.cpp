#include "campaign_report.hpp"
#include "gyroflux/storage/run_folder.hpp"
#include "options.hpp"
#include "result_output.hpp"

namespace gyroflux {
namespace {

ExitCode export_results(const Arguments& arguments) {
  const Catalog catalog = require_run_folder(with_home_expanded(arguments.values("DIR").at(0)));
  std::vector<Request> orbits;
  orbits.reserve(catalog.orbits.size());
  for (const CatalogOrbit& entry : catalog.orbits) orbits.push_back(entry.request);
  const ResultOutput output = read_result_output(arguments, orbits);
  output.prepare();
  output.write_nrar(catalog, Scope::Everything);
  output.print(catalog, Scope::Everything);
  warn_of_doubtful_rows(catalog);
  return ExitCode::Finished;
}

}  // namespace

Command export_command() {
  return {.name = "export",
          .summary = "Print the results so far of a run's folder",
          .example = "gyroflux export out/quickstart --by lm --format csv",
          .options = joined({{{"DIR", "", "The output.directory of a run"}}, result_options(true)}),
          .serial = export_results};
}

}  // namespace gyroflux
