#pragma once

#include <map>
#include <memory>
#include <string>

#include "gyroflux/results/bulk.hpp"
#include "gyroflux/storage/folder_layout.hpp"
#include "gyroflux/storage/hdf5_stamp.hpp"

// The files in a run's folder `bulk`. HDF5 cannot be appended to safely, so each file is made with
// its datasets at their full size and empty, and rows are then written straight to their bytes. No
// row changes once a case points to it, and only the job that made a file writes to it.
namespace gyroflux {

inline constexpr FileFormat bulk_format{"gyroflux bulk", 1};

/// A folder with less bulk than this keeps it in memory and in catalog.h5. It is GYROFLUX_HELD_MB,
/// by default 8. Throws InputError if that is no such number.
std::size_t most_held_bytes();

std::shared_ptr<const BulkSource> bulk_in_folder(const FilePath& folder);

/// For bulk within the catalog itself, which stays open even if another file takes its name.
std::shared_ptr<const BulkSource> bulk_in_catalog(Hdf5File catalog);

class BulkWriter {
 public:
  /// `claimed` is RunFolder::claimed().
  BulkWriter(const FilePath& folder, FilePath claimed);
  ~BulkWriter();
  BulkWriter(const BulkWriter&) = delete;
  BulkWriter& operator=(const BulkWriter&) = delete;

  /// Moves the bulk of the result out of memory. It is in its file after the next flush().
  void take(int m, CaseResult& result);

  /// These two call no HDF5.
  void flush();
  void sync();

 private:
  class File;

  FilePath claimed_;
  std::shared_ptr<const BulkSource> source_;
  /// The one being filled, by whether it has samples, and derivatives of modes.
  std::map<std::pair<bool, bool>, std::unique_ptr<File>> files_;
  std::size_t taken_bytes_ = 0;
};

}  // namespace gyroflux
