#pragma once

#include "gyroflux/input/input_context.hpp"
#include "gyroflux/request/request.hpp"

// The rules between the keys of a request of any kind.
namespace gyroflux {

/// Of two ways to name one orbit, the one that its rows have. It notes what it changes.
Request in_standard_form(Request orbit, InputContext& context);

/// Throws BrokenRule.
void check_rules(const Request& orbit);

}  // namespace gyroflux
