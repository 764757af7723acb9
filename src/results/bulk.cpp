#include "gyroflux/results/bulk.hpp"

#include <utility>

namespace gyroflux {

CaseResult with_bulk(CaseResult result) {
  if (!result.bulk.source) return result;
  result.bulk.source->read(result);
  result.bulk = {};
  return result;
}

std::size_t bulk_rows(const CaseResult& result) {
  if (result.bulk.rows >= 0) return result.bulk.rows;
  std::size_t rows = result.spectrum.size();
  for (const WaveMode& wave : result.waves) rows += wave.psi4.size();
  return rows;
}

std::size_t bulk_bytes(const CaseResult& result) {
  const std::size_t per_mode =
      sizeof(SpectralMode) + (has_mode_slopes(result) ? sizeof(ModeSlopes) : 0);
  return bulk_rows(result) * (result.waves.empty() ? per_mode : 2 * sizeof(Complex));
}

void release_bulk(CaseResult& result, BulkPlace place) {
  result.spectrum = std::vector<SpectralMode>();
  result.spectrum_slopes = std::vector<ModeSlopes>();
  for (WaveMode& wave : result.waves) {
    wave.psi4 = std::vector<Complex>();
    wave.strain = std::vector<Complex>();
  }
  result.bulk = std::move(place);
}

void drop_bulk(CaseResult& result) {
  if (bulk_rows(result) > 0) release_bulk(result, {.file = "", .is_dropped = true});
}

}  // namespace gyroflux
