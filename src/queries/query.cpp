#include "gyroflux/queries/query.hpp"

#include <algorithm>
#include <utility>

namespace gyroflux {
namespace {

bool names_quadrupole(const Arguments& arguments, const std::vector<Request>& requests) {
  return arguments.value("--quadrupole") ||
         std::ranges::any_of(requests,
                             [](const Request& request) { return request.body.quadrupole != 0; });
}

}  // namespace

void OrbitRows::add(const Request& request, const std::vector<Cell>& cells,
                    const Verdict& verdict) const {
  std::vector<Cell> row = {std::string(name(request.body.dynamics)), request.body.a,
                           request.body.sigma};
  if (with_quadrupole) row.emplace_back(request.body.quadrupole);
  const std::size_t width = row.size() + own_columns;
  row.insert(row.end(), cells.begin(), cells.end());
  row.resize(width);
  row.emplace_back(std::string(name(verdict.status)));
  row.emplace_back(verdict.message);
  visit(row, verdict.status);
}

Query query_of_orbits(const Arguments& arguments, std::vector<Request> requests,
                      std::vector<std::string> columns,
                      std::function<void(const OrbitRows&, const Request&)> add_rows) {
  const bool with_quadrupole = names_quadrupole(arguments, requests);
  const std::size_t own_columns = columns.size();
  if (with_quadrupole) columns.insert(columns.begin(), "quadrupole");
  columns.insert(columns.begin(), {"dynamics", "a", "sigma"});
  columns.insert(columns.end(), {"status", "message"});
  return {std::move(requests), std::move(columns),
          [=, add_rows = std::move(add_rows)](const Request& request, const RowVisitor& visit,
                                              const Interruption& interruption) {
            add_rows({visit, interruption, with_quadrupole, own_columns}, request);
          }};
}

}  // namespace gyroflux
