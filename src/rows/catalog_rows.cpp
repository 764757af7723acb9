#include "gyroflux/rows/catalog_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/results/bulk.hpp"

namespace gyroflux {
namespace {

using Visitor = std::function<void(const Row&)>;

void visit_case(const Row& row, RowChoice rows, const Visitor& visit) {
  const BulkPlace& bulk = row.result.bulk;
  if (needs_bulk(rows.by) && (bulk.source || bulk.is_dropped)) {
    CaseResult whole = with_bulk(row.result);
    if (std::exchange(whole.bulk, {}).is_dropped) {
      whole.waves.clear();
      whole.message = "these rows were not kept, since output.modes was false";
    }
    return visit_case({row.catalog, row.orbit, row.rung, row.m, whole, row.requested}, rows, visit);
  }
  if (for_each_part(row, rows, visit) == 0) visit(row);
}

void visit_cases(const Catalog& catalog, int orbit, int rung, RowChoice rows, Scope scope,
                 const Visitor& visit) {
  std::vector<int> asked;
  if (orbit < catalog.requested_orbits && rung < catalog.requested_rungs) {
    const CaseResult absent = absent_result(catalog.orbits[orbit]);
    asked = needed_m(catalog, orbit, rung);
    if (asked.empty()) visit({catalog, orbit, rung, std::nullopt, absent});
    for (const int m : asked) {
      const CaseResult* result = find_case(catalog, {orbit, rung, m});
      visit_case({catalog, orbit, rung, m, result != nullptr ? *result : absent}, rows, visit);
    }
  }
  if (scope == Scope::Requested) return;
  constexpr int any_m = std::numeric_limits<int>::min();
  const auto end = catalog.cases.lower_bound({orbit, rung + 1, any_m});
  for (auto next = catalog.cases.lower_bound({orbit, rung, any_m}); next != end; ++next) {
    if (std::ranges::find(asked, next->first.m) != asked.end()) continue;
    visit_case({catalog, orbit, rung, next->first.m, next->second, false}, rows, visit);
  }
}

}  // namespace

std::size_t for_each_part(Row row, RowChoice rows, const Visitor& visit) {
  const auto each = [&](const auto& parts, auto& current) {
    for (const auto& part : parts) {
      current = &part;
      visit(row);
    }
    return parts.size();
  };
  if (rows.by == RowsBy::Lm) {
    return each(row.result.multipoles, row.multipole) + each(row.result.waves, row.wave);
  }
  if (rows.by == RowsBy::Time && !row.result.waves.empty()) {
    const std::vector<double> times = sample_times(row.result.emission, rows.sample_every);
    for (const WaveMode& wave : row.result.waves) {
      row.wave = &wave;
      for (const double time : times) {
        row.time = time;
        visit(row);
      }
    }
    return times.size();
  }
  return rows.by == RowsBy::Mode ? each(row.result.spectrum, row.mode) : 0;
}

void for_each_row(const Catalog& catalog, RowChoice rows, Scope scope, const Visitor& visit) {
  const bool all = scope == Scope::Everything;
  const int orbits = all ? static_cast<int>(catalog.orbits.size()) : catalog.requested_orbits;
  const int rungs = all ? static_cast<int>(catalog.rungs.size()) : catalog.requested_rungs;
  for (int orbit = 0; orbit < orbits; ++orbit) {
    for (int rung = 0; rung < rungs; ++rung) {
      if (rows.by != RowsBy::Orbit) {
        visit_cases(catalog, orbit, rung, rows, scope, visit);
        continue;
      }
      const bool requested = orbit < catalog.requested_orbits && rung < catalog.requested_rungs;
      visit({catalog, orbit, rung, std::nullopt, orbit_total(catalog, orbit, rung), requested});
    }
  }
}

std::vector<double> sample_times(const Emission& emission, double spacing) {
  // Counting in millionths gives 0.9 where three times 0.3 would not.
  const double millionths = std::round(1e6 * spacing);
  const bool is_decimal = millionths / 1e6 == spacing;
  std::vector<double> times;
  for (auto n = std::llround(std::floor(emission.valid_from / spacing));; ++n) {
    const auto count = static_cast<double>(n);
    const double time = is_decimal ? count * millionths / 1e6 : count * spacing;
    if (!(time <= emission.valid_until)) return times;
    if (time >= emission.valid_from) times.push_back(time);
  }
}

StatusCounts count_rows(const Catalog& catalog, RowsBy by) {
  StatusCounts rows;
  for_each_row(catalog, by, Scope::Requested,
               [&](const Row& row) { ++rows.counts[static_cast<std::size_t>(row.result.status)]; });
  return rows;
}

std::string describe(const StatusCounts& counts) {
  std::string text;
  for (std::size_t i = 0; i < status_names.size(); ++i) {
    if (counts.counts[i] == 0) continue;
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", counts.counts[i], status_names[i]);
  }
  return text.empty() ? "none" : text;
}

std::string doubtful_rows_warning(const Catalog& catalog) {
  std::size_t unsettled = 0;
  std::size_t without_past = 0;
  for (const auto& [id, result] : catalog.cases) {
    if (result.status != Status::Ok) continue;
    unsettled += catalog.rungs[id.rung].final_time &&
                 !(result.transient <= two_digits && !(result.flux().error > two_digits));
    // An inspiral, which has a mass ratio, was never far away.
    without_past += !catalog.orbits[id.orbit].request.path.mass_ratio &&
                    std::isfinite(result.emission.energy + result.flux().error) &&
                    std::isnan(result.emission.angular_momentum_doubt);
  }
  if (unsettled > 0) {
    return fmt::format(
        "warning: an earlier release stored {} of these cases as ok although their own transient "
        "or error is above 1%; do not use them",
        unsettled);
  }
  if (without_past == 0) return "";
  return fmt::format(
      "warning: an earlier release computed {} of these cases; if the body comes from far away, "
      "their strain can be off by a few times error_strain, and their angular momentum by 0.2%; "
      "compute them again in another folder",
      without_past);
}

}  // namespace gyroflux
