#pragma once

#include <functional>
#include <string>
#include <vector>

#include "gyroflux/catalog/catalog.hpp"
#include "gyroflux/input/flags.hpp"
#include "gyroflux/rows/table.hpp"

// A query is a command whose rows come one orbit at a time, and need no other process and no
// folder. The executable prints them, and the Python module collects them.
namespace gyroflux {

using RowVisitor = std::function<void(const std::vector<Cell>&, Status)>;

struct Query {
  std::vector<Request> requests;
  std::vector<std::string> columns;
  /// Visits the rows of one request. It may remember the last one, so each thread needs a copy.
  std::function<void(const Request&, const RowVisitor&, const Interruption&)> visit_rows;
};

struct QueryKind {
  KeyUse use;
  std::vector<Option> own_options;  ///< beside key_options(use)
  /// Throws InputError.
  Query (*make)(const Arguments&, std::vector<Request>);
};

QueryKind orbit_query();
QueryKind isco_query();
QueryKind energetics_query();
QueryKind trajectory_query();
QueryKind worldline_query();

/// Where a query about orbits puts the cells of its own columns.
struct OrbitRows {
  const RowVisitor& visit;
  const Interruption& interruption;
  bool with_quadrupole;
  std::size_t own_columns;

  /// Columns beyond `cells` are missing.
  void add(const Request& request, const std::vector<Cell>& cells,
           const Verdict& verdict = {}) const;
};

/// Its columns are dynamics, a, sigma and any quadrupole, then `columns`, status and message.
Query query_of_orbits(const Arguments& arguments, std::vector<Request> requests,
                      std::vector<std::string> columns,
                      std::function<void(const OrbitRows&, const Request&)> add_rows);

/// Keeps the ISCO of the last body, since the paths of one body come together.
class IscoMemory {
 public:
  IscoSearch of(const Body& body) {
    return [this, &body]() -> const Isco& {
      if (!last_ || body_of(last_->orbit) != body)
        last_ = find_isco(body.dynamics, body.a, body.sigma, body.quadrupole);
      return *last_;
    };
  }

 private:
  std::optional<Isco> last_;
};

}  // namespace gyroflux
