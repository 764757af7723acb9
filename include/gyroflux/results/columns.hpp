#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

#include "gyroflux/results/catalog_rows.hpp"
#include "gyroflux/results/table.hpp"

// The columns of result rows, defined once for the printed tables and for catalog.h5.
namespace gyroflux {

enum class ColumnType { Number, Integer, Text };

struct Column {
  std::string name;
  ColumnType type;
  std::function<Cell(const Row&)> value;
};

using Columns = std::vector<Column>;

/// What names a case: dynamics, a, sigma, r, x, m, and the rung in a study.
Columns case_columns(const Catalog& catalog);

/// `status` and `message`, which end every row.
Columns status_columns();

Columns result_columns(RowsBy by, bool with_rung, bool with_derivative);

void append(Columns& columns, const Columns& more);

/// Prints the rows for which `keep` holds, or all.
void print_rows(std::ostream& out, Format format, const Catalog& catalog, RowsBy by, Scope scope,
                const Columns& columns, const std::function<bool(const Row&)>& keep = {});

void print_results(std::ostream& out, Format format, const Catalog& catalog, RowsBy by,
                   Scope scope);

/// Such as "1,2,3".
std::string comma_separated(const std::vector<int>& values);

}  // namespace gyroflux
