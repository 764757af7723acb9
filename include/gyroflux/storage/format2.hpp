#pragma once

#include "gyroflux/results/case_result.hpp"

namespace gyroflux::format2 {

/// Completes a result of format 2, where only the message marked a faint term. Frozen.
inline void upgrade(CaseResult& result) {
  result.is_faint =
      result.message.starts_with("faint, and held only to the tolerance of the sum over m");
}

}  // namespace gyroflux::format2
