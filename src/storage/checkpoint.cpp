#include "gyroflux/storage/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <span>

#include "gyroflux/parallel/agreement.hpp"
#include "gyroflux/storage/durable_file.hpp"
#include "gyroflux/storage/field_files.hpp"
#include "gyroflux/storage/hdf5_stamp.hpp"

namespace gyroflux {
namespace {

constexpr FileFormat checkpoint_format{"gyroflux checkpoint", 1};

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

std::int64_t state_checksum(const std::vector<double>& state) {
  return static_cast<std::int64_t>(checksum(state, 0));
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

/// Runs a step of reading, which may fail on some ranks alone. True if it worked on all.
bool on_all_ranks(MPI_Comm comm, const std::function<bool()>& read) {
  int worked = 0;
  try {
    worked = read() ? 1 : 0;
  } catch (const Hdf5Error&) {
    worked = 0;
  }
  MPI_Allreduce(MPI_IN_PLACE, &worked, 1, MPI_INT, MPI_MIN, comm);
  return worked == 1;
}

}  // namespace

std::filesystem::path previous_checkpoint(std::filesystem::path path) {
  return path += ".previous";
}

void write_checkpoint(MPI_Comm comm, const std::filesystem::path& path,
                      const Parameters& parameters, const std::vector<double>& state,
                      const GridSpec& grid, const BlockField& field) {
  Hdf5File file = Hdf5File::create(path, comm);
  stamp(file, checkpoint_format, parameters);
  // An attribute must be the same on all ranks.
  file.set_attribute("state_checksum", agreed(comm, state_checksum(state)));
  file.set_attribute("field_checksum", field_checksum(comm, field));
  file.write("state", state);
  write_field(file, grid, field);
  file.commit(previous_checkpoint(path));
}

std::optional<BlockField> read_checkpoint(MPI_Comm comm, const std::filesystem::path& path,
                                          const BlockChoice& choose_block) {
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  for (const std::filesystem::path& candidate : {path, previous_checkpoint(path)}) {
    if (!agreed(comm, rank == 0 && std::filesystem::exists(candidate))) continue;
    // A file that some rank cannot reach is not damaged: this throws, and the file is kept.
    const FileDescriptor reachable(candidate, O_RDONLY);
    std::optional<Hdf5File> file;
    std::vector<double> state;
    std::int64_t stored_checksum = 0;
    const auto read_state = [&] {
      check_format(file.emplace(Hdf5File::open(candidate)), checkpoint_format);
      state = file->read<double>("state");
      stored_checksum = file->attribute<std::int64_t>("field_checksum");
      return file->attribute<std::int64_t>("state_checksum") == state_checksum(state);
    };
    if (on_all_ranks(comm, read_state)) {
      const std::optional<GridBlock> block = choose_block(state);
      if (!block) continue;
      BlockField field;
      const auto read_block = [&] {
        field = read_field(*file, *block);
        return true;
      };
      if (on_all_ranks(comm, read_block) && field_checksum(comm, field) == stored_checksum) {
        return field;
      }
    }
    if (rank == 0) {
      fmt::print(stderr, "gyroflux: the checkpoint {} is damaged and is passed over\n",
                 candidate.string());
      // Otherwise the next checkpoint would move it over the good one before it.
      std::filesystem::remove(candidate);
    }
  }
  return std::nullopt;
}

}  // namespace gyroflux
