#include "gyroflux/input/worldline_file.hpp"
#include "gyroflux/paths/even_samples.hpp"
#include "gyroflux/queries/query.hpp"
#include "gyroflux/queries/row_choice.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

void add_worldline(const OrbitRows& rows, const Request& request, std::optional<double> spacing) {
  Path path = requested_path(request);
  const Verdict verdict = find_named_path(path, request, {});
  if (!verdict.is_ok()) return rows.add(request, {}, verdict);
  const Passage& passage = std::get<PassagePath>(path).passage;
  Request named = request;
  named.body.sigma = passage.sigma;
  for_each_even_sample(passage, spacing.value_or(table_spacing(passage)),
                       [&](const SpinningBody& body) {
                         rows.interruption();
                         const std::vector<double> values = worldline_values(body);
                         rows.add(named, {values.begin(), values.end()});
                       });
}

Query make_worldline(const Arguments& arguments, std::vector<Request> requests) {
  if (requests.size() > 1) throw InputError("a worldline is one path; give each flag one value");
  const std::optional<double> spacing = read_sample_spacing(arguments);
  return query_of_orbits(arguments, std::move(requests),
                         {worldline_columns.begin(), worldline_columns.end()},
                         [spacing](const OrbitRows& rows, const Request& request) {
                           add_worldline(rows, request, spacing);
                         });
}

}  // namespace

QueryKind worldline_query() {
  return {for_worldline, {sample_option("1, or less for a fast path")}, make_worldline};
}

}  // namespace gyroflux
