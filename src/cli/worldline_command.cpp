#include "gyroflux/input/input_error.hpp"
#include "gyroflux/input/worldline_file.hpp"
#include "gyroflux/parallel/stop_request.hpp"
#include "gyroflux/paths/even_samples.hpp"
#include "gyroflux/results/passage_path.hpp"
#include "key_flags.hpp"
#include "options.hpp"
#include "orbit_rows.hpp"
#include "result_output.hpp"

namespace gyroflux {
namespace {

void add_worldline(OrbitRows& rows, const MotionRequest& request, std::optional<double> spacing) {
  Passage passage = requested_passage(request);
  const std::string reason = find_path(passage, request, {});
  if (!reason.empty()) return rows.add(request, {}, Status::NoOrbit, reason);
  MotionRequest named = request;
  named.body.sigma = passage.sigma;
  for_each_even_sample(passage, spacing.value_or(table_spacing(passage)),
                       [&](const SpinningBody& body) {
                         throw_if_signalled();
                         const std::vector<double> values = worldline_values(body);
                         rows.add(named, {values.begin(), values.end()});
                       });
}

ExitCode print_worldlines(const Arguments& arguments) {
  const auto requests = read_motions(arguments, for_worldline);
  if (requests.size() > 1) throw InputError("a worldline is one path; give each flag one value");
  const std::optional<double> spacing = read_sample_spacing(arguments);
  OrbitRows rows(arguments, requests, {worldline_columns.begin(), worldline_columns.end()});
  return rows.print(requests,
                    [&](const MotionRequest& request) { add_worldline(rows, request, spacing); });
}

}  // namespace

Command worldline_command() {
  return {.name = "worldline",
          .summary = "Print the path of a waveform, as a table that --path file reads",
          .example = "gyroflux worldline --path free --p 10 --e 0.3 --spin 0.5,0,0 --duration 100",
          .options = joined({key_options(for_worldline),
                             {sample_option("1, or less for a fast path"), format_option()}}),
          .serial = print_worldlines};
}

}  // namespace gyroflux
