#include "gyroflux/storage/hdf5_handle.hpp"

#include <hdf5.h>

#include <exception>
#include <string_view>
#include <type_traits>

namespace gyroflux {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

herr_t keep_innermost(unsigned depth, const H5E_error2_t* error, void* cause) {
  if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(cause) = error->desc;
  return 0;
}

std::string last_cause() {
  std::string cause = "unknown HDF5 error";
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
  // The system's words, such as "No space left on device", stand among offsets and addresses.
  constexpr std::string_view marker = "error message = '";
  const std::size_t found = cause.find(marker);
  if (cause == "file write failed") return cause + "; the disk or the quota may be full";
  if (found == std::string::npos) return cause;
  const std::size_t start = found + marker.size();
  return cause.substr(start, cause.find('\'', start) - start);
}

}  // namespace

Hdf5Handle::~Hdf5Handle() {
  if (id_ < 0 || (collective_ && std::uncaught_exceptions() > 0)) return;
  if (H5Iis_valid(id_) > 0) H5Idec_ref(id_);  // closing a file has closed all that was in it
}

void start_hdf5() {
  // At exit HDF5 would close a file whose close has already failed once, and crash.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

std::int64_t check_hdf5(std::int64_t result, const std::string& action) {
  if (result < 0) throw Hdf5Error("cannot " + action + ": " + last_cause());
  return result;
}

}  // namespace gyroflux
