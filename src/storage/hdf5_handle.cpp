#include "gyroflux/storage/hdf5_handle.hpp"

#include <hdf5.h>

#include <charconv>
#include <exception>
#include <string_view>
#include <system_error>
#include <type_traits>

namespace gyroflux {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

struct Failure {
  std::string cause = "unknown HDF5 error";
  int system_code = 0;
};

herr_t note_failure(unsigned depth, const H5E_error2_t* error, void* data) {
  if (error->desc == nullptr) return 0;
  Failure& failure = *static_cast<Failure*>(data);
  if (depth == 0) failure.cause = error->desc;
  // It stands after the file's name, which may hold any text.
  constexpr std::string_view marker = "errno = ";
  const std::string_view text = error->desc;
  if (const auto found = text.rfind(marker); found != text.npos && failure.system_code == 0) {
    std::from_chars(text.data() + found + marker.size(), text.data() + text.size(),
                    failure.system_code);
  }
  return 0;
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
  if (result >= 0) return result;
  Failure failure;
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_failure, &failure);
  if (failure.system_code != 0) {
    throw std::system_error(failure.system_code, std::generic_category(), "cannot " + action);
  }
  if (failure.cause == "file write failed") failure.cause += "; the disk or the quota may be full";
  throw Hdf5Error("cannot " + action + ": " + failure.cause);
}

}  // namespace gyroflux
