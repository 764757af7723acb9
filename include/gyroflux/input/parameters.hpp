#pragma once

#include <string>
#include <vector>

#include "gyroflux/input/input_context.hpp"
#include "gyroflux/request/parameters.hpp"

namespace gyroflux {

struct InputNode;

/// Validates a tree with the keys of a parameter file. Throws InputError.
Parameters read_parameters(const InputNode& root, InputContext context = {});

/// `content` holds the bytes of the file `file_name`; each override reads "a.b=VALUE".
Parameters parse_parameters(const std::string& content, const std::string& file_name,
                            const std::vector<std::string>& overrides, InputContext context = {});

/// Every setting with its default filled in, as JSON that parse_parameters reads back unchanged.
std::string resolved_parameters(const Parameters& parameters);

}  // namespace gyroflux
