#pragma once

#include <functional>
#include <string>
#include <vector>

#include "command.hpp"
#include "gyroflux/input/motion_request.hpp"
#include "gyroflux/results/status.hpp"
#include "gyroflux/results/table.hpp"

namespace gyroflux {

/// The table of a command about orbits: dynamics, a, sigma and any quadrupole, the command's own
/// columns, then status and message. It keeps the tally that decides the exit code.
class OrbitRows {
 public:
  OrbitRows(const Arguments& arguments, const std::vector<MotionRequest>& requests,
            const std::vector<std::string>& columns);

  /// Columns beyond `cells` are missing.
  void add(const MotionRequest& request, const std::vector<Cell>& cells, Status status = Status::Ok,
           const std::string& message = "");

  /// Lets `add_rows` add those of each request in turn, and ends the table. A stop signal ends it
  /// early; `add_rows` may call throw_if_signalled() itself.
  ExitCode print(const std::vector<MotionRequest>& requests,
                 const std::function<void(const MotionRequest&)>& add_rows);

 private:
  bool with_quadrupole_;
  TableWriter table_;
  std::size_t own_columns_;
  bool any_ok_ = false;
  bool any_failed_ = false;
};

/// The cells r and x of a row without a circle: whichever was asked for.
std::vector<Cell> requested_position(const MotionRequest& request);

bool has_bound_orbits(const std::vector<MotionRequest>& requests);

}  // namespace gyroflux
