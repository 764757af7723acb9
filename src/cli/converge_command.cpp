#include <fcntl.h>

#include <iostream>
#include <sstream>

#include "campaign_report.hpp"
#include "gyroflux/storage/durable_file.hpp"
#include "gyroflux/time_domain/convergence.hpp"
#include "gyroflux/time_domain/study_report.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

void save_study(const Catalog& catalog, const FilePath& folder) {
  const FilePath path = study_report_path(folder);
  std::ostringstream text;
  print_study(text, Format::Csv, catalog);
  FileDescriptor(fresh_partial_path(path), O_WRONLY | O_CREAT | O_TRUNC).write(text.str());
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
  options.write_reports = save_study;
  std::filesystem::path& directory = parameters.output.directory;
  if (!directory.empty()) directory = study_folder(directory);
  if (wants_check(arguments)) return check_plan(arguments, world, parameters, options, format);
  const CampaignOutcome outcome = run_campaign(world, parameters, options);
  if (!world.is_root()) return ExitCode::Finished;
  print_study(std::cout, format, outcome.catalog);
  return judge(outcome);
}

}  // namespace

Command converge_command() {
  return {
      .name = "converge",
      .summary = "Solve a file's cases on a ladder of grids, and report how they converge",
      .example = "mpirun -n 2 gyroflux converge parfiles/convergence.yaml",
      .options = joined(
          {file_options(), check_options(), {retry_option(), profile_option(), format_option()}}),
      .parallel = converge};
}

}  // namespace gyroflux
