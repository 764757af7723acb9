#include "row_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iostream>
#include <random>
#include <utility>

#include "gyroflux/input/input_context.hpp"
#include "gyroflux/input/input_node.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/parallel/world.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/storage/durable_file.hpp"
#include "gyroflux/storage/own_files.hpp"

namespace gyroflux {
namespace {

namespace fs = std::filesystem;

constexpr const char* option_name = "--output";

[[noreturn]] void refuse_file(const Arguments& arguments, const std::string& rule) {
  refuse(text_node(arguments.value(option_name).value_or(""), "-o"), rule);
}

/// A terminal, a pipe or a device is written to, not replaced.
bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return path.parent_path() == "/dev/fd" || path == "/dev/stderr" || fs::is_other(path, ignored);
}

fs::path resolved(fs::path path) {
  std::error_code ignored;
  // A link is followed even to a file that is not there yet.
  for (int links = 0; links < 40 && fs::is_symlink(path, ignored); ++links) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  const fs::path whole = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  return whole.empty() ? path : whole;
}

/// Nothing for standard output.
std::optional<fs::path> target_of(const Arguments& arguments) {
  const auto given = arguments.value(option_name);
  if (!given || *given == "-" || *given == "/dev/stdout") return std::nullopt;
  if (given->empty()) refuse_file(arguments, "must name a file");
  const fs::path path = with_home_expanded(*given);
  return is_stream(path) ? path : resolved(path);
}

/// Whether it is, or would be, part of what a run stores.
bool belongs_to_a_run(const fs::path& path, const fs::path& run_folder) {
  std::error_code ignored;
  const fs::path folder = path.parent_path();
  if (folder != run_folder && !fs::exists(catalog_path(folder), ignored)) {
    std::string signature(4, ' ');
    std::ifstream(path, std::ios::binary).read(signature.data(), 4);
    return signature == "\x89HDF";
  }
  return path.extension() == ".h5" || path == journal_path(folder) || path == lock_path(folder);
}

fs::path scratch_beside(const fs::path& target) {
  return target.parent_path() / fmt::format(".rows-{:08x}.partial", std::random_device()());
}

/// While it lives, std::cout goes to a file beside the target, which is made at the first row.
class RowFile final : private std::streambuf {
 public:
  explicit RowFile(fs::path target)
      : target_(std::move(target)),
        written_(is_stream(target_) ? target_ : scratch_beside(target_)),
        terminal_(std::cout.rdbuf(this)) {}
  RowFile(const RowFile&) = delete;
  RowFile& operator=(const RowFile&) = delete;

  ~RowFile() override {
    std::cout.rdbuf(terminal_);
    if (written_ != target_) ::unlink(written_.c_str());
  }

  void finish() {
    if (sink_ == nullptr) return;
    if (sink_ == terminal_) {
      std::cout.flush();
      throw std::runtime_error(fmt::format(
          "{} can no longer be written, so the rows went to standard output", target_.string()));
    }
    if (!std::cout.flush() || file_.close() == nullptr) {
      throw std::runtime_error(fmt::format("the rows could not be written to {}: {}",
                                           target_.string(), std::strerror(errno)));
    }
    if (written_ == target_) return;
    FileDescriptor(written_, O_WRONLY).sync();
    std::error_code ignored;
    if (const auto old = fs::status(target_, ignored); fs::exists(old)) {
      fs::permissions(written_, old.permissions(), ignored);
    }
    // If the renaming fails, its message names the file that keeps the rows.
    fs::rename(std::exchange(written_, target_), target_);
  }

 private:
  std::streambuf& sink() {
    if (sink_ == nullptr) {
      std::error_code ignored;
      fs::create_directories(written_.parent_path(), ignored);  // a run's folder, after --check
      const bool is_open = file_.open(written_, std::ios::app | std::ios::binary) != nullptr;
      sink_ = is_open ? &file_ : terminal_;
    }
    return *sink_;
  }

  std::streamsize xsputn(const char* text, std::streamsize count) override {
    return sink().sputn(text, count);
  }
  int_type overflow(int_type character) override {
    return character == traits_type::eof() ? 0 : sink().sputc(traits_type::to_char_type(character));
  }
  int sync() override { return sink_ == nullptr ? 0 : sink_->pubsync(); }

