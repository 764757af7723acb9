#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <functional>
#include <numeric>

#include "gyroflux/storage/durable_file.hpp"
#include "gyroflux/storage/hdf5.hpp"
#include "hdf5_types.hpp"

namespace gyroflux {

using namespace hdf5;

namespace {

std::size_t element_count(const Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
}

Hdf5Handle space_of(const Shape& shape) {
  const std::vector<hsize_t> extents(shape.begin(), shape.end());
  return local(H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr));
}

/// Selects the block, or everything, in `file_space`, and returns the matching space in memory.
Hdf5Handle select(const Hdf5Handle& file_space, const Block* block) {
  if (block == nullptr) return local(H5Scopy(file_space.get()));
  const std::size_t points = block->count[0] * block->count[1];
  Hdf5Handle memory = space_of({std::max<std::size_t>(points, 1)});
  if (points == 0) {
    check_hdf5(H5Sselect_none(file_space.get()), set_up);
    check_hdf5(H5Sselect_none(memory.get()), set_up);
    return memory;
  }
  if (H5Sget_simple_extent_ndims(file_space.get()) != 2) throw Hdf5Error("a dataset is not 2D");
  const std::array<hsize_t, 2> start = {block->start[0], block->start[1]};
  const std::array<hsize_t, 2> count = {block->count[0], block->count[1]};
  check_hdf5(H5Sselect_hyperslab(file_space.get(), H5S_SELECT_SET, start.data(), nullptr,
                                 count.data(), nullptr),
             set_up);
  return memory;
}

Hdf5Handle transfer_list(bool collective) {
  Hdf5Handle list = local(H5Pcreate(H5P_DATASET_XFER));
  if (collective) check_hdf5(H5Pset_dxpl_mpio(list.get(), H5FD_MPIO_COLLECTIVE), set_up);
  return list;
}

/// Serial datasets carry checksums. Text, which is mostly padding, is compressed too.
Hdf5Handle creation_list(const Shape& shape, hid_t type, bool collective) {
  if (collective || element_count(shape) == 0) return local(H5Pcreate(H5P_DATASET_CREATE));
  constexpr std::size_t chunk_bytes = 1 << 19;
  const std::size_t row_bytes = H5Tget_size(type) * element_count(shape) / shape[0];
  const std::size_t chunks = (row_bytes * shape[0] + chunk_bytes - 1) / chunk_bytes;
  std::vector<hsize_t> chunk(shape.begin(), shape.end());
  chunk[0] = (shape[0] + chunks - 1) / chunks;
  return chunked(chunk, H5Tget_class(type) == H5T_STRING);
}

}  // namespace

Hdf5Handle Hdf5Group::open_dataset(const std::string& name) const {
  return own(H5Dopen2(handle_.get(), name.c_str(), H5P_DEFAULT), "open", name);
}

Shape Hdf5Group::shape(const std::string& name) const {
  const Hdf5Handle space = local(H5Dget_space(open_dataset(name).get()));
  std::vector<hsize_t> extents(check(H5Sget_simple_extent_ndims(space.get()), "read", name));
  check(H5Sget_simple_extent_dims(space.get(), extents.data(), nullptr), "read", name);
  return {extents.begin(), extents.end()};
}

// MPI-IO does not say why a write failed, so a full disk is better met before it.
void Hdf5Group::reserve_room(const Hdf5Handle& dataset) const {
  constexpr std::size_t later_metadata = 1 << 14;
  const haddr_t start = H5Dget_offset(dataset.get());
  if (is_first_rank() && start != HADDR_UNDEF) {
    FileDescriptor(partial_path(path_), O_WRONLY)
        .reserve(start + H5Dget_storage_size(dataset.get()) + later_metadata);
  }
  MPI_Barrier(ranks_);
}

