#pragma once

#include <span>

#include "gyroflux/paths/passage.hpp"
#include "gyroflux/results/case_result.hpp"

namespace gyroflux {

/// Sets the recoil of the sum of `terms`, and its doubt, if two of them have neighbouring m.
/// `remainder` bounds the energy of the higher m that the sum should hold and does not.
void find_recoil(const Passage& passage, std::span<const CaseResult> terms, double remainder,
                 Emission& total);

}  // namespace gyroflux
