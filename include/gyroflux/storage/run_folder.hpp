#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "gyroflux/catalog/catalog.hpp"
#include "gyroflux/rows/columns.hpp"
#include "gyroflux/storage/bulk_files.hpp"
#include "gyroflux/storage/folder_claim.hpp"
#include "gyroflux/storage/folder_layout.hpp"
#include "gyroflux/storage/folder_lock.hpp"

namespace gyroflux {

/// The folder's catalog with its journal, or nothing if it has none. It needs no lock, so it works
/// while a job runs. Throws InputError if the catalog cannot be read.
std::optional<Catalog> read_run_folder(const FilePath& folder);

/// The same, but throws InputError if there is none.
Catalog require_run_folder(const FilePath& folder);

/// Absorbs what `folder` holds into `catalog`. Throws InputError if it was made with other
/// settings.
std::vector<CaseId> continue_from(const FilePath& folder, Catalog& catalog,
                                  const Parameters& parameters, Scope scope);

/// The right to write to a run's folder, which rank zero of one job holds.
class RunFolder {
 public:
  /// Makes the folder if need be. Throws InputError if it is in use or may not be written to.
  explicit RunFolder(const FilePath& folder);
  /// If nothing was ever saved there, what the constructor made is removed.
  ~RunFolder();
  RunFolder(const RunFolder&) = delete;
  RunFolder& operator=(const RunFolder&) = delete;

  /// The path by which any rank writes to the folder. It ends when the folder is lost.
  FilePath claimed() const { return claimed_; }

  /// Writes catalog.h5, which empties the journal. Do this before the first record(), with all
  /// that the folder holds in `catalog`. A journal with entries that it lacks is set aside.
  void save(Catalog& catalog);

  /// When this returns, the cases survive the end of the process. Their checkpoints are removed,
  /// and their bulk may have left the memory.
  void record(const Catalog& catalog, std::vector<FinishedCase>& cases,
              std::string_view packed_cases);

  /// Copies what bulk the catalog has elsewhere into this folder. save() does so too.
  void gather_bulk(Catalog& catalog);

  /// Call it often. It syncs the journal each second, and now and then refreshes catalog.h5.
  void maintain(Catalog& catalog);

  /// Saves if anything has been recorded since the last save.
  void finish(Catalog& catalog);

  /// From now on record() and leave() call no HDF5, so another thread may be stuck there.
  void avoid_hdf5() { may_call_hdf5_ = false; }

  /// Makes all that was recorded safe, and gives the folder up. Nothing may be called after it.
  void leave();

  /// For the checkpoints and waveforms of time-domain cases.
  void make_case_folders() const;

  /// Those that a job left when it was killed just after storing their case.
  void remove_spent_checkpoints(const Catalog& catalog) const;

 private:
  using Clock = std::chrono::steady_clock;

  void confirm_lock() const;
  void sync_journal();
  void remove_checkpoints(const std::string& name) const;

  FilePath folder_;
  bool is_new_ = false;
  FilePath lock_path_;
  FilePath claimed_;
  std::optional<FolderLock> lock_;
  std::optional<FolderClaim> claim_;
  std::optional<FileDescriptor> journal_;
  std::optional<BulkWriter> bulk_;
  std::size_t bulk_bytes_ = 0;
  std::int64_t journal_id_ = 0;
  bool may_call_hdf5_ = true;
  bool journal_is_synced_ = true;
  bool bulk_is_synced_ = true;
  std::size_t saved_cases_ = 0;
  std::size_t recorded_cases_ = 0;  ///< since then
  bool has_saved_ = false;
  Clock::time_point next_sync_;
  Clock::time_point next_save_;
};

}  // namespace gyroflux
