#pragma once

#include "gyroflux/rows/columns.hpp"

// What the parts of the table of columns are written with.
namespace gyroflux::column_makers {

using Rows = std::vector<RowsBy>;

template <class Owner, class Member>
Owner owner_of(Member Owner::*);

inline const CaseResult* owner_in(const Row& row, const CaseResult*) { return &row.result; }
inline const Multipole* owner_in(const Row& row, const Multipole*) { return row.multipole; }
inline const SpectralMode* owner_in(const Row& row, const SpectralMode*) { return row.mode; }
inline const ModeSlopes* owner_in(const Row& row, const ModeSlopes*) {
  const auto& slopes = row.result.spectrum_slopes;
  if (row.mode == nullptr || slopes.empty()) return nullptr;
  return &slopes.at(row.mode - row.result.spectrum.data());
}

/// A column that is kept in a member of a result or of one of its parts, or in a member of that.
template <auto First, auto... Further>
Column stored(const std::string& name, Rows rows) {
  using Owner = decltype(owner_of(First));
  const Home<Owner> home = [](Owner& owner) -> Slot { return &((owner.*First).*....*Further); };
  const auto value = [home](const Row& row) {
    const Owner* owner = owner_in(row, static_cast<const Owner*>(nullptr));
    return owner != nullptr ? value_of(home(const_cast<Owner&>(*owner))) : FieldValue();
  };
  Owner sample;
  return {name, type_of(home(sample)), value, std::move(rows), nullptr, home};
}

/// The value or the error of one of the result's rates.
template <rate::Index Index, double Estimate::*Part>
Column of_rate(const std::string& name, Rows rows) {
  const Home<CaseResult> home = [](CaseResult& result) -> Slot {
    return &(result.rates[Index].*Part);
  };
  return {name,
          FieldType::Number,
          [](const Row& row) { return row.result.rates[Index].*Part; },
          std::move(rows),
          nullptr,
          home};
}

inline Column shown_if(decltype(Column::is_shown) is_shown, Column column) {
  column.is_shown = std::move(is_shown);
  return column;
}

inline bool never(const Catalog&, RowsBy) { return false; }
inline bool with_p(const Catalog& catalog, RowsBy) {
  return any_kind(catalog, &KindTraits::has_elements);
}

inline Columns held_if(decltype(Column::is_held) is_held, Columns columns) {
  for (Column& column : columns) column.is_held = is_held;
  return columns;
}

inline Columns of_waveforms(Columns columns) { return held_if(has_waveforms, std::move(columns)); }

inline Columns in_turn(std::initializer_list<Columns> groups) {
  Columns columns;
  for (const Columns& group : groups) append(columns, group);
  return columns;
}

/// The parts of the table that have files of their own.
Columns spin_columns();
Columns wave_columns();
Columns wave_error_columns();

}  // namespace gyroflux::column_makers
