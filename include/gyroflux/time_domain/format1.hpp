#pragma once

#include <optional>
#include <string_view>

#include "gyroflux/time_domain/case_state.hpp"

// The reader of the checkpoints of release 1.0, frozen like those of storage/format1.hpp.
namespace gyroflux::format1 {

/// Fills a fresh state. Nothing if the bytes were stored for another case or under other settings.
std::optional<CaseState> case_state(const TimeCase& task, CaseState state, std::string_view bytes);

}  // namespace gyroflux::format1
