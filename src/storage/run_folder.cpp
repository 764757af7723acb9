#include "gyroflux/storage/run_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <random>
#include <system_error>
#include <utility>

#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/results/packing.hpp"
#include "gyroflux/storage/catalog_file.hpp"
#include "gyroflux/storage/journal.hpp"
#include "gyroflux/storage/own_files.hpp"

namespace gyroflux {
namespace {

namespace fs = std::filesystem;

/// A catalog with more cases than this is refreshed only when it has grown by a quarter, so that
/// all refreshes together cost five times the last.
constexpr std::size_t small_catalog = 10'000;

void require_same_settings(const Catalog& stored, const Catalog& wanted,
                           const Parameters& parameters, const FilePath& folder) {
  if (stored.is_study != wanted.is_study) {
    throw InputError(fmt::format("{}: {} holds {}; choose another folder",
                                 parameters.place("output.directory"), folder.string(),
                                 stored.is_study ? "a convergence study" : "an ordinary run"));
  }
  // New rungs of a study stand beside the old ones and alter nothing.
  if (stored.is_study) return;
  std::string differences;
  for (const auto& [key, before, now] :
       changed_settings(stored.rungs.front(), wanted.rungs.front())) {
    differences += fmt::format("\n  {} is {}, and was {}", parameters.place(key), now, before);
  }
  if (differences.empty()) return;
  throw InputError(fmt::format(
      "{} holds work done with other settings; restore them or choose another output.directory:{}",
      folder.string(), differences));
}

/// Whether the journal of an earlier job holds anything that could not be read into its catalog.
bool has_unread_journal(const FilePath& folder) {
  const std::string journal = read_if_present(journal_path(folder));
  if (journal.empty()) return false;
  Catalog scratch;
  scratch.journal_id = Hdf5File::open(catalog_path(folder)).attribute<std::int64_t>("journal_id");
  return !replay_journal(journal, scratch);
}

/// Whether the path is at fault, as opposed to the disk.
bool is_bad_path(const std::error_code& error) {
  return error != std::errc::no_space_on_device && error != std::errc::io_error &&
         error != std::errc::file_too_large && error.value() != EDQUOT;
}

}  // namespace

std::optional<Catalog> read_run_folder(const FilePath& folder) {
  try {
    // The journal comes first: if a job folds it in meanwhile, the catalog has its entries.
    const std::string journal = read_if_present(journal_path(folder));
    if (!fs::exists(catalog_path(folder))) {
      // A merge brings waveforms first, but the shards keep them too.
      const bool has_waveforms = has_own_waveforms(folder) && !fs::exists(shards_folder(folder));
      if (!has_journal_entries(journal) && !has_waveforms && checkpointed_cases(folder).empty()) {
        return std::nullopt;
      }
      throw InputError(fmt::format(
          "{} holds the work of a run, but not the catalog.h5 that says under which settings; "
          "restore that file, or choose another output.directory",
          folder.string()));
    }
    Catalog catalog = read_catalog(catalog_path(folder));
    replay_journal(journal, catalog, bulk_in_folder(folder));
    return catalog;
  } catch (const Hdf5Error& error) {
    throw InputError(fmt::format(
        "the catalog is damaged or not gyroflux's, and is left as it is: {}", error.what()));
  } catch (const NewerFormatError& error) {
    throw InputError(error.what());
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("cannot read {}: {}", folder.string(), error.code().message()));
  }
}

