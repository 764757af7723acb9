#pragma once

#include <functional>
#include <iosfwd>

#include "gyroflux/rows/columns.hpp"
#include "gyroflux/rows/table.hpp"

namespace gyroflux {

/// The names and the cells of these columns in a table, where an amplitude takes two.
std::vector<std::string> printed_names(const Columns& columns);
void fill_cells(std::vector<Cell>& cells, const Columns& columns, const Row& row);

/// Prints the values that some columns have in each row.
class RowPrinter {
 public:
  RowPrinter(std::ostream& out, Format format, Columns columns);
  void add(const Row& row);
  void finish() { table_.finish(); }

 private:
  Columns columns_;
  TableWriter table_;
  std::vector<Cell> cells_;
};

/// Prints the requested rows by m for which `keep` holds, or all of them.
void print_cases(std::ostream& out, Format format, const Catalog& catalog, const Columns& columns,
                 const std::function<bool(const Row&)>& keep = {});

void print_results(std::ostream& out, Format format, const Catalog& catalog, RowChoice rows,
                   Scope scope);

}  // namespace gyroflux
