#pragma once

#include "gyroflux/parallel/world.hpp"
#include "gyroflux/storage/run_folder.hpp"

namespace gyroflux {

/// Collective. Throws InputError, with the names of their hosts, if ranks that will write cannot
/// write to the very folder that rank zero holds. `claimed` is its RunFolder::claimed().
void require_shared_folder(const World& world, const FilePath& claimed, bool will_write);

}  // namespace gyroflux
