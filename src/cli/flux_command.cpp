#include <iostream>

#include "campaign_report.hpp"
#include "gyroflux/results/row_printer.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

ExitCode flux(const Arguments& arguments, World& world) {
  const Format format = read_format(arguments);
  const RowsBy by = read_by(arguments);
  const Parameters parameters = read_flux_parameters(arguments, world);
  require_rows_by(by, parameters.orbits);
  CampaignOptions options;
  options.profile = arguments.has("--profile");
  const CampaignOutcome outcome = run_campaign(world, parameters, options);
  if (!world.is_root()) return ExitCode::Finished;
  print_results(std::cout, format, outcome.catalog, by, Scope::Requested);
  return judge(outcome);
}

}  // namespace

Command flux_command() {
  return {.name = "flux",
          .summary = "Compute fluxes with no file in or out",
          .example = "gyroflux flux --r 6,8,10 --sigma 0.5 --m all --method frequency --by orbit",
          .options = joined({flux_options(), {profile_option(), by_option(), format_option()}}),
          .parallel = flux};
}

}  // namespace gyroflux
