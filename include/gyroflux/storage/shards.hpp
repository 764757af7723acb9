#pragma once

#include "gyroflux/catalog/catalog.hpp"
#include "gyroflux/storage/folder_layout.hpp"

// A job array splits one parameter file by orbit. Each shard is an ordinary run in a folder of its
// own, so no two jobs share a file.
namespace gyroflux {

/// The run that is shard `index` of `count`, counting from zero.
Parameters shard_of(Parameters parameters, int index, int count);

/// Gathers the results and waveforms of all shards into the catalog of output.directory, and
/// returns that. The shards are only read, and may still be running.
Catalog merge_shards(const Parameters& parameters);

}  // namespace gyroflux
