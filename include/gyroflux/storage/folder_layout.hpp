#pragma once

#include <filesystem>
#include <string>

#include "gyroflux/results/case_result.hpp"

// Where things are in a run's folder. `name` is a case_name.
namespace gyroflux {

using Path = std::filesystem::path;

inline Path catalog_path(const Path& folder) { return folder / "catalog.h5"; }
inline Path journal_path(const Path& folder) { return folder / "journal"; }
inline Path lock_path(const Path& folder) { return folder / "lock"; }
inline Path study_folder(const Path& folder) { return folder / "convergence"; }

inline Path shards_folder(const Path& folder) { return folder / "shards"; }
inline Path checkpoints_folder(const Path& folder) { return folder / "checkpoints"; }
inline Path waveforms_folder(const Path& folder) { return folder / "waveforms"; }

inline Path checkpoint_path(const Path& folder, const std::string& name) {
  return checkpoints_folder(folder) / (name + ".h5");
}

inline Path waveform_path(const Path& folder, const std::string& name) {
  return waveforms_folder(folder) / (name + ".h5");
}

inline Path snapshots_folder(const Path& folder, const std::string& name) {
  return folder / "snapshots" / name;
}

inline bool has_waveform(const CaseResult& result) {
  return result.point_steps > 0 && result.status != Status::Failed;
}

}  // namespace gyroflux
