#pragma once

#include <string_view>

namespace gyroflux {

/// The vector instructions that a kernel uses, from the plainest to the widest.
enum class Instructions : int { Baseline, Avx2, Avx512 };

/// The widest that this processor has and that GYROFLUX_INSTRUCTIONS allows. Throws
/// std::invalid_argument if that variable names none.
Instructions widest_instructions();

std::string_view name(Instructions instructions);

}  // namespace gyroflux
