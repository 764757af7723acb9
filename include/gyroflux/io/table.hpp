#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <variant>
#include <vector>

namespace gyroflux {

/// std::monostate and a non-finite double are both a missing value.
using Cell = std::variant<std::monostate, double, std::int64_t, bool, std::string>;

enum class Format { Table, Csv, Json };

/// Prints rows as they come, so that a long catalog is never held as text.
class TableWriter {
 public:
  TableWriter(std::ostream& out, Format format, std::vector<std::string> columns);
  void add(const std::vector<Cell>& row);
  /// Ends the output. Throws if the stream has failed.
  void finish();
};

}  // namespace gyroflux
