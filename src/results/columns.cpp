#include "gyroflux/results/columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>

namespace gyroflux {

Columns all_columns(RowsBy by) {
  Columns columns;
  std::ranges::copy_if(column_table(), std::back_inserter(columns), [by](const Column& column) {
    return std::ranges::count(column.rows, by) > 0;
  });
  return columns;
}

Columns shown_columns(const Catalog& catalog, RowsBy by) {
  Columns columns = all_columns(by);
  std::erase_if(columns, [&](const Column& column) {
    return column.is_shown != nullptr && !column.is_shown(catalog, by);
  });
  return columns;
}

Columns columns_named(const Catalog& catalog, std::initializer_list<std::string_view> names) {
  const Columns shown = shown_columns(catalog, RowsBy::M);
  Columns columns;
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(shown, name, &Column::name);
    if (found != shown.end()) columns.push_back(*found);
  }
  return columns;
}

Columns orbit_columns(const Catalog& catalog, std::initializer_list<std::string_view> more) {
  Columns columns = shown_columns(catalog, RowsBy::M);
  columns.erase(std::ranges::find(columns, "omega", &Column::name), columns.end());
  append(columns, columns_named(catalog, more));
  return columns;
}

void append(Columns& columns, const Columns& more) {
  columns.insert(columns.end(), more.begin(), more.end());
}

std::string comma_separated(const std::vector<int>& values) {
  return fmt::format("{}", fmt::join(values, ","));
}

}  // namespace gyroflux
