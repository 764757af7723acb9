// `flux` and `waveform`: a run that flags describe, with no folder.
#include "campaign_report.hpp"
#include "options.hpp"
#include "result_output.hpp"

namespace gyroflux {
namespace {

ExitCode solve(const Arguments& arguments, KeyUse use, World& world) {
  const Parameters parameters = read_flag_parameters(arguments, use, world);
  const ResultOutput output = read_result_output(arguments, parameters.orbits);
  CampaignOptions options;
  options.profile = arguments.has("--profile");
  return check_or_run(arguments, world, parameters, options, output);
}

Command solving(Command command, KeyUse use) {
  command.options = joined(
      {key_options(use), check_options(), {profile_option()}, result_options(use == for_waveform)});
  command.parallel = [use](const Arguments& arguments, World& world) {
    return solve(arguments, use, world);
  };
  return command;
}

}  // namespace

Command flux_command() {
  return solving({"flux",
                  "Compute fluxes with no file in or out",
                  "gyroflux flux --r 6,8,10 --sigma 0.5 --m all --method frequency --by orbit",
                  {}},
                 for_flux);
}

Command waveform_command() {
  return solving({"waveform",
                  "Compute the waves of an encounter, an inspiral, a free body or a table",
                  "gyroflux waveform --path inspiral --r 6.5 --mass-ratio 0.01 --m 2 --by lm",
                  {}},
                 for_waveform);
}

}  // namespace gyroflux
