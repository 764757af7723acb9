#include "gyroflux/storage/hdf5_stamp.hpp"

#include <fmt/format.h>

#include "gyroflux/input/parameters.hpp"
#include "gyroflux/storage/provenance.hpp"

namespace gyroflux {

void stamp(const Hdf5File& file, FileFormat format, const Parameters& parameters) {
  stamp(file, format, parameters.input_text, resolved_parameters(parameters));
}

void stamp(const Hdf5File& file, FileFormat format, const std::string& input_text,
           const std::string& resolved_parameters) {
  file.set_text("format", format.name);
  file.set_attribute("format_version", format.version);
  file.set_text("input", input_text);
  file.set_text("parameters", resolved_parameters);
  const Hdf5Group build = file.create_group("provenance");
  for (const auto& [name, value] : provenance()) build.set_text(name, value);
}

int check_format(const Hdf5File& file, FileFormat newest) {
  if (!file.has_attribute("format") || file.text("format") != newest.name) {
    throw Hdf5Error(fmt::format("{} is not a {} file", file.path().string(), newest.name));
  }
  const int found = file.attribute<int>("format_version");
  if (found > newest.version) {
    throw NewerFormatError(
        fmt::format("{} has format version {}, and gyroflux {} reads up to version {}; use a newer "
                    "release",
                    file.path().string(), found, version(), newest.version));
  }
  return found;
}

}  // namespace gyroflux
