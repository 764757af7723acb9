#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gyroflux/input/input_context.hpp"
#include "gyroflux/request/request.hpp"

// The rules between the keys of one orbit or passage.
namespace gyroflux {

/// Of two ways to name one orbit, the one that its rows have. It notes what it changes.
Request in_standard_form(const Request& orbit, InputContext& context);

struct BrokenRule {
  std::string_view key;  ///< whose value is at fault; may be empty
  std::string rule;
};

std::optional<BrokenRule> broken_rule(const Request& orbit);

}  // namespace gyroflux
