#include "gyroflux/rows/row_printer.hpp"

#include <type_traits>
#include <utility>

namespace gyroflux {

std::vector<std::string> printed_names(const Columns& columns) {
  std::vector<std::string> names;
  for (const Column& column : columns) {
    if (column.type == FieldType::Amplitude) {
      names.insert(names.end(), {column.name + "_re", column.name + "_im"});
    } else {
      names.push_back(column.name);
    }
  }
  return names;
}

void fill_cells(std::vector<Cell>& cells, const Columns& columns, const Row& row) {
  cells.clear();
  for (const Column& column : columns) {
    const std::size_t end = cells.size() + (column.type == FieldType::Amplitude ? 2 : 1);
    const auto add_cells = [&cells]<class T>(const T& value) {
      if constexpr (std::is_same_v<T, Complex>) {
        cells.emplace_back(value.real());
        cells.emplace_back(value.imag());
      } else {
        cells.emplace_back(value);
      }
    };
    std::visit(add_cells, column.value(row));
    cells.resize(end);
  }
}

RowPrinter::RowPrinter(std::ostream& out, Format format, Columns columns)
    : columns_(std::move(columns)), table_(out, format, printed_names(columns_)) {}

void RowPrinter::add(const Row& row) {
  fill_cells(cells_, columns_, row);
  table_.add(cells_);
}

void print_cases(std::ostream& out, Format format, const Catalog& catalog, const Columns& columns,
                 const std::function<bool(const Row&)>& keep) {
  RowPrinter printer(out, format, columns);
  for_each_row(catalog, RowsBy::M, Scope::Requested, [&](const Row& row) {
    if (!keep || keep(row)) printer.add(row);
  });
  printer.finish();
}

void print_results(std::ostream& out, Format format, const Catalog& catalog, RowChoice rows,
                   Scope scope) {
  RowPrinter printer(out, format, shown_columns(catalog, rows.by));
  for_each_row(catalog, rows, scope, [&](const Row& row) { printer.add(row); });
  printer.finish();
}

}  // namespace gyroflux
