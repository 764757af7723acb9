#include "gyroflux/storage/journal.hpp"

#include <optional>
#include <utility>

namespace gyroflux {
namespace {

constexpr std::string_view marker = "GFJ1";

/// Takes the entry whose marker has just been passed, if it is intact.
std::optional<std::string_view> take_entry(std::string_view& bytes) {
  std::string_view rest = bytes;
  if (rest.size() < 2 * sizeof(std::uint32_t)) return std::nullopt;
  const auto length = unpacked<std::uint32_t>(rest);
  const auto checksum = unpacked<std::uint32_t>(rest);
  // Zeros, which a crash can leave, would pass as an empty entry.
  if (length == 0 || length > rest.size()) return std::nullopt;
  const std::string_view entry = take_bytes(rest, length);
  if (crc32_of(entry) != checksum) return std::nullopt;
  bytes = rest;
  return entry;
}

}  // namespace

std::string journal_entry(std::int64_t journal_id, const FinishedCase& finished) {
  std::string content;
  pack(content, journal_id);
  pack(content, finished);
  std::string entry(marker);
  pack(entry, static_cast<std::uint32_t>(content.size()));
  pack(entry, crc32_of(content));
  return entry + content;
}

void replay_journal(std::string_view bytes, Catalog& catalog) {
  for (std::size_t at = 0; (at = bytes.find(marker)) != std::string_view::npos;) {
    bytes.remove_prefix(at + marker.size());
    std::optional<std::string_view> entry = take_entry(bytes);
    if (!entry || unpacked<std::int64_t>(*entry) != catalog.journal_id) continue;
    auto finished = unpacked<FinishedCase>(*entry);
    catalog.cases[finished.id] = std::move(finished.stored);
  }
}

}  // namespace gyroflux
