#include "gyroflux/input/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/table_cells.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"

namespace gyroflux {
namespace {

using Line = TextTable::Line;
using Names = std::vector<std::string>;

constexpr auto none = std::string_view::npos;
constexpr std::size_t longest_quoted_cell = 10'000;

/// Without the lines that are empty, hold only separators, or only rule off the header.
std::vector<Line> lines_of(std::string_view text, const std::string& name) {
  std::vector<Line> lines;
  std::size_t rows = 0;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::size_t first = number;
    std::size_t end = text.find('\n');
    const bool is_row = !is_comment(text.substr(0, end));
    while (is_row && ends_in_quotes(text.substr(0, end))) {
      if (end > longest_quoted_cell) {
        throw InputError(fmt::format("{}:{}: a quote is not closed", name, first));
      }
      end = text.find('\n', end + 1);
      ++number;
    }
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(end == none ? text.size() : end + 1);
    if (line.find_first_not_of(" \t,;\"-=") == none || (!is_row && rows > 1000)) continue;
    lines.push_back({line, first});
    if (is_row && ++rows > max_cases + 1) {
      throw InputError(fmt::format("{}: a table may have at most {} rows", name, max_cases));
    }
  }
  return lines;
}

bool is_number(const std::string& cell) { return parse_number(cell).has_value(); }

bool ends_in_prose(const Names& columns) { return columns.back() == "message"; }

/// NumPy lets the header and the rows have different separators.
std::optional<char> fitting_separator(const Line& header, const Names& columns, const Line& row) {
  for (const char separator : {separator_of(header.text), separator_of(row.text), '\t', ' '}) {
    if (fitted_cells(row.text, separator, columns.size(), ends_in_prose(columns))) return separator;
  }
  return std::nullopt;
}

}  // namespace

TextTable::TextTable(const std::string& bytes, std::string name,
                     const std::function<bool(const std::string&)>& is_known,
                     std::string_view example)
    : name_(std::move(name)), text_(with_plain_spaces(decode_text(bytes, name_))) {
  const std::vector<Line> lines = lines_of(text_, name_);
  const std::size_t header = find_header(lines, is_known);
  if (header == lines.size()) {
    throw InputError(fmt::format(
        "{}: {}; start it with a line that names its columns, such as '{}'", name_,
        lines.empty() ? "the table is empty" : "the table has no header with a known name",
        example));
  }
  header_ = lines[header];
  columns_ = column_names(header_.text);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    // The header comes again where tables were joined.
    if (is_comment(lines[i].text) || lines[i].text == header_.text) continue;
    if (i > header) {
      rows_.push_back(lines[i]);
    } else if (const auto cells = split_cells(lines[i].text, separator_of(lines[i].text));
               cells.size() == columns_.size() && is_number(cells.back())) {
      throw InputError(fmt::format("{}: this row stands above the header, which is on line {}",
                                   origin_of(lines[i]), header_.number));
    }
  }
  if (rows_.empty()) throw InputError(header_origin() + ": the table has no rows below its header");
  separator_ =
      fitting_separator(header_, columns_, rows_.front()).value_or(separator_of(header_.text));
}

/// Of the lines above the first row that have a known name and no number, the likeliest.
std::size_t TextTable::find_header(const std::vector<Line>& lines,
                                   const std::function<bool(const std::string&)>& is_known) const {
  std::vector<std::size_t> candidates;
  std::size_t first_row = 0;
  for (; first_row < lines.size(); ++first_row) {
    const Names names = column_names(lines[first_row].text);
    if (std::ranges::any_of(names, is_known) && std::ranges::none_of(names, is_number)) {
      candidates.push_back(first_row);
    } else if (!candidates.empty() && !is_comment(lines[first_row].text)) {
      break;
    } else if (first_row > 1000) {
      return lines.size();
    }
  }
  const auto merit = [&](std::size_t index) {
    const Names names = column_names(lines[index].text);
    const bool fits =
        first_row < lines.size() && fitting_separator(lines[index], names, lines[first_row]);
    return std::tuple(!is_comment(lines[index].text), fits, std::ranges::count_if(names, is_known),
                      index);
  };
  return candidates.empty() ? lines.size() : *std::ranges::max_element(candidates, {}, merit);
}

std::vector<std::string> TextTable::cells(std::size_t row) const {
  const std::string_view line = rows_[row].text;
  auto cells = fitted_cells(line, separator_, columns_.size(), ends_in_prose(columns_));
  if (!cells && separator_ == '\t') cells = fitted_cells(line, ' ', columns_.size(), false);
  if (cells) return std::move(*cells);
  const std::size_t count = split_cells(line, separator_).size();
  throw InputError(fmt::format(
      "{}: this row has {} {}, but the header on line {} names {}{}", origin(row), count,
      count == 1 ? "cell" : "cells", header_.number, columns_.size(),
      separator_ == ',' && count > columns_.size()
          ? "; write a decimal point, not a decimal comma, and put text with commas in quotes"
          : ""));
}

std::string TextTable::origin_of(const Line& line) const {
  return fmt::format("{}:{}", name_, line.number);
}

}  // namespace gyroflux
