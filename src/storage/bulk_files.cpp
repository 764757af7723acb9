#include "gyroflux/storage/bulk_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <random>
#include <system_error>
#include <utility>

#include "gyroflux/request/input_error.hpp"
#include "gyroflux/storage/bulk_table.hpp"

namespace gyroflux {
namespace {

constexpr std::size_t most_pending_bytes = 1 << 20;

/// A file with its datasets open, so that the chunks last read are not read again.
class OpenFile {
 public:
  explicit OpenFile(Hdf5File file) : file_(std::move(file)) {}

  const FilePath& path() const { return file_.path(); }

  void read(CaseResult& result) {
    const BulkPlace& place = result.bulk;
    BulkTable table = BulkTable::suited_to(result);
    const Hdf5Group group = file_.group(table.name());
    if (auto [datasets, is_new] = datasets_.try_emplace(table.name()); is_new) {
      std::vector<Hdf5Handle>& handles = datasets->second;
      table.for_each_column([&](const std::string& name, const auto&) {
        if (group.has(name)) handles.push_back(group.open_dataset(name));
      });
    }
    table.read(group, place.first, place.rows);
    if (place.checksum >= 0 && place.checksum != table.checksum())
      throw Hdf5Error(fmt::format("rows of {} are damaged", path().string()));
    table.fill(result);
  }

 private:
  Hdf5File file_;
  std::map<std::string, std::vector<Hdf5Handle>> datasets_;
};

class FileSource : public BulkSource {
 public:
  explicit FileSource(FilePath folder) : folder_(std::move(folder)) {}
  explicit FileSource(Hdf5File catalog) : last_(std::move(catalog)) {}

  void read(CaseResult& result) const override try {
    const FilePath path = path_of(result.bulk);
    if (!folder_.empty() && !(last_ && last_->path() == path)) {
      last_.reset();
      Hdf5File file = Hdf5File::open(path);
      check_format(file, bulk_format);
      last_.emplace(std::move(file));
    }
    last_->read(result);
  } catch (const std::runtime_error& error) {
    const auto* failure = dynamic_cast<const std::system_error*>(&error);
    if (failure != nullptr && !is_absence(failure->code())) throw;
    throw InputError(
        fmt::format("the modes or samples of a case are lost: {}; without that file, `run --retry` "
                    "computes them again",
                    error.what()));
  }

  bool has_file(const BulkPlace& place) const override {
    return folder_.empty() || std::filesystem::exists(path_of(place));
  }

  bool belongs_to(const FilePath& folder) const override {
    std::error_code ignored;
    return !folder_.empty() && (folder == folder_ || equivalent(folder, folder_, ignored));
  }

 private:
  FilePath path_of(const BulkPlace& place) const {
    return bulk_folder(folder_) / FilePath(place.file).filename();
  }

  FilePath folder_;  ///< empty for a catalog
  mutable std::optional<OpenFile> last_;
};

}  // namespace

std::size_t most_held_bytes() {
  static const std::size_t bytes = [] {
    const char* text = std::getenv("GYROFLUX_HELD_MB");
    char* end = nullptr;
    const double megabytes = text == nullptr || *text == '\0' ? 8 : std::strtod(text, &end);
    if ((end != nullptr && *end != '\0') || !(megabytes >= 0 && megabytes <= 1e6))
      throw InputError(fmt::format("GYROFLUX_HELD_MB is '{}'; it must be from 0 to 1e6", text));
    return static_cast<std::size_t>(1e6 * megabytes);
  }();
  return bytes;
}

std::shared_ptr<const BulkSource> bulk_in_folder(const FilePath& folder) {
  return std::make_shared<FileSource>(folder.empty() ? "." : folder);
}

std::shared_ptr<const BulkSource> bulk_in_catalog(Hdf5File catalog) {
  return std::make_shared<FileSource>(std::move(catalog));
}

class BulkWriter::File {
 public:
  File(const FilePath& folder, BulkTable table, std::size_t capacity)
      : pending_(std::move(table)), capacity_(capacity) {
    std::random_device entropy;
    path_ = folder / fmt::format("{}-{:08x}{:08x}.h5", pending_.name(), entropy(), entropy());
    make_folders(folder);
    sync_parent_folder(folder);
    Hdf5File file = Hdf5File::create(path_);
    stamp(file, bulk_format, "", "");
    {
      const Hdf5Group group = file.create_group(pending_.name());
      pending_.for_each_column([&]<class T>(const std::string& name, const std::vector<T>&) {
        offsets_[name] = group.leave_room<T>(name, capacity);
      });
    }
    file.commit();
    descriptor_.emplace(path_, O_WRONLY);
  }

  bool has_room_for(std::size_t rows) const {
    return written_ + pending_.rows() + rows <= capacity_;
  }

  BulkPlace add(int m, const CaseResult& result) {
    const std::size_t before = pending_.rows();
    pending_.add(m, result);
    BulkPlace place{path_.filename(), static_cast<std::int64_t>(written_ + before),
                    static_cast<std::int64_t>(pending_.rows() - before), pending_.checksum(before)};
    if (pending_.rows() * pending_.row_bytes() > most_pending_bytes) flush();
    return place;
  }

  void flush() {
    if (pending_.rows() == 0) return;
    confirm_claim(path_);
    pending_.for_each_column([&](const std::string& name, const auto& values) {
      descriptor_->write_at(offsets_.at(name) + written_ * sizeof(values[0]), bytes_of(values));
    });
    written_ += pending_.rows();
    pending_.clear();
  }

  void sync() {
    flush();
    if (std::exchange(synced_, written_) < written_) descriptor_->sync();
  }

 private:
  BulkTable pending_;
  std::size_t capacity_;  ///< these three count rows
  std::size_t written_ = 0;
  std::size_t synced_ = 0;
  FilePath path_;
  std::map<std::string, std::size_t> offsets_;
  std::optional<FileDescriptor> descriptor_;
};

BulkWriter::BulkWriter(const FilePath& folder, FilePath claimed)
    : claimed_(std::move(claimed)), source_(bulk_in_folder(folder)) {}

BulkWriter::~BulkWriter() = default;

void BulkWriter::take(int m, CaseResult& result) {
  const std::size_t rows = bulk_rows(result);
  std::unique_ptr<File>& file = files_[{!result.waves.empty(), has_mode_slopes(result)}];
  if (!file || !file->has_room_for(rows)) {
    if (file) file->sync();
    const BulkTable table = BulkTable::suited_to(result);
    // A reader of a virtual dataset opens all its files at once, so they grow, to be few.
    const std::size_t bytes = std::max(4 * most_held_bytes(), taken_bytes_ / 2);
    file = std::make_unique<File>(bulk_folder(claimed_), table,
                                  std::max(rows, bytes / table.row_bytes()));
  }
  taken_bytes_ += bulk_bytes(result);
  BulkPlace place = file->add(m, result);
  place.source = source_;
  release_bulk(result, std::move(place));
}

void BulkWriter::flush() {
  for (const auto& [kind, file] : files_) {
    if (file) file->flush();
  }
}

void BulkWriter::sync() {
  for (const auto& [kind, file] : files_) {
    if (file) file->sync();
  }
}

}  // namespace gyroflux
