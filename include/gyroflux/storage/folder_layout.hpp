#pragma once

#include <filesystem>
#include <string>

#include "gyroflux/results/case_result.hpp"
#include "gyroflux/storage/folder_claim.hpp"

// Where things are in a run's folder. `name` is a case_name.
namespace gyroflux {

using FilePath = std::filesystem::path;

inline FilePath catalog_path(const FilePath& folder) { return folder / "catalog.h5"; }
inline FilePath journal_path(const FilePath& folder) { return folder / "journal"; }
inline FilePath study_folder(const FilePath& folder) { return folder / "convergence"; }
inline FilePath study_report_path(const FilePath& study) { return study / "convergence.csv"; }

inline FilePath shards_folder(const FilePath& folder) { return folder / "shards"; }
inline FilePath bulk_folder(const FilePath& folder) { return folder / "bulk"; }
inline FilePath checkpoints_folder(const FilePath& folder) { return folder / "checkpoints"; }
inline FilePath waveforms_folder(const FilePath& folder) { return folder / "waveforms"; }
inline FilePath snapshots_folder(const FilePath& folder) { return folder / "snapshots"; }
inline FilePath damaged_folder(const FilePath& folder) { return folder / "damaged"; }

inline constexpr const char* piece_mark = ".piece";

/// The files of one time-domain case.
struct CaseFiles {
  FilePath folder;
  std::string name;

  /// Those of one run of one of its pieces.
  CaseFiles of_piece(int piece, int refinement) const {
    return {folder, name + piece_mark + std::to_string(piece) + "-" + std::to_string(refinement)};
  }
  FilePath checkpoint() const { return checkpoints_folder(folder) / (name + ".h5"); }
  FilePath previous_checkpoint() const { return checkpoint() += ".previous"; }
  FilePath waveform() const { return waveforms_folder(folder) / (name + ".h5"); }
  FilePath provisional_waveform() const { return waveform() += ".provisional"; }
  FilePath claimed_snapshots() const { return snapshots_folder(folder) / name; }
  /// For create_directories, which would make a claim anew if the path led through one.
  FilePath snapshots() const { return without_claims(claimed_snapshots()); }
};

/// In a file of its own. The waves of a passage are in the catalog.
inline bool has_waveform(const CaseResult& result) {
  return result.point_steps > 0 && result.status != Status::Failed && result.waves.empty();
}

}  // namespace gyroflux
