#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>

#include "gyroflux/results/catalog.hpp"

// Values as bytes, for messages and for the journal.
namespace gyroflux {

static_assert(std::endian::native == std::endian::little, "the journal is little-endian");

struct FinishedCase {
  CaseId id;
  StoredCase stored;
};

template <class T>
concept PlainValue = std::is_trivially_copyable_v<T>;

template <PlainValue T>
void pack(std::string& bytes, const T& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof(T));
}

/// Removes `count` bytes from the front and returns them. Throws if there are too few.
std::string_view take_bytes(std::string_view& bytes, std::size_t count);

template <PlainValue T>
void unpack(std::string_view& bytes, T& value) {
  std::memcpy(&value, take_bytes(bytes, sizeof(T)).data(), sizeof(T));
}

void pack(std::string& bytes, const std::string& text);
void unpack(std::string_view& bytes, std::string& text);

void pack(std::string& bytes, const FinishedCase& finished);
void unpack(std::string_view& bytes, FinishedCase& finished);

template <class T>
T unpacked(std::string_view& bytes) {
  T value{};
  unpack(bytes, value);
  return value;
}

std::uint32_t crc32_of(std::string_view bytes);

}  // namespace gyroflux
