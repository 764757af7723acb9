#include "gyroflux/storage/own_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "gyroflux/catalog/catalog.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/storage/durable_file.hpp"
#include "gyroflux/storage/folder_claim.hpp"
#include "gyroflux/storage/folder_lock.hpp"
#include "gyroflux/storage/journal.hpp"

namespace gyroflux {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> names_in(const FilePath& folder) {
  std::vector<std::string> names;
  if (!fs::is_directory(folder)) return names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    names.push_back(entry.path().filename());
  }
  return names;
}

bool is_taken(const FilePath& path) { return fs::exists(fs::symlink_status(path)); }

/// A journal is only ever written beside a catalog, where a crash may leave it empty or zeroed.
bool has_foreign_journal(const FilePath& folder) {
  const fs::file_status status = fs::status(journal_path(folder));
  if (!fs::is_regular_file(status)) return fs::exists(status);
  const std::string bytes = read_if_present(journal_path(folder));
  return !has_journal_entries(bytes) && !(fs::exists(catalog_path(folder)) && is_torn_start(bytes));
}

/// The case whose checkpoint a file of this name is, or nothing.
std::string case_of_checkpoint(const std::string& file) {
  const std::size_t end = file.rfind(".h5");
  if (end == std::string::npos || !is_case_name(file)) return "";
  const std::string name = file.substr(0, end);
  const std::size_t mark = name.rfind(piece_mark);
  const bool is_of_piece =
      mark != std::string::npos &&
      name.find_first_not_of("0123456789-", mark + std::strlen(piece_mark)) == std::string::npos;
  return is_of_piece ? name.substr(0, mark) : name;
}

bool is_checkpoint(const std::string& file) {
  return file.ends_with(".h5") || file.ends_with(".h5.previous");
}

}  // namespace

std::set<std::string> checkpointed_cases(const FilePath& folder) {
  std::set<std::string> cases;
  for (const std::string& file : names_in(checkpoints_folder(folder))) {
    if (is_case_name(file) && is_checkpoint(file)) cases.insert(case_of_checkpoint(file));
  }
  return cases;
}

std::vector<FilePath> piece_checkpoints(const CaseFiles& files) {
  const FilePath folder = checkpoints_folder(files.folder);
  const std::string unfinished = partial_path(".h5");
  std::vector<FilePath> paths;
  for (const std::string& file : names_in(folder)) {
    if ((is_checkpoint(file) || file.ends_with(unfinished)) &&
        file.starts_with(files.name + piece_mark) && case_of_checkpoint(file) == files.name)
      paths.push_back(folder / file);
  }
  return paths;
}

bool has_own_waveforms(const FilePath& folder) {
  return std::ranges::any_of(names_in(waveforms_folder(folder)), [](const std::string& file) {
    return is_case_name(file) && file.ends_with(".h5");
  });
}

FilePath snapshot_path(const CaseFiles& files, std::int64_t number) {
  return files.claimed_snapshots() / fmt::format("{:06}.h5", number);
}

std::vector<FilePath> own_snapshots(const CaseFiles& files) {
  std::vector<FilePath> paths;
  for (const std::string& file : names_in(files.claimed_snapshots())) {
    const std::size_t digits = file.find_first_not_of("0123456789");
    if (digits >= 6 && digits != std::string::npos && file.substr(digits) == ".h5") {
      paths.push_back(files.claimed_snapshots() / file);
    }
  }
  return paths;
}

FilePath lock_path(const FilePath& folder) {
  FilePath usual = folder / "lock";
  FilePath spare = folder / "gyroflux.lock";
  if (is_taken(spare)) return spare;
  if (!is_taken(usual)) return usual;
  if (!fs::is_regular_file(fs::symlink_status(usual))) return spare;
  const bool is_ours = fs::is_empty(usual) ? fs::exists(catalog_path(folder)) : names_a_job(usual);
  return is_ours ? usual : spare;
}

void require_free_names(const FilePath& folder, bool is_study, bool has_time_cases) {
  std::vector<FilePath> obstacles;
  if (has_foreign_journal(folder)) obstacles.push_back(journal_path(folder));
  if (is_study && is_taken(study_report_path(folder)) && !fs::exists(catalog_path(folder))) {
    obstacles.push_back(study_report_path(folder));
  }
  for (const FilePath& path :
       {checkpoints_folder(folder), waveforms_folder(folder), snapshots_folder(folder)}) {
    if (has_time_cases && is_taken(path) && !fs::is_directory(path)) obstacles.push_back(path);
  }
  if (is_taken(bulk_folder(folder)) && !fs::is_directory(bulk_folder(folder))) {
    obstacles.push_back(bulk_folder(folder));
  }
  if (obstacles.empty()) return;
  throw InputError(fmt::format(
      "{} was not made by gyroflux, which needs that name; rename it, or choose another "
      "output.directory",
      obstacles.front().string()));
}

void set_aside(const FilePath& folder, const FilePath& file, const std::string& why) {
  make_folders(damaged_folder(folder));
  const FilePath first = damaged_folder(folder) / file.filename();
  FilePath target = first;
  for (int copy = 2; is_taken(target); ++copy) target = fmt::format("{}.{}", first.string(), copy);
  fs::rename(file, target);
  sync_parent_folder(target);
  const std::string line =
      fmt::format("gyroflux: {} {}, and is set aside as {}\n", file.string(), why, target.string());
  std::fputs(without_claims(line).c_str(), stderr);
}

}  // namespace gyroflux
