#pragma once

#include <string>

namespace gyroflux {

/// Throws InputError for what yaml-cpp would misread, explain badly or fill the memory on: tabs in
/// the indentation, a comment after '!', a quote that is never closed, and brackets opened without
/// end.
void check_yaml_layout(const std::string& text, const std::string& origin);

}  // namespace gyroflux
