#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <variant>
#include <vector>

namespace gyroflux {

/// std::monostate, a non-finite double and empty text are all a missing value.
using Cell = std::variant<std::monostate, double, std::int64_t, bool, std::string>;

enum class Format { Table, Csv, Json, Tsv };

/// Prints rows as they come, so that a long catalog is never held as text.
class TableWriter {
 public:
  TableWriter(std::ostream& out, Format format, std::vector<std::string> columns);
  /// Takes one cell for each column.
  void add(const std::vector<Cell>& row);
  /// Ends the output. Throws if the stream has failed.
  void finish();

 private:
  void add_aligned(const std::vector<Cell>& row);
  void print_held_rows();

  std::ostream& out_;
  Format format_;
  std::vector<std::string> columns_;
  std::size_t rows_ = 0;
  std::vector<std::string> json_keys_;
  std::vector<std::vector<std::string>> held_rows_;  ///< a batch that shares its column widths
  std::vector<std::size_t> widths_;
};

}  // namespace gyroflux
