#pragma once

#include <string>
#include <utility>
#include <vector>

namespace gyroflux {

/// Such as "1.0.0".
const char* version();

/// The commit that was built, with "-dirty" if files had changed; "unknown" outside a checkout.
const char* git_commit();

/// Name-value pairs that identify this build: version, commit, compiler, build_type, then one for
/// each library. It does not start MPI.
std::vector<std::pair<std::string, std::string>> provenance();

}  // namespace gyroflux