Catalog require_run_folder(const FilePath& folder) {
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

std::vector<CaseId> continue_from(const FilePath& folder, Catalog& catalog,
                                  const Parameters& parameters, Scope scope) {
  std::optional<Catalog> stored = read_run_folder(folder);
  if (!stored) return {};
  if (!stored->cases.empty() || !checkpointed_cases(folder).empty()) {
    require_same_settings(*stored, catalog, parameters, folder);
  }
  return absorb(catalog, std::move(*stored), scope);
}

RunFolder::RunFolder(const FilePath& folder) : folder_(folder) {
  most_held_bytes();  // a bad value is refused before anything is made
  try {
    is_new_ = fs::create_directories(folder);
    if (access(folder.c_str(), W_OK) != 0) throw std::system_error(errno, std::generic_category());
    lock_path_ = lock_path(folder);
    claimed_ = claim_.emplace(folder, lock_.emplace(lock_path_)).path();
    bulk_.emplace(folder, claimed_);
  } catch (const std::system_error& error) {
    const std::string message = fmt::format("cannot write to the output directory {}: {}",
                                            folder.string(), error.code().message());
    if (is_bad_path(error.code())) throw InputError(message);
    throw std::runtime_error(message);
  }
}

RunFolder::~RunFolder() {
  std::error_code ignored;
  if (fs::exists(catalog_path(folder_), ignored)) return;
  // Without a catalog beside it, an empty lock would be taken for the user's.
  fs::remove(claimed_ / lock_path_.filename(), ignored);
  claim_.reset();
  lock_.reset();
  if (is_new_) fs::remove(folder_, ignored);
}

void RunFolder::gather_bulk(Catalog& catalog) {
  bulk_bytes_ = 0;
  for (const auto& [id, result] : catalog.cases) bulk_bytes_ += bulk_bytes(result);
  // With a file gone the rest stay in theirs, since a catalog has all its bulk or none.
  const bool holds_all = bulk_bytes_ < most_held_bytes() &&
                         std::ranges::none_of(catalog.cases, [](const auto& stored) {
                           return stored.second.bulk.source && lacks_bulk(stored.second);
                         });
  for (auto& [id, result] : catalog.cases) {
    const bool is_in_own_file = result.bulk.source && result.bulk.source->belongs_to(folder_);
    if (bulk_rows(result) == 0 || (is_in_own_file && !holds_all)) continue;
    result = with_bulk(std::move(result));
    if (!holds_all) bulk_->take(id.m, result);
  }
  bulk_->sync();
}

void RunFolder::save(Catalog& catalog) {
  const auto start = Clock::now();
  sync_journal();  // in case the catalog finds no room
  confirm_lock();
  const bool keeps_journal = !std::exchange(has_saved_, true) && has_unread_journal(folder_);
  gather_bulk(catalog);
  saved_cases_ = catalog.cases.size();
  recorded_cases_ = 0;
  std::random_device entropy;
  catalog.journal_id = std::uniform_int_distribution<std::int64_t>()(entropy);
  write_catalog(catalog_path(claimed()), catalog);
  journal_.reset();
  if (keeps_journal)
    set_aside(claimed(), journal_path(claimed()),
              "is damaged in part, or continues another catalog");
  fs::remove(journal_path(claimed()));
  // Refreshing the catalog may take a hundredth of rank zero's time.
  const auto end = Clock::now();
  next_save_ = end + std::max<Clock::duration>(std::chrono::minutes(1), 100 * (end - start));
}

void RunFolder::record(const Catalog& catalog, std::vector<FinishedCase>& cases,
                       std::string_view packed_cases) {
  if (cases.empty()) return;
  if (!journal_) {
    confirm_lock();
    journal_.emplace(journal_path(claimed()), O_WRONLY | O_CREAT | O_APPEND);
    sync_parent_folder(journal_path(claimed()));
  }
  bool is_changed = false;
  for (auto& [id, result] : cases) {
    bulk_bytes_ += bulk_bytes(result);
    if (bulk_bytes_ < most_held_bytes() || bulk_rows(result) == 0 || !may_call_hdf5_) continue;
    bulk_->take(id.m, result);
    bulk_is_synced_ = false;
    is_changed = true;
  }
  bulk_->flush();
  // A job that is suspended just here appends to a file that the next one's save has removed.
  confirm_claim(claimed());
  journal_->write(journal_entry(catalog.journal_id, is_changed ? packed(cases) : packed_cases));
  journal_is_synced_ = false;
  journal_id_ = catalog.journal_id;
  recorded_cases_ += cases.size();
  for (const FinishedCase& finished : cases) {
    if (catalog.rungs[finished.id.rung].method != Method::Time) continue;
    sync_journal();
    remove_checkpoints(case_name(catalog, finished.id));
  }
}

void RunFolder::maintain(Catalog& catalog) {
  const auto now = Clock::now();
  if (now < next_sync_) return;
  next_sync_ = now + std::chrono::seconds(1);
  confirm_lock();
  sync_journal();
  const bool has_grown = saved_cases_ <= small_catalog || 4 * recorded_cases_ >= saved_cases_;
  if (now > next_save_ && has_grown) finish(catalog);
}

void RunFolder::finish(Catalog& catalog) {
  confirm_lock();
  if (journal_) save(catalog);
}

void RunFolder::leave() {
  sync_journal();
  claim_.reset();
  lock_.reset();
}

void RunFolder::make_case_folders() const {
  make_folders(checkpoints_folder(claimed()));
  make_folders(waveforms_folder(claimed()));
}

void RunFolder::remove_spent_checkpoints(const Catalog& catalog) const {
  const std::set<std::string> checkpointed = checkpointed_cases(folder_);
  if (checkpointed.empty()) return;
  for (const auto& [id, result] : catalog.cases) {
    const std::string name = case_name(catalog, id);
    if (result.status != Status::Ok || !checkpointed.contains(name)) continue;
    // Otherwise they may be those of a second try.
    if (!result.is_faint && !lacks_bulk(result)) remove_checkpoints(name);
  }
}

void RunFolder::confirm_lock() const {
  lock_->confirm();
  confirm_claim(claimed());
  // A job that started at the same moment may have taken the still empty lock for the user's.
  if (lock_path(folder_) != lock_path_) throw LostFolder(folder_);
}

void RunFolder::sync_journal() {
  if (!std::exchange(bulk_is_synced_, true)) {
    bulk_->sync();
    confirm_claim(claimed());
    journal_->write(journal_entry(journal_id_, packed(std::vector<FinishedCase>())));
  }
  if (journal_ && !journal_is_synced_) journal_->sync();
  journal_is_synced_ = true;
}

void RunFolder::remove_checkpoints(const std::string& name) const {
  const CaseFiles files{claimed(), name};
  for (const FilePath& path : piece_checkpoints(files)) fs::remove(path);
  for (const FilePath& path : {partial_path(files.checkpoint()), files.previous_checkpoint(),
                               files.checkpoint(), files.provisional_waveform()}) {
    fs::remove(path);
  }
}

}  // namespace gyroflux
