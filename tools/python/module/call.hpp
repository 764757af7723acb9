#pragma once

#include <map>
#include <string>
#include <vector>

#include "gyroflux/queries/query.hpp"
#include "workers.hpp"

namespace gyroflux {

/// A call of one of the package's functions, as the flags of its command.
struct Call {
  std::string command;
  Arguments arguments;
  /// Further flags, with a word for each point. Each point is one orbit, even if it is a repeat.
  std::map<std::string, std::vector<std::string>> points;
};

/// What the caller is told beside the rows.
struct Remarks {
  std::vector<std::string> notes;
  std::map<std::size_t, std::string> refused_points;  ///< why each is out of range; it has no row
};

/// Throws InputError, as the executable would, but for a point that is out of range beside others
/// that are not. The query of `flux` keeps hold of `workers`.
Query read_query(const Call& call, Workers& workers, Remarks& remarks);

}  // namespace gyroflux
