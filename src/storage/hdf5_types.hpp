#pragma once

#include <hdf5.h>

#include <string>
#include <type_traits>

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

}  // namespace gyroflux::hdf5
