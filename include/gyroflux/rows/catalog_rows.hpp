#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>

#include "gyroflux/catalog/catalog.hpp"
#include "gyroflux/rows/rows_by.hpp"

namespace gyroflux {

/// A view of one row of results, valid while it is being visited.
struct Row {
  const Catalog& catalog;
  int orbit = 0;
  int rung = 0;
  std::optional<int> m;      ///< none in a sum, or for `all` of an orbit that does not exist
  const CaseResult& result;  ///< by orbit, the sum
  bool requested = true;     ///< false for what only an earlier run asked for
  const Multipole* multipole = nullptr;
  const SpectralMode* mode = nullptr;
  const WaveMode* wave = nullptr;
  double time = missing;

  const CatalogOrbit& entry() const { return catalog.orbits[orbit]; }
  const SolverSettings& solver() const { return catalog.rungs[rung]; }
  std::optional<CaseId> id() const {
    return m ? std::optional(CaseId{orbit, rung, *m}) : std::nullopt;
  }
};

inline bool needs_bulk(RowsBy by) { return by == RowsBy::Mode || by == RowsBy::Time; }

/// Visits the rows by lm, mode or time within the row of a case, as far as they are in memory.
/// Returns how many there are.
std::size_t for_each_part(Row row, RowChoice rows, const std::function<void(const Row&)>& visit);

/// Visits the rows in their order: orbit, rung, m, l. A case without parts keeps its one row.
void for_each_row(const Catalog& catalog, RowChoice rows, Scope scope,
                  const std::function<void(const Row&)>& visit);

/// The whole multiples of `spacing` at which a case's waves are valid.
std::vector<double> sample_times(const Emission& emission, double spacing);

struct StatusCounts {
  std::array<std::size_t, status_names.size()> counts{};

  std::size_t of(Status status) const { return counts[static_cast<std::size_t>(status)]; }
};

/// Of the requested rows.
StatusCounts count_rows(const Catalog& catalog, RowsBy by);

/// Such as "10 ok, 2 pending".
std::string describe(const StatusCounts& counts);

/// Stored rows keep their status, whatever a later release has found wrong with their kind. A
/// warning if the catalog has such rows; otherwise nothing.
std::string doubtful_rows_warning(const Catalog& catalog);

}  // namespace gyroflux
