#pragma once

#include <filesystem>
#include <string>

#include "gyroflux/results/catalog.hpp"

namespace gyroflux {

/// Throws InputError, with the differences, if `wanted` cannot continue the work that is `stored`
/// in `folder`.
void require_same_settings(const Catalog& stored, const Catalog& wanted,
                           const Parameters& parameters, const std::filesystem::path& folder);

}  // namespace gyroflux
