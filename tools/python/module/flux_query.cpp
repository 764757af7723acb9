#include "flux_query.hpp"

#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "gyroflux/catalog/frequency_case.hpp"
#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/rows/row_printer.hpp"

namespace gyroflux {
namespace {

/// Solves the cases of the catalog's one orbit. A thread that is spare goes on to an m that the sum
/// has not yet asked for, and that result enters the catalog only if it does.
void solve_orbit(Catalog& catalog, Workers& workers) {
  std::vector<CaseId> wanted = unfinished_cases(catalog, 0, 0);
  if (wanted.empty()) return;
  const std::vector<int> listed = catalog.orbits.front().m;
  const Case first = case_of(catalog, wanted.front());
  std::map<int, CaseResult> solved;
  std::mutex books;
  std::atomic<bool> is_complete = false;
  const auto store_wanted = [&] {
    while (!wanted.empty() && solved.contains(wanted.back().m)) {
      store_case(catalog, {wanted.back(), std::move(solved.extract(wanted.back().m).mapped())});
      wanted.pop_back();
      if (wanted.empty()) wanted = unfinished_cases(catalog, 0, 0);
    }
    is_complete = wanted.empty();
  };
  workers.for_each_until(
      listed.empty() ? highest_frequency_m + 1 : listed.size(), is_complete, [&](std::size_t i) {
        Case task = first;
        task.m = listed.empty() ? first.m + static_cast<int>(i) : listed[i];
        auto result =
            solve_frequency_case(task, [&] { return workers.should_stop() || is_complete; });
        if (is_complete) return;
        if (!result) throw Stopped{};
        const std::lock_guard lock(books);
        solved.emplace(task.m, std::move(*result));
        store_wanted();
      });
  remember_sum(catalog, 0, 0);
}

/// Makes this the catalog's one orbit. The ISCO of the last stays, if it has the same body.
void start_orbit(Catalog& catalog, const Request& request) {
  CatalogOrbit& entry = catalog.orbits.front();
  if (entry.request.body != request.body) catalog.iscos.clear();
  entry = {request, entry.m, false, requested_path(request), ""};
  catalog.cases.clear();
  catalog.sums.clear();
  find_orbits(catalog);
}

}  // namespace

Query flux_query(Parameters parameters, RowsBy by, Workers& workers) {
  Catalog catalog = bare_catalog(parameters, {});
  const auto columns = std::make_shared<const Columns>(shown_columns(catalog, by));
  catalog.orbits = {catalog.orbits.front()};
  catalog.requested_orbits = 1;
  return {std::move(parameters.orbits), printed_names(*columns),
          [catalog, columns, by, &workers](const Request& request, const RowVisitor& visit,
                                           const Interruption&) mutable {
            start_orbit(catalog, request);
            solve_orbit(catalog, workers);
            std::vector<Cell> cells;
            for_each_row(catalog, by, Scope::Requested, [&](const Row& row) {
              fill_cells(cells, *columns, row);
              visit(cells, row.result.status);
            });
          }};
}

}  // namespace gyroflux
