#pragma once

#include <string>

#include "gyroflux/paths/passage.hpp"

namespace gyroflux {

/// The step of `follow` with which paths are found.
inline constexpr double survey_step = 0.08;

/// Fills in the survey of a passage whose track, first_time and last_time are fixed. An encounter
/// is followed until it has left again. Returns why it can have no waveform, or nothing.
std::string survey_passage(Passage& passage);

/// Why a path of P cannot be followed, or nothing. Its mean path is nearly that of T, which is
/// quick to find. `helix` is its helix_pace.
std::string too_many_steps(const Track& mean_path, double helix, double step);

/// "t = 12.5, r = 6.2"
std::string place_of(double a, const WorldlineEvent& event);

/// Three significant digits.
std::string rounded_text(double value);

}  // namespace gyroflux
