#include "gyroflux/results/packing.hpp"

#include <stdexcept>

namespace gyroflux {

void Packer::put(const std::string& text) {
  put_count(text.size());
  bytes += text;
}

void Packer::put_count(std::size_t count) {
  for (; count >= 0x80; count >>= 7) bytes += static_cast<char>((count & 0x7F) | 0x80);
  bytes += static_cast<char>(count);
}

void Unpacker::fail() { throw std::runtime_error("a packed record is damaged or ends too soon"); }

std::size_t Unpacker::take_count() {
  std::size_t count = 0;
  for (int shift = 0;; shift += 7) {
    require(shift < 64);
    const auto byte = next<std::uint8_t>();
    count |= static_cast<std::size_t>(byte & 0x7F) << shift;
    if (byte < 0x80) return count;
  }
}

std::size_t Unpacker::take_length() {
  const std::size_t length = take_count();
  require(length <= bytes.size());
  return length;
}

}  // namespace gyroflux
