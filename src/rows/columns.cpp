#include "gyroflux/rows/columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <map>

namespace gyroflux {

namespace {

Columns only_shown(Columns columns, const Catalog& catalog, RowsBy by) {
  std::erase_if(columns, [&](const Column& column) {
    return column.is_shown && !column.is_shown(catalog, by);
  });
  return columns;
}

}  // namespace

Columns all_columns(const Catalog& catalog, RowsBy by) {
  std::map<decltype(Column::is_held), bool> answers;
  Columns columns;
  columns.reserve(column_table().size());
  std::ranges::copy_if(column_table(), std::back_inserter(columns), [&](const Column& column) {
    if (std::ranges::count(column.rows, by) == 0) return false;
    const auto [answer, is_new] = answers.try_emplace(column.is_held, true);
    if (is_new && column.is_held != nullptr) answer->second = column.is_held(catalog);
    return answer->second;
  });
  return columns;
}

Columns shown_columns(const Catalog& catalog, RowsBy by) {
  return only_shown(all_columns(catalog, by), catalog, by);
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
  Columns columns = all_columns(catalog, RowsBy::M);
  columns.erase(std::ranges::find(columns, "omega", &Column::name), columns.end());
  columns = only_shown(std::move(columns), catalog, RowsBy::M);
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