  fs::path target_;
  fs::path written_;
  std::streambuf* terminal_;
  std::filebuf file_;
  std::streambuf* sink_ = nullptr;
};

/// With a file to go to, --quiet has nothing to hold back.
Arguments with_rows_wanted(Arguments arguments) {
  if (arguments.has(option_name)) arguments.given.erase("--quiet");
  return arguments;
}

void open_row_file(const Arguments& arguments, std::optional<RowFile>& file) {
  const auto target = target_of(arguments);
  if (!target) return;
  if (!arguments.has("FILE")) check_row_file(arguments, {});
  file.emplace(*target);
}

}  // namespace

std::optional<Format> format_of_row_file(const Arguments& arguments) {
  const auto given = arguments.value(option_name);
  if (!given) return std::nullopt;
  const std::string ending = lower_case(fs::path(*given).extension().string());
  if (ending == ".csv") return Format::Csv;
  if (ending == ".json") return Format::Json;
  if (ending == ".tsv") return Format::Tsv;
  for (const char* plain : {"", ".txt", ".dat", ".out", ".table", ".asc"}) {
    if (ending == plain) return Format::Table;
  }
  refuse_file(arguments,
              "its ending names no format; use .csv, .tsv, .json, .txt or .dat, or give --format");
}

void protect_input(const Arguments& arguments, const fs::path& input) {
  const auto target = target_of(arguments);
  std::error_code ignored;
  if (target && !is_stream(*target) &&
      fs::equivalent(*target, input == "-" ? "/dev/stdin" : input, ignored)) {
    refuse_file(arguments, "this command reads that file; give the rows another name");
  }
}

void check_row_file(const Arguments& arguments, const fs::path& run_folder) {
  const auto target = target_of(arguments);
  if (!target) return;
  const auto cannot_write = [&](const fs::path& path) {
    refuse_file(arguments,
                fmt::format("{} cannot be written: {}", path.string(), std::strerror(errno)));
  };
  std::error_code ignored;
  const fs::path own = run_folder.empty() ? "" : (resolved(run_folder) / "").parent_path();
  const bool holds_own = (own.string() + '/').starts_with(target->string() + '/');
  if (fs::is_directory(*target, ignored) || !target->has_filename() || holds_own) {
    refuse_file(arguments, "that is a folder; name a file, such as rows.csv");
  }
  if (::access(target->c_str(), W_OK) != 0 && errno != ENOENT) cannot_write(*target);
  if (is_stream(*target)) return;
  if (belongs_to_a_run(*target, own)) {
    refuse_file(arguments, "a run keeps its work in such a file; give the rows another name");
  }
  const fs::path folder = target->parent_path();
  if (!fs::is_directory(folder, ignored)) {
    if ((own.string() + '/').starts_with(folder.string() + '/')) return;  // the run makes it
    refuse_file(arguments, "there is no folder " + folder.string() + "; make it first");
  }
  const fs::path trial = scratch_beside(*target);
  if (!std::ofstream(trial)) cannot_write(folder);
  fs::remove(trial, ignored);
}

Command with_row_file(Command command) {
  if (std::ranges::count(command.options, "--format", &Option::name) == 0) return command;
  command.options.push_back({.name = option_name,
                             .value_name = "FILE",
                             .help = "Write the rows there, in the format of its ending",
                             .short_name = "-o"});
  if (command.serial) {
    command.serial = [run = command.serial](const Arguments& arguments) {
      std::optional<RowFile> file;
      open_row_file(arguments, file);
      const ExitCode code = run(with_rows_wanted(arguments));
      if (file) file->finish();
      return code;
    };
  } else {
    command.parallel = [run = command.parallel](const Arguments& arguments, World& world) {
      std::optional<RowFile> file;
      if (arguments.has(option_name)) world.on_root([&] { open_row_file(arguments, file); });
      const ExitCode code = run(with_rows_wanted(arguments), world);
      if (file) file->finish();
      return code;
    };
  }
  return command;
}

}  // namespace gyroflux
