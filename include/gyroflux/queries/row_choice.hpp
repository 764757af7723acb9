#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gyroflux/input/flags.hpp"
#include "gyroflux/request/request.hpp"
#include "gyroflux/rows/rows_by.hpp"

// --by and --sample-every.
namespace gyroflux {

/// Refuses what none of these orbits has.
RowsBy read_rows_by(const Arguments& arguments, const std::vector<Request>& orbits);

Option sample_option(const std::string& by_default);
std::optional<double> read_sample_spacing(const Arguments& arguments);

}  // namespace gyroflux
