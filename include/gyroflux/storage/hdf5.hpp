#pragma once

#include <mpi.h>

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/storage/durable_file.hpp"
#include "gyroflux/storage/hdf5_handle.hpp"

// Numbers are double, int, std::int64_t, std::uint8_t or Complex (a compound of r and i). Text is
// fixed-length UTF-8. Arrays are row-major. In a file opened on several ranks every call is
// collective and takes the same arguments everywhere, except for the blocks. check_hdf5 says what a
// failure throws.
namespace gyroflux {

using Shape = std::vector<std::size_t>;

/// A rectangle of a 2D dataset. A rank without data gives a count of zero.
struct Block {
  std::array<std::size_t, 2> start{};
  std::array<std::size_t, 2> count{};
};

/// Rows of a 1D dataset in another file, whose path is relative to this one's folder.
struct Stretch {
  std::string file;
  std::size_t first = 0;
  std::size_t rows = 0;
};

/// A value that fills this many rows.
struct Repeat {
  int value = 0;
  std::size_t rows = 0;
};

class Hdf5Group {
 public:
  Hdf5Group create_group(const std::string& name) const;
  Hdf5Group group(const std::string& name) const;
  bool has(const std::string& name) const;
  bool has_attribute(const std::string& name) const;

  template <class T>
  void set_attribute(const std::string& name, T value) const;
  template <class T>
  T attribute(const std::string& name) const;
  /// Text of any length.
  void set_text(const std::string& name, const std::string& text) const;
  std::string text(const std::string& name) const;

  Shape shape(const std::string& name) const;

  /// A whole dataset, 1D if no shape is given. Of several ranks, rank zero's values are written.
  template <class T>
  void write(const std::string& name, const std::vector<T>& values, Shape shape = {}) const;
  template <class T>
  std::vector<T> read(const std::string& name) const;
  void write_texts(const std::string& name, const std::vector<std::string>& texts) const;
  std::vector<std::string> read_texts(const std::string& name) const;

  /// Creates a 2D dataset, to which each rank gives its own block of packed values.
  template <class T>
  void write_block(const std::string& name, const Shape& shape, const Block& block,
                   const std::vector<T>& values) const;
  template <class T>
  std::vector<T> read_block(const std::string& name, const Block& block) const;

  // For 1D datasets that are too long for the memory, in a serial file.
  template <class T>
  std::vector<T> read_rows(const std::string& name, std::size_t first, std::size_t rows) const;
  /// Makes a dataset with no values yet. Returns where in the file its bytes are to be written.
  template <class T>
  std::size_t leave_room(const std::string& name, std::size_t rows) const;
  /// Makes a virtual dataset of these stretches of the dataset `source`, one after another. A
  /// reader that cannot open one of the files gets `absent` in its place.
  template <class T>
  void write_virtual(const std::string& name, const std::string& source,
                     const std::vector<Stretch>& stretches, T absent) const;
  void write_repeats(const std::string& name, const std::vector<Repeat>& repeats) const;

  /// While the handle lives, reads of the dataset share a cache.
  Hdf5Handle open_dataset(const std::string& name) const;

  const std::filesystem::path& path() const { return path_; }

 protected:
  Hdf5Group(Hdf5Handle handle, std::filesystem::path path, MPI_Comm ranks);
  bool is_collective() const { return ranks_ != MPI_COMM_NULL; }
  bool is_first_rank() const;
  /// Takes ownership of the result of an HDF5 call, or throws.
  Hdf5Handle own(std::int64_t result, const char* verb, const std::string& name) const;
  std::int64_t check(std::int64_t result, const char* verb, const std::string& name) const;

  Hdf5Handle handle_;
  std::filesystem::path path_;
  MPI_Comm ranks_;  ///< null for a serial file

 private:
  Hdf5Handle open_scalar_attribute(const std::string& name) const;
  void write_attribute(const std::string& name, std::int64_t type, const void* value) const;
  void reserve_room(const Hdf5Handle& dataset) const;
  void write_values(const std::string& name, std::int64_t type, const Shape& shape,
                    const Block* block, const void* values) const;
  void read_values(const std::string& name, std::int64_t type, const Block* block,
                   void* values) const;
};

/// With no communicator, or one of a single rank, a file is serial and needs no MPI.
class Hdf5File : public Hdf5Group {
 public:
  /// The file has a temporary name until commit(), so a reader never meets half of one.
  static Hdf5File create(const std::filesystem::path& path, MPI_Comm ranks = MPI_COMM_NULL);
  /// For reading, by each rank on its own, since only one of them may meet damage.
  static Hdf5File open(const std::filesystem::path& path);

  ~Hdf5File();
  Hdf5File(Hdf5File&& other) noexcept;

  /// Closes the file and its groups, syncs it and gives it its name. If `previous` is given, the
  /// file that it replaces is kept under that name.
  void commit(const std::filesystem::path& previous = {});

 private:
  Hdf5File(Hdf5Handle handle, std::filesystem::path path, MPI_Comm ranks, bool unfinished);

  bool unfinished_;
  std::unique_ptr<FileDescriptor> folder_;  ///< open while MPI knows the folder by its descriptor
};

}  // namespace gyroflux
