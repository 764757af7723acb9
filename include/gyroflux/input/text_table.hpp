#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace gyroflux {

/// A table with named columns, as people, NumPy and spreadsheets save one: separated by commas,
/// semicolons, tabs or spaces, with quotes, comments after '#' and a title above the header. The
/// header may itself be a comment. Every failure is an InputError that names the line.
class TextTable {
 public:
  /// The header is told from a title by having a name that `is_known`; `example` shows one.
  TextTable(const std::string& bytes, std::string name,
            const std::function<bool(const std::string&)>& is_known, std::string_view example);
  TextTable(const TextTable&) = delete;
  TextTable& operator=(const TextTable&) = delete;

  const std::string& name() const { return name_; }
  /// In lower case, with '_' for '-' and spaces, and without leading dashes or a unit.
  const std::vector<std::string>& columns() const { return columns_; }
  char separator() const { return separator_; }  ///< ' ' for any run of blanks
  std::size_t size() const { return rows_.size(); }

  /// One trimmed cell for each column.
  std::vector<std::string> cells(std::size_t row) const;
  /// "orbits.csv:12"
  std::string origin(std::size_t row) const { return origin_of(rows_[row]); }
  std::size_t line(std::size_t row) const { return rows_[row].number; }
  std::string header_origin() const { return origin_of(header_); }

  struct Line {
    std::string_view text;
    std::size_t number = 0;
  };

 private:
  std::string origin_of(const Line& line) const;
  std::size_t find_header(const std::vector<Line>& lines,
                          const std::function<bool(const std::string&)>& is_known) const;

  std::string name_;
  std::string text_;
  Line header_;
  std::vector<std::string> columns_;
  char separator_ = ' ';
  std::vector<Line> rows_;  ///< views of text_
};

}  // namespace gyroflux
