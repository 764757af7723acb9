#pragma once

#include <filesystem>
#include <utility>
#include <vector>

#include "gyroflux/rows/columns.hpp"
#include "gyroflux/storage/hdf5_stamp.hpp"

// catalog.h5, whose layout doc/output.md gives.
namespace gyroflux {

inline constexpr FileFormat catalog_format{"gyroflux catalog", 3};

/// Replaces the file in one step. The bulk of the cases is all in memory, or all in the folder's
/// own files.
void write_catalog(const std::filesystem::path& path, const Catalog& catalog);

/// Bulk beyond most_held_bytes stays on disk. Throws Hdf5Error if the file is damaged, and
/// NewerFormatError if a later release wrote it.
Catalog read_catalog(const std::filesystem::path& path);

/// What a reader of any format gives, row by row.
struct CatalogTables {
  std::vector<SolverSettings> rungs;
  std::vector<CatalogOrbit> orbits;
  std::vector<Isco> iscos;
  std::vector<FinishedCase> cases;                            ///< pending ones too
  std::vector<std::pair<std::size_t, Multipole>> multipoles;  ///< each with its row in `cases`
};

}  // namespace gyroflux
