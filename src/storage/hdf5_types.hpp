#pragma once

#include <hdf5.h>

#include <string>
#include <type_traits>
#include <vector>

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/storage/hdf5_handle.hpp"

// The HDF5 types of our values, for attributes and datasets alike.
namespace gyroflux::hdf5 {

inline constexpr const char* set_up = "set up HDF5";

/// Owns an identifier that belongs to no file.
inline Hdf5Handle local(hid_t id) { return Hdf5Handle(check_hdf5(id, set_up)); }

template <class T>
Hdf5Handle type_of() {
  if constexpr (std::is_same_v<T, Complex>) {
    Hdf5Handle type = local(H5Tcreate(H5T_COMPOUND, sizeof(Complex)));
    check_hdf5(H5Tinsert(type.get(), "r", 0, H5T_NATIVE_DOUBLE), set_up);
    check_hdf5(H5Tinsert(type.get(), "i", sizeof(double), H5T_NATIVE_DOUBLE), set_up);
    return type;
  } else if constexpr (std::is_same_v<T, double>) {
    return local(H5Tcopy(H5T_NATIVE_DOUBLE));
  } else if constexpr (std::is_same_v<T, std::uint8_t>) {
    return local(H5Tcopy(H5T_NATIVE_UINT8));
  } else {
    return local(H5Tcopy(std::is_same_v<T, int> ? H5T_NATIVE_INT : H5T_NATIVE_INT64));
  }
}

inline Hdf5Handle text_type(std::size_t width) {
  Hdf5Handle type = local(H5Tcopy(H5T_C_S1));
  check_hdf5(H5Tset_size(type.get(), width), set_up);
  check_hdf5(H5Tset_strpad(type.get(), H5T_STR_NULLPAD), set_up);
  check_hdf5(H5Tset_cset(type.get(), H5T_CSET_UTF8), set_up);
  return type;
}

/// A creation list for chunks of this shape, each with a checksum.
inline Hdf5Handle chunked(const std::vector<hsize_t>& chunk, bool is_compressed) {
  Hdf5Handle list = local(H5Pcreate(H5P_DATASET_CREATE));
  check_hdf5(H5Pset_chunk(list.get(), static_cast<int>(chunk.size()), chunk.data()), set_up);
  if (is_compressed && H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) {
    check_hdf5(H5Pset_deflate(list.get(), 1), set_up);
  }
  check_hdf5(H5Pset_fletcher32(list.get()), set_up);
  return list;
}

/// Without a chunk cache a full disk shows in the write, and not in a close that nobody checks.
inline hid_t create_dataset(const Hdf5Handle& group, const std::string& name, hid_t type,
                            const Hdf5Handle& space, const Hdf5Handle& creation) {
  const Hdf5Handle access = local(H5Pcreate(H5P_DATASET_ACCESS));
  check_hdf5(H5Pset_chunk_cache(access.get(), 0, 0, H5D_CHUNK_CACHE_W0_DEFAULT), set_up);
  const hid_t id = H5Dcreate2(group.get(), name.c_str(), type, space.get(), H5P_DEFAULT,
                              creation.get(), access.get());
  // Closing the list would wipe the record of a failure.
  return id < 0 ? check_hdf5(id, "create the dataset '" + name + "'") : id;
}

}  // namespace gyroflux::hdf5
