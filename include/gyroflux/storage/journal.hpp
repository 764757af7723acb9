#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "gyroflux/results/packing.hpp"

// Results that catalog.h5 does not hold yet. HDF5 cannot be appended to safely, so they go to a
// flat file of entries: "GFJ1", the length and the CRC-32 of the rest, the id of the catalog that
// the entry continues, and the packed case. The catalog's format version covers this layout too.
namespace gyroflux {

std::string journal_entry(std::int64_t journal_id, const FinishedCase& finished);

/// Adds the entries that continue `catalog` to it. Torn and damaged entries are passed over, and
/// their cases are computed again.
void replay_journal(std::string_view bytes, Catalog& catalog);

}  // namespace gyroflux
