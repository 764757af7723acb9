#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "gyroflux/results/field.hpp"
#include "gyroflux/storage/hdf5.hpp"

// A table is a group with one dataset for each column. A missing value is NaN, -1 or empty text,
// and a flag is 1 or 0.
namespace gyroflux {

using ColumnValues = std::variant<std::vector<double>, std::vector<std::int64_t>,
                                  std::vector<std::string>, std::vector<Complex>>;

template <class T>
inline const T absent_value{};
template <>
inline const double absent_value<double> = missing;
template <>
inline const std::int64_t absent_value<std::int64_t> = -1;
template <>
inline const Complex absent_value<Complex>{missing, missing};

/// Rows need not all have the same columns.
class TableBuilder {
 public:
  /// Adds the column if it is new.
  ColumnValues& column(std::string_view name, FieldType type);

  void set(ColumnValues& column, const FieldValue& value) const;
  void set(std::string_view name, Slot slot) { set(column(name, type_of(slot)), value_of(slot)); }
  void end_row() { ++rows_; }

  /// Leaves out the row that has not been ended, which may so declare the columns of an empty
  /// table.
  void write(const Hdf5Group& group);

 private:
  std::map<std::string, ColumnValues, std::less<>> columns_;
  std::size_t rows_ = 0;
};

/// Loads each column when it is first asked for. Throws Hdf5Error if the table is not valid.
class TableReader {
 public:
  /// `any_column` must exist, and gives the number of rows.
  TableReader(const Hdf5Group& group, const std::string& any_column);

  std::size_t rows() const { return rows_; }

  /// False, and no change to the slot, if the table has no such column.
  bool read(std::string_view name, std::size_t row, Slot slot);

  void require(bool holds, std::string_view name) const;

 private:
  const Hdf5Group& group_;
  std::size_t rows_ = 0;
  std::map<std::string, std::optional<ColumnValues>, std::less<>> columns_;
};

}  // namespace gyroflux
