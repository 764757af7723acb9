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

/// Throws InputError, as the executable would. The query of `flux` keeps hold of `workers`.
Query read_query(const Call& call, Workers& workers, std::vector<std::string>& notes);

}  // namespace gyroflux
