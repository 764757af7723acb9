#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "gyroflux/rows/columns.hpp"

// Results that catalog.h5 does not hold yet. HDF5 cannot be appended to safely, so they go to a
// flat file of entries: "GFJ" and the format's digit, the length and the CRC-32 of the rest, the id
// of the catalog that the entry continues, and the packed cases.
namespace gyroflux {

/// An entry with no cases says that the bulk of all before it has reached the disk.
std::string journal_entry(std::int64_t journal_id, std::string_view packed_cases);

/// Adds the entries that continue `catalog` to it. The others are passed over, and their cases are
/// computed again. Returns false if there were any, but for a last one that a kill has cut short.
/// With `bulk`, a case is also passed over if a loss of power has kept its bulk from the disk.
bool replay_journal(std::string_view bytes, Catalog& catalog,
                    const std::shared_ptr<const BulkSource>& bulk = nullptr);

/// Whether there is at least one intact entry.
bool has_journal_entries(std::string_view bytes);

/// Whether this is what a crash may leave of an entry that was being written.
bool is_torn_start(std::string_view bytes);

}  // namespace gyroflux