void Hdf5Group::write_values(const std::string& name, std::int64_t type, const Shape& shape,
                             const Block* block, const void* values) const {
  const Hdf5Handle space = space_of(shape);
  const Hdf5Handle creation = creation_list(shape, type, is_collective());
  Hdf5Handle dataset = own(create_dataset(handle_, name, type, space, creation), "create", name);
  if (is_collective()) reserve_room(dataset);
  if (element_count(shape) > 0) {
    const Block nothing;
    const Hdf5Handle memory = select(space, block != nullptr || is_first_rank() ? block : &nothing);
    check(H5Dwrite(dataset.get(), type, memory.get(), space.get(),
                   transfer_list(is_collective()).get(), values),
          "write", name);
  }
  check(H5Dclose(dataset.release()), "write", name);
}

void Hdf5Group::read_values(const std::string& name, std::int64_t type, const Block* block,
                            void* values) const {
  const Hdf5Handle dataset = open_dataset(name);
  const Hdf5Handle space = local(H5Dget_space(dataset.get()));
  if (block == nullptr && H5Sget_simple_extent_npoints(space.get()) == 0) return;
  const Hdf5Handle memory = select(space, block);
  check(H5Dread(dataset.get(), type, memory.get(), space.get(),
                transfer_list(is_collective()).get(), values),
        "read", name);
}

template <class T>
void Hdf5Group::write(const std::string& name, const std::vector<T>& values, Shape shape) const {
  if (shape.empty()) shape = {values.size()};
  if (is_first_rank() && element_count(shape) != values.size()) {
    throw std::invalid_argument(fmt::format("the values of '{}' do not fill its shape", name));
  }
  write_values(name, type_of<T>().get(), shape, nullptr, values.data());
}

template <class T>
std::vector<T> Hdf5Group::read(const std::string& name) const {
  std::vector<T> values(element_count(shape(name)));
  read_values(name, type_of<T>().get(), nullptr, values.data());
  return values;
}

void Hdf5Group::write_texts(const std::string& name, const std::vector<std::string>& texts) const {
  std::size_t width = 1;
  for (const std::string& text : texts) width = std::max(width, text.size());
  std::string packed(width * texts.size(), '\0');
  for (std::size_t i = 0; i < texts.size(); ++i) texts[i].copy(&packed[i * width], width);
  write_values(name, text_type(width).get(), {texts.size()}, nullptr, packed.data());
}

std::vector<std::string> Hdf5Group::read_texts(const std::string& name) const {
  const std::size_t width = H5Tget_size(local(H5Dget_type(open_dataset(name).get())).get());
  std::vector<std::string> texts(element_count(shape(name)));
  std::string packed(width * texts.size(), '\0');
  read_values(name, text_type(width).get(), nullptr, packed.data());
  for (std::size_t i = 0; i < texts.size(); ++i) {
    texts[i].assign(&packed[i * width], strnlen(&packed[i * width], width));
  }
  return texts;
}

template <class T>
void Hdf5Group::write_block(const std::string& name, const Shape& shape, const Block& block,
                            const std::vector<T>& values) const {
  if (block.count[0] * block.count[1] != values.size()) {
    throw std::invalid_argument(fmt::format("the values of '{}' do not fill their block", name));
  }
  write_values(name, type_of<T>().get(), shape, &block, values.data());
}

template <class T>
std::vector<T> Hdf5Group::read_block(const std::string& name, const Block& block) const {
  std::vector<T> values(block.count[0] * block.count[1]);
  read_values(name, type_of<T>().get(), &block, values.data());
  return values;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define GYROFLUX_INSTANTIATE(T)                                                           \
  template void Hdf5Group::write(const std::string&, const std::vector<T>&, Shape) const; \
  template std::vector<T> Hdf5Group::read(const std::string&) const;                      \
  template void Hdf5Group::write_block(const std::string&, const Shape&, const Block&,    \
                                       const std::vector<T>&) const;                      \
  template std::vector<T> Hdf5Group::read_block(const std::string&, const Block&) const;
// NOLINTEND(bugprone-macro-parentheses)
GYROFLUX_INSTANTIATE(double)
GYROFLUX_INSTANTIATE(int)
GYROFLUX_INSTANTIATE(std::int64_t)
GYROFLUX_INSTANTIATE(std::uint8_t)
GYROFLUX_INSTANTIATE(Complex)

}  // namespace gyroflux
