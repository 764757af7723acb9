#include "gyroflux/storage/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>

#include "gyroflux/parallel/agreement.hpp"
#include "gyroflux/storage/field_files.hpp"
#include "gyroflux/storage/hdf5_stamp.hpp"
#include "gyroflux/storage/own_files.hpp"

namespace gyroflux {
namespace {

constexpr FileFormat checkpoint_format{"gyroflux checkpoint", 2};

/// The finaliser of SplitMix64 (Steele, Lea and Flood): a bijection, so any changed value shows.
std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/// A sum over values, each mixed with its place, so that ranks can add their parts in any order.
std::uint64_t checksum(std::span<const double> values, std::uint64_t first_place) {
  std::uint64_t sum = 0;
  for (const double value : values) {
    sum += scramble(std::bit_cast<std::uint64_t>(value) ^ scramble(++first_place));
  }
  return sum;
}

std::int64_t state_checksum(const std::string& state) {
  std::vector<double> words((state.size() + sizeof(double) - 1) / sizeof(double));
  std::ranges::copy(state, reinterpret_cast<char*>(words.data()));
  return static_cast<std::int64_t>(checksum(words, 0));
}

std::int64_t field_checksum(MPI_Comm comm, const BlockField& field) {
  const GridBlock& block = field.block;
  std::uint64_t sum = 0;
  for (int n = 0; n < static_cast<int>(field.psi.size()); ++n) {
    const std::uint64_t row = block.first_row + n / block.columns;
    const std::uint64_t column = block.first_column + n % block.columns;
    const std::array values = {field.psi[n].real(), field.psi[n].imag(), field.pi[n].real(),
                               field.pi[n].imag()};
    sum += checksum(values, (row << 32) + 4 * column);
  }
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, comm);
  return static_cast<std::int64_t>(sum);
}

template <class Word>
std::string state_bytes(const Hdf5File& file) {
  const std::vector<Word> words = file.read<Word>("state");
  return {reinterpret_cast<const char*>(words.data()), words.size() * sizeof(Word)};
}

/// Throws Hdf5Error if it is damaged.
StoredState read_state(const Hdf5File& file) {
  const int version = check_format(file, checkpoint_format);
  StoredState state{version,
                    version == 1 ? state_bytes<double>(file) : state_bytes<std::uint8_t>(file)};
  if (file.attribute<std::int64_t>("state_checksum") != state_checksum(state.bytes)) {
    throw Hdf5Error("the state does not match its checksum");
  }
  return state;
}

/// Runs a step of reading, and counts the ranks that met damage in it.
int ranks_with_damage(MPI_Comm comm, const std::function<void()>& read) {
  int damaged = 0;
  try {
    read();
  } catch (const Hdf5Error&) {
    damaged = 1;
  }
  MPI_Allreduce(MPI_IN_PLACE, &damaged, 1, MPI_INT, MPI_SUM, comm);
  return damaged;
}

struct Reading {
  std::optional<BlockField> field;
  const char* fault = "is damaged";
};

Reading read_one(MPI_Comm comm, const FilePath& path, const BlockChoice& choose_block) {
  int ranks = 1;
  MPI_Comm_size(comm, &ranks);
  std::optional<Hdf5File> file;
  StoredState state;
  std::int64_t stored_checksum = 0;
  const int damaged = ranks_with_damage(comm, [&] {
    state = read_state(file.emplace(Hdf5File::open(path)));
    stored_checksum = file->attribute<std::int64_t>("field_checksum");
  });
  if (damaged == ranks) return {};
  // All ranks read the same bytes, so the fault lies between some of them and the disk.
  if (damaged > 0) {
    throw std::runtime_error(fmt::format("{} of {} ranks cannot read {}, and the others can",
                                         damaged, ranks, path.string()));
  }
  const std::optional<GridBlock> block = choose_block(state);
  if (!block) return {std::nullopt, "belongs to another case or other settings"};
  BlockField field;
  if (ranks_with_damage(comm, [&] { field = read_field(*file, *block); }) > 0 ||
      field_checksum(comm, field) != stored_checksum) {
    return {};
  }
  return {std::move(field)};
}

}  // namespace

void write_checkpoint(MPI_Comm comm, const CaseFiles& files, const Parameters& parameters,
                      const std::string& state, const GridSpec& grid, const BlockField& field) {
  Hdf5File file = Hdf5File::create(files.checkpoint(), comm);
  stamp(file, checkpoint_format, parameters);
  // Attributes and shapes must be the same on all ranks.
  file.set_attribute("state_checksum", agreed(comm, state_checksum(state)));
  file.set_attribute("field_checksum", field_checksum(comm, field));
  file.write("state", std::vector<std::uint8_t>(state.begin(), state.end()),
             {agreed(comm, state.size())});
  if (grid.ny > 0) write_field(file, grid, field);
  file.commit(files.previous_checkpoint());
}

std::optional<BlockField> read_checkpoint(MPI_Comm comm, const CaseFiles& files,
                                          const BlockChoice& choose_block) {
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  for (const FilePath& path : {files.checkpoint(), files.previous_checkpoint()}) {
    if (!agreed(comm, rank == 0 && std::filesystem::exists(path))) continue;
    Reading reading = read_one(comm, path, choose_block);
    if (reading.field) return std::move(reading.field);
    // Left in place, it would be moved over the good one by the next checkpoint.
    if (rank == 0) set_aside(files.folder, path, reading.fault);
  }
  return std::nullopt;
}

std::optional<StoredState> peek_at_checkpoint(const CaseFiles& files, OnReadError on_error) {
  for (const FilePath& path : {files.checkpoint(), files.previous_checkpoint()}) {
    try {
      if (std::filesystem::exists(path)) return read_state(Hdf5File::open(path));
    } catch (const Hdf5Error&) {
      continue;
    } catch (const std::runtime_error&) {
      if (on_error == OnReadError::Throw) throw;
    }
  }
  return std::nullopt;
}

}  // namespace gyroflux
