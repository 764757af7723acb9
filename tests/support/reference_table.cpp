#include "support/reference_table.hpp"

#include <fstream>
#include <sstream>
#include <stdexcept>

namespace gyroflux::testing {

std::vector<ReferenceRow> read_reference(const std::string& file_name) {
  std::ifstream file(std::string(GYROFLUX_TEST_DATA) + "/" + file_name);
  std::string header;
  std::getline(file, header);
  std::vector<ReferenceRow> rows;
  for (std::string line; std::getline(file, line);) {
    std::istringstream columns(header);
    std::istringstream cells(line);
    ReferenceRow& row = rows.emplace_back();
    for (std::string column; std::getline(columns, column, ',');) {
      std::getline(cells, row.cells[column], ',');
    }
  }
  if (rows.empty()) throw std::runtime_error("no reference rows in " + file_name);
  return rows;
}

}  // namespace gyroflux::testing
