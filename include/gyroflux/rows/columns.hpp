#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "gyroflux/results/field.hpp"
#include "gyroflux/rows/catalog_rows.hpp"

// The one table of result columns. It gives the printed rows and the tables of catalog.h5, and its
// stored columns are the fields that messages and the journal hold.
namespace gyroflux {

/// Where a stored column's value is kept.
template <class Owner>
using Home = Slot (*)(Owner&);

struct Column {
  std::string name;  ///< an amplitude is printed as NAME_re and NAME_im
  FieldType type = FieldType::Number;
  std::function<FieldValue(const Row&)> value;
  std::vector<RowsBy> rows = {};
  /// Whether it is printed for this catalog; always, if empty. catalog.h5 holds it anyway.
  std::function<bool(const Catalog&, RowsBy)> is_shown = nullptr;
  /// Empty if the value is derived from others.
  std::variant<std::monostate, Home<CaseResult>, Home<Multipole>, Home<SpectralMode>,
               Home<ModeSlopes>>
      home = {};
  /// Whether this catalog has it at all, even in catalog.h5; always, if null.
  bool (*is_held)(const Catalog&) = nullptr;
};

using Columns = std::vector<Column>;

const Columns& column_table();

Columns all_columns(const Catalog& catalog, RowsBy by);
Columns shown_columns(const Catalog& catalog, RowsBy by);

/// Those of these columns by m that are shown.
Columns columns_named(const Catalog& catalog, std::initializer_list<std::string_view> names);

/// What names an orbit, which is all that stands before `omega`, and then the columns `more`.
Columns orbit_columns(const Catalog& catalog, std::initializer_list<std::string_view> more);

void append(Columns& columns, const Columns& more);

template <class Owner>
void for_each_stored_column(Owner& owner, auto&& field) {
  static const auto homes = [] {
    std::vector<std::pair<std::string_view, Home<Owner>>> found;
    for (const Column& column : column_table()) {
      if (const auto* home = std::get_if<Home<Owner>>(&column.home))
        found.emplace_back(column.name, *home);
    }
    return found;
  }();
  for (const auto& named : homes) {
    std::visit([&](auto* member) { field(named.first, *member); }, named.second(owner));
  }
}

void for_each_field(Multipole& multipole, auto&& field) {
  for_each_stored_column(multipole, field);
}

void for_each_field(SpectralMode& mode, auto&& field) { for_each_stored_column(mode, field); }

void for_each_field(ModeSlopes& slopes, auto&& field) { for_each_stored_column(slopes, field); }

void for_each_field(FinishedCase& finished, auto&& field) {
  for_each_field(finished.id, field);
  for_each_stored_column(finished.result, field);
  field("multipoles", finished.result.multipoles);
  field("spectrum", finished.result.spectrum);
  field("spectrum_slopes", finished.result.spectrum_slopes);
  field("waves", finished.result.waves);
}

/// Such as "1,2,3".
std::string comma_separated(const std::vector<int>& values);

}  // namespace gyroflux
