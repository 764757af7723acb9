#include "gyroflux/io/parameters.hpp"

namespace gyroflux {

std::string Parameters::place(const std::string& key) const {
  const auto found = places.find(key);
  return found == places.end() ? key : found->second + ": " + key;
}

}  // namespace gyroflux
