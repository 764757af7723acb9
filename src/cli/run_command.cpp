#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "campaign_report.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/storage/shards.hpp"
#include "options.hpp"
#include "result_output.hpp"

namespace gyroflux {
namespace {

std::pair<int, int> read_shard(const std::string& text) {
  int index = -1;
  int count = 0;
  const char* end = text.data() + text.size();
  const char* slash = std::from_chars(text.data(), end, index).ptr;
  if (slash == end || *slash != '/' || std::from_chars(slash + 1, end, count).ptr != end ||
      index < 0 || index >= count) {
    throw InputError(fmt::format("--shard is '{}'; it must be I/N with I from 0 to N - 1", text));
  }
  return {index, count};
}

ExitCode run(const Arguments& arguments, World& world) {
  Parameters parameters = read_file_parameters(arguments, world);
  const ResultOutput output = read_result_output(arguments, parameters.orbits);
  CampaignOptions options;
  options.retry = arguments.has("--retry");
  options.profile = arguments.has("--profile");
  if (const std::optional<std::string> shard = arguments.value("--shard")) {
    const auto [index, count] = read_shard(*shard);
    if (parameters.output.directory.empty()) throw InputError("--shard needs an output.directory");
    options.borrow_from = parameters.output.directory;
    parameters = shard_of(std::move(parameters), index, count);
  }
  return check_or_run(arguments, world, std::move(parameters), options, output);
}

}  // namespace

Command run_command() {
  return {.name = "run",
          .summary = "Compute the cases of a parameter file; run again, it resumes",
          .example = "mpirun -n 2 gyroflux run parfiles/quickstart.yaml",
          .options = joined({file_options(),
                             check_options(),
                             {{"--shard", "I/N", "Take part I of N of the orbits, counting from 0"},
                              {"--quiet", "", "Print no rows; `export` has them"},
                              retry_option(),
                              profile_option()},
                             result_options(true)}),
          .parallel = run};
}

}  // namespace gyroflux
