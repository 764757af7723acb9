#include "gyroflux/results/row_printer.hpp"

#include <type_traits>
#include <utility>

namespace gyroflux {
namespace {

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

}  // namespace

RowPrinter::RowPrinter(std::ostream& out, Format format, Columns columns)
    : columns_(std::move(columns)), table_(out, format, printed_names(columns_)) {}

void RowPrinter::add(const Row& row) {
  cells_.clear();
  for (const Column& column : columns_) {
    const std::size_t end = cells_.size() + (column.type == FieldType::Amplitude ? 2 : 1);
    const auto add_cells = [this]<class T>(const T& value) {
      if constexpr (std::is_same_v<T, Complex>) {
        cells_.emplace_back(value.real());
        cells_.emplace_back(value.imag());
      } else {
        cells_.emplace_back(value);
      }
    };
    std::visit(add_cells, column.value(row));
    cells_.resize(end);
  }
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
