#include "orbit_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/parallel/stop_request.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

std::vector<std::string> with_common(std::vector<std::string> columns, bool with_quadrupole) {
  if (with_quadrupole) columns.insert(columns.begin(), "quadrupole");
  columns.insert(columns.begin(), {"dynamics", "a", "sigma"});
  columns.insert(columns.end(), {"status", "message"});
  return columns;
}

bool names_quadrupole(const Arguments& arguments, const std::vector<MotionRequest>& requests) {
  return arguments.value("--quadrupole") ||
         std::ranges::any_of(
             requests, [](const MotionRequest& request) { return request.body.quadrupole != 0; });
}

}  // namespace

OrbitRows::OrbitRows(const Arguments& arguments, const std::vector<MotionRequest>& requests,
                     const std::vector<std::string>& columns)
    : with_quadrupole_(names_quadrupole(arguments, requests)),
      table_(std::cout, read_format(arguments), with_common(columns, with_quadrupole_)),
      own_columns_(columns.size()) {}

void OrbitRows::add(const MotionRequest& request, const std::vector<Cell>& cells, Status status,
                    const std::string& message) {
  std::vector<Cell> row = {std::string(name(request.body.dynamics)), request.body.a,
                           request.body.sigma};
  if (with_quadrupole_) row.emplace_back(request.body.quadrupole);
  const std::size_t width = row.size() + own_columns_;
  row.insert(row.end(), cells.begin(), cells.end());
  row.resize(width);
  row.emplace_back(std::string(name(status)));
  row.emplace_back(message);
  table_.add(row);
  any_ok_ = any_ok_ || status == Status::Ok;
  any_failed_ = any_failed_ || (status != Status::Ok && status != Status::NoOrbit);
}

ExitCode OrbitRows::print(const std::vector<MotionRequest>& requests,
                          const std::function<void(const MotionRequest&)>& add_rows) {
  catch_stop_signals();
  for (const MotionRequest& request : requests) {
    try {
      throw_if_signalled();
      add_rows(request);
    } catch (const Signalled& signal) {
      table_.finish();
      note(fmt::format("stopped by {} after {} of {}", describe_stop(signal.cause),
                       &request - requests.data(), counted(requests.size(), "orbit")));
      return ExitCode::Stopped;
    }
  }
  table_.finish();
  return any_ok_ && !any_failed_ ? ExitCode::Finished : ExitCode::Failed;
}

std::vector<Cell> requested_position(const MotionRequest& request) {
  const PathRequest& path = request.path;
  std::vector<Cell> cells(2);
  if (path.locator == Locator::Radius) cells[0] = path.value;
  if (path.locator == Locator::Frequency) cells[1] = path.value;
  return cells;
}

bool has_bound_orbits(const std::vector<MotionRequest>& requests) {
  return std::ranges::any_of(
      requests, [](const MotionRequest& request) { return request.path.kind == PathKind::Bound; });
}

}  // namespace gyroflux
