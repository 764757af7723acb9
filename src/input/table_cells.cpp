#include "gyroflux/input/table_cells.hpp"

#include <algorithm>
#include <array>

#include "gyroflux/input/text_encoding.hpp"

namespace gyroflux {
namespace {

constexpr auto none = std::string_view::npos;

bool is_blank(char character) { return character == ' ' || character == '\t'; }

/// A spreadsheet's failed formula starts with '#' too, and must not make its row vanish.
bool starts_comment(std::string_view text) {
  constexpr std::array<std::string_view, 9> errors = {
      "#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#NV", "#WERT!"};
  return text.starts_with('#') &&
         std::ranges::none_of(errors, [&](auto error) { return text.starts_with(error); });
}

/// The position after the quote that closes the one at `opening`; "" is a quote in the text.
std::size_t after_quotes(std::string_view text, std::size_t opening) {
  for (std::size_t i = text.find('"', opening + 1); i != none; i = text.find('"', i + 2)) {
    if (!text.substr(i).starts_with("\"\"")) return i + 1;
  }
  return none;
}

bool is_unit(std::string_view word) { return word.starts_with('(') || word.starts_with('['); }

std::string plain_name(const std::string& cell) {
  std::string name = lower_case(trimmed(cell.substr(0, cell.find_first_of("([", 1))));
  if (name.ends_with("/m")) name.resize(name.size() - 2);
  name.erase(0, name.find_first_not_of("-'"));
  if (name.ends_with('\'')) name.pop_back();
  return replaced(replaced(replaced(trimmed(name), "-", "_"), " ", "_"), "\u03C3", "sigma");
}

}  // namespace

bool is_comment(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of(" \t\""), line.size()));
  return starts_comment(line) || line.starts_with('%') || line.starts_with("```");
}

bool ends_in_quotes(std::string_view text) {
  for (std::size_t i = text.find_first_of("\"#"); i != none; i = text.find_first_of("\"#", i)) {
    if (i > 0 && std::string_view(" \t,;").find(text[i - 1]) == none) {
      ++i;
    } else if (text[i] == '#') {
      return false;
    } else if (i = after_quotes(text, i); i == none) {
      return true;
    }
  }
  return false;
}

std::vector<std::string> split_cells(std::string_view line, char separator) {
  const auto separates = [&](char each) {
    return separator == ' ' ? is_blank(each) : each == separator;
  };
  std::vector<std::string> cells;
  for (std::size_t i = 0;; ++i) {
    while (i < line.size() && is_blank(line[i]) && (separator == ' ' || line[i] != separator)) ++i;
    std::string cell;
    const bool is_quoted = i < line.size() && line[i] == '"' && after_quotes(line, i) != none;
    if (is_quoted) {
      const std::size_t end = after_quotes(line, i);
      cell = replaced(line.substr(i + 1, end - i - 2), "\"\"", "\"");
      i = end;
    }
    const auto ends_line = [&] {
      // Between separators, as in "6,#3,7", the mark is text.
      return i == line.size() || (line[i] == '#' && starts_comment(line.substr(i)) &&
                                  (i == 0 || line[i - 1] != separator || is_blank(separator)));
    };
    for (; !ends_line() && !separates(line[i]); ++i) cell += line[i];
    if (separator != ' ' || is_quoted || !cell.empty()) cells.push_back(trimmed(cell));
    if (ends_line()) return cells;
  }
}

std::optional<std::vector<std::string>> fitted_cells(std::string_view line, char separator,
                                                     std::size_t columns, bool ends_in_prose) {
  std::vector<std::string> cells = split_cells(line, separator);
  while (cells.size() > columns && cells.back().empty()) cells.pop_back();
  if (ends_in_prose && separator == ' ' && cells.size() + 1 >= columns) cells.resize(columns);
  if (cells.size() == columns) return cells;
  return std::nullopt;
}

char separator_of(std::string_view line) {
  for (const char separator : {';', ',', '\t'}) {
    if (split_cells(line, separator).size() > 1) return separator;
  }
  return ' ';
}

std::vector<std::string> column_names(std::string_view line) {
  std::string text(line);
  if (is_comment(line)) {
    const std::size_t mark = text.find_first_of("#%`");
    text.erase(mark, text.find_first_not_of("#% ", mark) - mark);
    if (lower_case(text).starts_with("columns:")) text.erase(0, text.find(':') + 1);
  }
  const char separator = separator_of(text);
  std::vector<std::string> names;
  for (const std::string& cell : split_cells(text, separator)) {
    if (separator != ' ' || !is_unit(cell)) names.push_back(plain_name(cell));
  }
  while (!names.empty() && names.back().empty()) names.pop_back();
  // Several tabs in a row only align the columns.
  if (separator == '\t') {
    const auto words = split_cells(text, ' ');
    const bool has_gap =
        names.size() > 1 && (std::find(names.begin() + 1, names.end(), "") != names.end() ||
                             (is_comment(line) && names.front().empty()));
    if (has_gap) {
      names.resize(words.size());
      std::ranges::transform(words, names.begin(), plain_name);
    }
  }
  return names;
}

}  // namespace gyroflux
