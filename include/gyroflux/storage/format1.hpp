#pragma once

#include <string_view>

#include "gyroflux/storage/catalog_file.hpp"
#include "gyroflux/storage/hdf5.hpp"

// Readers of the files of release 1.0. They are frozen: they name every field themselves, and no
// later column or key concerns them. time_domain/format1.hpp reads that release's checkpoints.
namespace gyroflux::format1 {

CatalogTables read_tables(const Hdf5File& file);

/// From a journal entry, after its catalog's id.
FinishedCase journal_case(std::string_view content);

}  // namespace gyroflux::format1
