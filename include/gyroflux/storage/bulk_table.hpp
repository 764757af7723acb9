#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "gyroflux/results/case_result.hpp"
#include "gyroflux/storage/hdf5.hpp"

namespace gyroflux {

/// The bulk of some cases, in the columns of the group `modes` or of the group `samples`.
class BulkTable {
 public:
  /// An empty table of the group that takes the bulk of this result.
  static BulkTable suited_to(const CaseResult& result);
  static BulkTable of_modes(bool with_slopes);
  static BulkTable of_samples();

  const std::string& name() const { return name_; }
  std::size_t rows() const;
  std::size_t row_bytes() const;

  void add(int m, const CaseResult& result);
  void clear();

  /// Takes these rows from the group, and drops the columns that the group lacks.
  void read(const Hdf5Group& group, std::size_t first, std::size_t rows);

  /// Makes all the rows the bulk of `result`. Throws Hdf5Error if they do not fit its waves.
  void fill(CaseResult& result) const;

  /// Of the rows from `first` on.
  std::uint32_t checksum(std::size_t first = 0) const;

  /// Calls visit(name, values) for each column, in the order of the names.
  void for_each_column(auto&& visit) const {
    for (const auto& column : columns_) {
      std::visit([&](const auto& values) { visit(column.first, values); }, column.second);
    }
  }

 private:
  using Values = std::variant<std::vector<double>, std::vector<std::int64_t>, std::vector<Complex>>;

  bool has_slopes() const;
  /// Without parts, the rows are missing values.
  template <class Part>
  void add_parts(const std::vector<Part>& parts, std::size_t count);
  template <class Part>
  void fill_parts(std::vector<Part>& parts) const;

  std::string name_;
  std::map<std::string, Values, std::less<>> columns_;
};

template <class T>
std::string_view bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

}  // namespace gyroflux
