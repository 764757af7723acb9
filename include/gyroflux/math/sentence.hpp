#pragma once

#include <sstream>
#include <string>

namespace gyroflux {

/// Words and numbers, joined into the text of a message.
template <class... Parts>
std::string sentence(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

}  // namespace gyroflux
