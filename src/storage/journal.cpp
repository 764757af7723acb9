#include "gyroflux/storage/journal.hpp"

#include <optional>
#include <utility>

#include "gyroflux/request/input_error.hpp"
#include "gyroflux/results/bulk.hpp"
#include "gyroflux/results/packing.hpp"
#include "gyroflux/storage/checksum.hpp"
#include "gyroflux/storage/format1.hpp"
#include "gyroflux/storage/format2.hpp"

namespace gyroflux {
namespace {

constexpr std::string_view marker = "GFJ";
constexpr char newest_format = '3';
constexpr std::size_t header_bytes = marker.size() + 1 + 2 * sizeof(std::uint32_t);

struct Entry {
  char format = 0;
  std::int64_t journal_id = 0;
  std::string_view content;
  std::size_t skipped = 0;  ///< bytes before it that belong to no entry
};

/// From format 3 on it covers the format's digit, which one flipped bit would make another.
std::uint32_t checksum_before(char format) { return format < '3' ? 0 : crc32_of({&format, 1}); }

/// Takes the next intact entry, and all before it.
std::optional<Entry> take_entry(std::string_view& bytes) {
  for (std::size_t at = 0; (at = bytes.find(marker, at)) != std::string_view::npos; ++at) {
    if (bytes.size() - at < header_bytes) break;
    Unpacker rest{bytes.substr(at + marker.size())};
    const auto format = rest.next<char>();
    const auto length = rest.next<std::uint32_t>();
    const auto checksum = rest.next<std::uint32_t>();
    // Zeros, which a crash can leave, would pass as an empty entry.
    if (length < sizeof(std::int64_t) || length > rest.bytes.size()) continue;
    Unpacker content{rest.take_bytes(length)};
    if (format < '1' || format > newest_format ||
        crc32_of(content.bytes, checksum_before(format)) != checksum)
      continue;
    bytes = rest.bytes;
    const auto journal_id = content.next<std::int64_t>();
    return Entry{format, journal_id, content.bytes, at};
  }
  return std::nullopt;
}

std::vector<FinishedCase> cases_of(const Entry& entry) {
  if (entry.format == '1') return {format1::journal_case(entry.content)};
  if (entry.format == '3') return unpacked<std::vector<FinishedCase>>(entry.content);
  auto finished = unpacked<FinishedCase>(entry.content);
  format2::upgrade(finished.result);
  return {finished};
}

bool has_lost_bulk(const FinishedCase& finished) try {
  with_bulk(finished.result);
  return false;
} catch (const InputError&) {
  return true;
}

}  // namespace

std::string journal_entry(std::int64_t journal_id, std::string_view packed_cases) {
  const std::string id = packed(journal_id);
  Packer entry{std::string(marker) + newest_format};
  entry.put(static_cast<std::uint32_t>(id.size() + packed_cases.size()));
  entry.put(crc32_of(packed_cases, crc32_of(id, checksum_before(newest_format))));
  return std::move(entry.bytes.append(id).append(packed_cases));
}

bool replay_journal(std::string_view bytes, Catalog& catalog,
                    const std::shared_ptr<const BulkSource>& bulk) {
  bool is_whole = true;
  std::vector<FinishedCase> unsure;
  const auto accept_unsure = [&] {
    for (FinishedCase& finished : std::exchange(unsure, {}))
      store_case(catalog, std::move(finished));
  };
  while (const std::optional<Entry> entry = take_entry(bytes)) {
    is_whole = is_whole && entry->skipped == 0 && entry->journal_id == catalog.journal_id;
    if (entry->journal_id != catalog.journal_id) continue;
    std::vector<FinishedCase> cases = cases_of(*entry);
    if (cases.empty()) accept_unsure();
    for (FinishedCase& finished : cases) {
      if (finished.result.bulk.file.empty()) {
        store_case(catalog, std::move(finished));
      } else {
        unsure.emplace_back(std::move(finished)).result.bulk.source = bulk;
      }
    }
  }
  std::erase_if(unsure, has_lost_bulk);
  accept_unsure();
  if (!is_whole || !is_torn_start(bytes)) return false;
  if (bytes.size() < header_bytes) return true;
  return unpacked<std::uint32_t>(bytes.substr(marker.size() + 1)) > bytes.size() - header_bytes;
}

bool has_journal_entries(std::string_view bytes) { return take_entry(bytes).has_value(); }

bool is_torn_start(std::string_view bytes) {
  return marker.starts_with(bytes.substr(0, marker.size())) ||
         bytes.find_first_not_of('\0') == std::string_view::npos;
}

}  // namespace gyroflux
