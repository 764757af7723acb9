#pragma once

#include <filesystem>

#include "gyroflux/rows/catalog_rows.hpp"

namespace gyroflux {

/// The strain of a passage in the NRAR layout, which needs every m of every l: those that were not
/// computed are zero. `total` is its row by orbit. False, and no file, unless all its m have waves.
bool write_nrar_file(const std::filesystem::path& path, const Row& total, double sample_every);

}  // namespace gyroflux
