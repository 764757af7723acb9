#pragma once

#include <zlib.h>

#include <cstdint>
#include <string_view>

namespace gyroflux {

/// The CRC-32 of `bytes`, following those that had the checksum `before`.
inline std::uint32_t crc32_of(std::string_view bytes, std::uint32_t before = 0) {
  if (bytes.empty()) return before;  // zlib takes a null pointer as a request to start anew
  return crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

}  // namespace gyroflux
