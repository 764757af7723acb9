#include "gyroflux/storage/run_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <random>
#include <system_error>

#include "gyroflux/input/input_error.hpp"
#include "gyroflux/results/stored_settings.hpp"
#include "gyroflux/storage/catalog_file.hpp"
#include "gyroflux/storage/checkpoint.hpp"
#include "gyroflux/storage/journal.hpp"

namespace gyroflux {
namespace {

namespace fs = std::filesystem;

bool is_absence(const std::error_code& error) {
  // A stale handle is how NFS reports a file that another node has just removed.
  return error == std::errc::no_such_file_or_directory || error == std::errc::not_a_directory ||
         error.value() == ESTALE;
}

std::string read_journal(const Path& folder) {
  try {
    return FileDescriptor(journal_path(folder), O_RDONLY).read_all();
  } catch (const std::system_error& error) {
    if (is_absence(error.code())) return "";
    throw;
  }
}

/// Whether the path is at fault, as opposed to the disk.
bool is_bad_path(const std::error_code& error) {
  return error != std::errc::no_space_on_device && error != std::errc::io_error &&
         error != std::errc::file_too_large && error.value() != EDQUOT;
}

}  // namespace

std::optional<Catalog> read_run_folder(const Path& folder) {
  try {
    // The journal comes first: if a job folds it in meanwhile, the catalog has its entries.
    const std::string journal = read_journal(folder);
    if (!fs::exists(catalog_path(folder))) {
      // A merge brings waveforms first, but the shards keep them too.
      const bool has_waveforms = fs::is_directory(waveforms_folder(folder)) &&
                                 !fs::is_empty(waveforms_folder(folder)) &&
                                 !fs::exists(shards_folder(folder));
      if (journal.empty() && !has_waveforms && checkpointed_cases(folder).empty())
        return std::nullopt;
      throw InputError(fmt::format(
          "{} holds the work of a run, but not the catalog.h5 that says under which settings; "
          "restore that file, or remove the folder to start again",
          folder.string()));
    }
    Catalog catalog = read_catalog(catalog_path(folder));
    replay_journal(journal, catalog);
    return catalog;
  } catch (const Hdf5Error& error) {
    throw InputError(fmt::format("the catalog is unreadable or damaged: {}", error.what()));
  } catch (const NewerFormatError& error) {
    throw InputError(error.what());
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("cannot read {}: {}", folder.string(), error.code().message()));
  }
}

Catalog require_run_folder(const Path& folder) {
  std::optional<Catalog> catalog = read_run_folder(folder);
  if (catalog) return std::move(*catalog);
  if (fs::exists(catalog_path(study_folder(folder)))) {
    throw InputError(fmt::format("{} holds only a convergence study; give {}", folder.string(),
                                 study_folder(folder).string()));
  }
  throw InputError(fmt::format("{} has no catalog.h5; {}", folder.string(),
                               fs::exists(shards_folder(folder))
                                   ? "`gyroflux merge FILE` makes it from the shards"
                                   : "give the output.directory of a run"));
}

std::set<std::string> checkpointed_cases(const Path& folder) {
  std::set<std::string> names;
  if (!fs::is_directory(checkpoints_folder(folder))) return names;
  for (const fs::directory_entry& entry : fs::directory_iterator(checkpoints_folder(folder))) {
    const std::string file = entry.path().filename();
    if (file.ends_with(".h5") || file.ends_with(".h5.previous")) {
      names.insert(file.substr(0, file.rfind(".h5")));
    }
  }
  return names;
}

std::vector<CaseId> continue_from(const Path& folder, Catalog& catalog,
                                  const Parameters& parameters, Scope scope) {
  std::optional<Catalog> stored = read_run_folder(folder);
  if (!stored) return {};
  if (!stored->cases.empty() || !checkpointed_cases(folder).empty()) {
    require_same_settings(*stored, catalog, parameters, folder);
  }
  return absorb(catalog, std::move(*stored), scope);
}

RunFolder::RunFolder(const Path& folder) : folder_(folder) {
  try {
    fs::create_directories(folder);
    if (access(folder.c_str(), W_OK) != 0) throw std::system_error(errno, std::generic_category());
    lock_.emplace(lock_path(folder));
  } catch (const std::system_error& error) {
    const std::string message = fmt::format("cannot write to the output directory {}: {}",
                                            folder.string(), error.code().message());
    if (is_bad_path(error.code())) throw InputError(message);
    throw std::runtime_error(message);
  }
}

void RunFolder::save(Catalog& catalog) {
  const auto start = Clock::now();
  sync_journal();  // in case the catalog finds no room
  lock_->confirm();
  std::random_device entropy;
  catalog.journal_id = std::uniform_int_distribution<std::int64_t>()(entropy);
  write_catalog(catalog_path(folder_), catalog);
  journal_.reset();
  fs::remove(journal_path(folder_));
  // Refreshing the catalog may take a hundredth of rank zero's time.
  const auto end = Clock::now();
  next_save_ = end + std::max<Clock::duration>(std::chrono::minutes(1), 100 * (end - start));
}

void RunFolder::record(const Catalog& catalog, const FinishedCase& finished) {
  if (!journal_) {
    lock_->confirm();
    journal_.emplace(journal_path(folder_), O_WRONLY | O_CREAT | O_APPEND);
    sync_parent_folder(journal_path(folder_));
  }
  journal_->write(journal_entry(catalog.journal_id, finished));
  journal_is_synced_ = false;
  if (catalog.rungs[finished.id.rung].method != Method::Time) return;
  sync_journal();
  remove_checkpoints(case_name(catalog, finished.id));
}

void RunFolder::maintain(Catalog& catalog) {
  const auto now = Clock::now();
  if (now < next_sync_) return;
  next_sync_ = now + std::chrono::seconds(1);
  lock_->confirm();
  sync_journal();
  if (now > next_save_) finish(catalog);
}

void RunFolder::finish(Catalog& catalog) {
  if (journal_) save(catalog);
}

void RunFolder::make_case_folders() const {
  fs::create_directories(checkpoints_folder(folder_));
  fs::create_directories(waveforms_folder(folder_));
}

void RunFolder::remove_spent_checkpoints(const Catalog& catalog) const {
  const std::set<std::string> checkpointed = checkpointed_cases(folder_);
  if (checkpointed.empty()) return;
  for (const auto& [id, stored] : catalog.cases) {
    const std::string name = case_name(catalog, id);
    if (stored.result.status == Status::Ok && checkpointed.contains(name)) remove_checkpoints(name);
  }
}

void RunFolder::sync_journal() {
  if (journal_ && !journal_is_synced_) journal_->sync();
  journal_is_synced_ = true;
}

void RunFolder::remove_checkpoints(const std::string& name) const {
  fs::remove(partial_path(checkpoint_path(folder_, name)));
  fs::remove(previous_checkpoint(checkpoint_path(folder_, name)));
  fs::remove(checkpoint_path(folder_, name));
}

}  // namespace gyroflux
