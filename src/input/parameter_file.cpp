#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "gyroflux/input/input_error.hpp"
#include "gyroflux/input/input_limits.hpp"
#include "gyroflux/input/input_node.hpp"
#include "gyroflux/input/parameters.hpp"
#include "gyroflux/input/text_encoding.hpp"

namespace gyroflux {

std::string read_parameter_file(const std::filesystem::path& path) {
  errno = 0;
  std::ifstream file(path, std::ios::binary);
  std::string content;
  // In pieces, because a pipe has no size to ask for.
  std::array<char, 1 << 16> piece{};
  while (file) {
    file.read(piece.data(), piece.size());
    content.append(piece.data(), static_cast<std::size_t>(file.gcount()));
    if (content.size() > max_file_bytes) {
      throw InputError(fmt::format("{}: a parameter file may hold at most {} MiB", path.string(),
                                   max_file_bytes >> 20));
    }
  }
  if (!file.eof()) {
    throw InputError(fmt::format("{}: the parameter file cannot be read: {}", path.string(),
                                 std::strerror(errno)));
  }
  return content;
}

Parameters parse_parameters(const std::string& content, const std::string& file_name,
                            const std::vector<std::string>& overrides) {
  std::string text = decode_text(content, file_name);
  InputNode root = yaml_node(text, YamlSource::File, file_name);
  for (const std::string& assignment : overrides) apply_override(root, assignment);
  Parameters parameters = read_parameters(root);
  parameters.input_text = std::move(text);
  return parameters;
}

}  // namespace gyroflux
