#pragma once

#include <map>
#include <string>
#include <vector>

namespace gyroflux::testing {

struct ReferenceRow {
  std::map<std::string, std::string> cells;

  const std::string& text(const std::string& column) const { return cells.at(column); }
  double number(const std::string& column) const { return std::stod(text(column)); }
  int integer(const std::string& column) const { return std::stoi(text(column)); }
};

/// The rows of a CSV file in tests/data. Throws if there are none.
std::vector<ReferenceRow> read_reference(const std::string& file_name);

}  // namespace gyroflux::testing
