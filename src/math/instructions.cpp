#include "gyroflux/math/instructions.hpp"

#include <strings.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace gyroflux {
namespace {

constexpr std::array names = {"baseline", "avx2", "avx512"};

Instructions supported() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return Instructions::Avx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return Instructions::Avx2;
#endif
  return Instructions::Baseline;
}

Instructions allowed() {
  const char* limit = std::getenv("GYROFLUX_INSTRUCTIONS");
  if (limit == nullptr || *limit == '\0') return Instructions::Avx512;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (strcasecmp(limit, names[i]) == 0) return static_cast<Instructions>(i);
  }
  throw std::invalid_argument("GYROFLUX_INSTRUCTIONS is '" + std::string(limit) +
                              "'; it must be baseline, avx2, avx512 or unset");
}

}  // namespace

Instructions widest_instructions() { return std::min(supported(), allowed()); }

std::string_view name(Instructions instructions) {
  return names.at(static_cast<std::size_t>(instructions));
}

}  // namespace gyroflux
