#pragma once

#include <string>

#include "gyroflux/request/parameters.hpp"
#include "gyroflux/storage/hdf5.hpp"

namespace gyroflux {

/// What kind of file this is, such as {"gyroflux catalog", 1}.
struct FileFormat {
  const char* name;
  int version;
};

/// Writes the root attributes `format`, `format_version`, `input` and `parameters`, and the group
/// `provenance`, whose attributes identify the build.
void stamp(const Hdf5File& file, FileFormat format, const Parameters& parameters);

/// The same, from the two texts.
void stamp(const Hdf5File& file, FileFormat format, const std::string& input_text,
           const std::string& resolved_parameters);

/// A file from a later release. Unlike a damaged one, it must not be replaced.
class NewerFormatError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Returns the file's version. Throws Hdf5Error if it is another kind of file, and
/// NewerFormatError if its version is above `newest.version`.
int check_format(const Hdf5File& file, FileFormat newest);

}  // namespace gyroflux
