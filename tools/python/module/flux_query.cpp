#include "flux_query.hpp"

#include <memory>
#include <utility>

#include "gyroflux/catalog/frequency_case.hpp"
#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/rows/row_printer.hpp"

namespace gyroflux {
namespace {

std::vector<CaseResult> solve(const std::vector<Case>& tasks, Workers& workers) {
  std::vector<CaseResult> results(tasks.size());
  workers.for_each(tasks.size(), [&](std::size_t i) {
    auto result = solve_frequency_case(tasks[i], [&] { return workers.should_stop(); });
    if (!result) throw Stopped{};
    results[i] = std::move(*result);
  });
  return results;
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
            complete_orbit(catalog, 0, [&](const auto& tasks) { return solve(tasks, workers); });
            std::vector<Cell> cells;
            for_each_row(catalog, by, Scope::Requested, [&](const Row& row) {
              fill_cells(cells, *columns, row);
              visit(cells, row.result.status);
            });
          }};
}

}  // namespace gyroflux
