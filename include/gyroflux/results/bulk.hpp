#pragma once

#include <cstddef>
#include <filesystem>

#include "gyroflux/results/case_result.hpp"

// The bulk of a case is its spectrum, or the samples of its waves. It can be a thousand times the
// size of the rest, so a large catalog leaves it on disk.
namespace gyroflux {

class BulkSource {
 public:
  virtual ~BulkSource() = default;

  /// Fills in what `result.bulk` points to. Throws InputError if that is missing or damaged.
  virtual void read(CaseResult& result) const = 0;

  virtual bool has_file(const BulkPlace& place) const = 0;

  /// Whether it reads the files of bulk in this run's folder, which stay as they are.
  virtual bool belongs_to(const std::filesystem::path& folder) const = 0;
};

/// The result with its bulk in memory, unless that was dropped.
CaseResult with_bulk(CaseResult result);

/// Whether it was dropped, or its file is gone.
inline bool lacks_bulk(const CaseResult& result) {
  return result.bulk.is_dropped ||
         (result.bulk.source && !result.bulk.source->has_file(result.bulk));
}

/// Whether its modes have their derivatives in sigma, wherever they are.
inline bool has_mode_slopes(const CaseResult& result) {
  return !std::isnan(result.rates[rate::slope_of(rate::carter_infinity)].value);
}

/// The number of its modes, or of the samples of all its waves, wherever they are.
std::size_t bulk_rows(const CaseResult& result);
std::size_t bulk_bytes(const CaseResult& result);

/// Frees the memory of the bulk, which is now at `place`.
void release_bulk(CaseResult& result, BulkPlace place);

void drop_bulk(CaseResult& result);

}  // namespace gyroflux
