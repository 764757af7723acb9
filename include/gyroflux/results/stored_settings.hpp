#pragma once

#include <filesystem>
#include <string>

#include "gyroflux/results/catalog.hpp"

// Which settings stored results depend on. The budget is not among them: it decides only whether a
// case reaches its tolerance.
namespace gyroflux {

bool give_same_numbers(const SolverSettings& first, const SolverSettings& second);

/// A short name, such as "160x32-5d41402a", that tells the rungs of a study apart.
std::string settings_tag(const SolverSettings& settings);

/// Throws InputError, with the differences, if `wanted` cannot continue the work that is `stored`
/// in `folder`.
void require_same_settings(const Catalog& stored, const Catalog& wanted,
                           const Parameters& parameters, const std::filesystem::path& folder);

}  // namespace gyroflux
