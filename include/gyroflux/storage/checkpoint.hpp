#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/input/grid_spec.hpp"
#include "gyroflux/input/parameters.hpp"

// A checkpoint is the whole field and a list of numbers that all ranks share, each with a checksum
// that does not depend on how the grid was split. Writing and reading are collective.
namespace gyroflux {

/// Where the checkpoint before the one at `path` is kept.
std::filesystem::path previous_checkpoint(std::filesystem::path path);

/// Rank zero's `state` is stored; the others' must be as long. The one that it replaces is kept.
void write_checkpoint(MPI_Comm comm, const std::filesystem::path& path,
                      const Parameters& parameters, const std::vector<double>& state,
                      const GridSpec& grid, const BlockField& field);

/// Given an undamaged state, the block that this rank wants, or nothing to pass the file over.
using BlockChoice = std::function<std::optional<GridBlock>(const std::vector<double>& state)>;

/// The field of the newest undamaged checkpoint, which is the last one shown to `choose_block`.
/// A damaged one is reported on standard error and removed.
std::optional<BlockField> read_checkpoint(MPI_Comm comm, const std::filesystem::path& path,
                                          const BlockChoice& choose_block);

}  // namespace gyroflux
