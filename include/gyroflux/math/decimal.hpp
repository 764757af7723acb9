#pragma once

#include <optional>
#include <string_view>

namespace gyroflux {

/// The double nearest to the whole of `text`, in any locale. It reads what std::from_chars reads,
/// which libc++ lacks for doubles before its version 20: no plus, space or hexadecimal, but inf and
/// nan. Nothing for other text, or for a number that overflows or underflows to zero.
std::optional<double> nearest_double(std::string_view text);

}  // namespace gyroflux
