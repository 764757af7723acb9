#include "gyroflux/input/input_context.hpp"

#include <fmt/format.h>
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "gyroflux/input/input_node.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {

std::string read_input_file(const std::string& path, std::string_view kind,
                            std::size_t most_bytes) {
  errno = 0;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      path == "-" ? fdopen(dup(STDIN_FILENO), "rb") : std::fopen(path.c_str(), "rb"), std::fclose);
  std::string content;
  // In pieces, because a pipe has no size to ask for.
  std::array<char, 1 << 16> piece{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    content.append(piece.data(), std::fread(piece.data(), 1, piece.size(), file.get()));
    if (content.size() > most_bytes) {
      throw InputError(
          fmt::format("{}: a {} may hold at most {} MiB", path, kind, most_bytes >> 20));
    }
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError(
        fmt::format("{}: the {} cannot be read: {}", path, kind, std::strerror(errno)));
  }
  return content;
}

std::string with_home_expanded(const std::string& path) {
  if (!path.starts_with('~')) return path;
  const std::size_t slash = std::min(path.find('/'), path.size());
  const std::string user = path.substr(1, slash - 1);
  const char* home = user.empty() ? std::getenv("HOME") : nullptr;
  if (home == nullptr || *home == '\0') {
    const passwd* account = user.empty() ? getpwuid(getuid()) : getpwnam(user.c_str());
    if (account == nullptr) {
      throw InputError(fmt::format(
          "{} starts with ~, but {}; write the path out, or start it with ./", in_quotes(path),
          user.empty() ? "HOME is not set" : "there is no user " + in_quotes(user)));
    }
    home = account->pw_dir;
  }
  return home + path.substr(slash);
}

}  // namespace gyroflux
