#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "gyroflux/storage/folder_layout.hpp"

// A run's folder may hold the user's own files too. These functions tell ours from theirs, and no
// other file is ever changed.
namespace gyroflux {

/// The names of the cases that have a checkpoint.
std::set<std::string> checkpointed_cases(const FilePath& folder);

/// The files of all runs of the case's pieces, complete or not.
std::vector<FilePath> piece_checkpoints(const CaseFiles& files);

bool has_own_waveforms(const FilePath& folder);

FilePath snapshot_path(const CaseFiles& files, std::int64_t number);
std::vector<FilePath> own_snapshots(const CaseFiles& files);

/// `lock`, or `gyroflux.lock` in a folder where that name is the user's.
FilePath lock_path(const FilePath& folder);

/// Throws InputError if something of the user's stands where this run would write.
void require_free_names(const FilePath& folder, bool is_study, bool has_time_cases);

/// Moves a file that cannot be used into the folder's `damaged`, and says so on standard error.
void set_aside(const FilePath& folder, const FilePath& file, const std::string& why);

}  // namespace gyroflux
