#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace gyroflux {

/// What is wrong with the `stray` words of the command `line`, and what to type instead.
std::string explain_stray_words(const Command& command, const std::vector<std::string>& stray,
                                const std::vector<std::string>& line);

}  // namespace gyroflux
