#pragma once

#include <mpi.h>

#include <functional>
#include <optional>
#include <string>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/request/parameters.hpp"
#include "gyroflux/storage/folder_layout.hpp"

// A checkpoint is the whole field and a state that all ranks share, each with a checksum that does
// not depend on how the grid was split.
namespace gyroflux {

/// Collective. Rank zero's `state` is stored. The checkpoint that it replaces is kept. With no
/// grid it has no field, and is for peek_at_checkpoint alone.
void write_checkpoint(MPI_Comm comm, const CaseFiles& files, const Parameters& parameters,
                      const std::string& state, const GridSpec& grid, const BlockField& field);

struct StoredState {
  int format_version = 0;
  std::string bytes;
};

/// Given an undamaged state, the block that this rank wants, or nothing if it is another case's.
using BlockChoice = std::function<std::optional<GridBlock>(const StoredState& state)>;

/// Collective. The field of the newest usable checkpoint, which is the last one shown to
/// `choose_block`. One that is damaged or another case's is set aside. If the system fails to read
/// one, this throws, on that rank alone, and every file stays as it is.
std::optional<BlockField> read_checkpoint(MPI_Comm comm, const CaseFiles& files,
                                          const BlockChoice& choose_block);

/// What to do if the system fails to read a file. An estimate can pass over it, since a running job
/// may be replacing it. A run must not, or it would do that work again.
enum class OnReadError { PassOver, Throw };

/// The newest undamaged state. It needs no MPI and changes nothing.
std::optional<StoredState> peek_at_checkpoint(const CaseFiles& files, OnReadError on_error);

}  // namespace gyroflux
