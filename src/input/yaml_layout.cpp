#include "gyroflux/input/yaml_layout.hpp"

#include <fmt/format.h>

#include <sstream>
#include <string_view>

#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"

namespace gyroflux {
namespace {

constexpr auto none = std::string_view::npos;

bool is_one_of(char character, std::string_view set) { return set.find(character) != none; }

std::size_t closing_quote(std::string_view line, std::size_t opening) {
  for (std::size_t i = opening + 1; i < line.size(); ++i) {
    const std::string_view escape = line[opening] == '"' ? "\\" : "''";
    if (line.substr(i).starts_with(escape)) {
      ++i;
    } else if (line[i] == line[opening]) {
      return i;
    }
  }
  return none;
}

}  // namespace

void check_yaml_layout(const std::string& text, const std::string& origin) {
  std::istringstream lines(text);
  std::size_t depth = 0;
  std::string line;
  for (int number = 1; std::getline(lines, line); ++number) {
    const auto refuse_line = [&](const std::string& cause) {
      throw InputError(fmt::format("{}:{}: {}", origin, number, cause));
    };
    const std::size_t first = line.find_first_not_of(" \t");
    if (first == none || line[first] == '#') continue;
    if (depth == 0 && line.find('\t') < first) {
      refuse_line("this line is indented with a tab, but YAML allows only spaces");
    }
    // YAML would take Fortran's comment mark for a tag, and obey the rest of the line.
    if (line[first] == '!') refuse_line("a comment starts with '#', not with '!'");
    if (first == 0 && line.starts_with("//"))
      refuse_line("a comment starts with '#', not with '//'");
    if (line.starts_with("```"))
      refuse_line("``` belongs to the page this was copied from; delete it");
    char previous = ':';
    for (std::size_t i = first; i < line.size(); ++i) {
      if (line[i] == '#' && is_one_of(line[i - 1], " \t")) break;
      if (is_one_of(line[i], "\"'") && is_one_of(previous, ":,[{")) {
        i = closing_quote(line, i);
        if (i == none) refuse_line("a quote is not closed on its line");
      } else if (is_one_of(line[i], "[{") && ++depth > max_nesting) {
        refuse_line(fmt::format("nested deeper than the {} allowed", max_nesting));
      } else if (is_one_of(line[i], "]}") && depth > 0) {
        --depth;
      }
      if (!is_one_of(line[i], " \t")) previous = line[i];
    }
  }
}

}  // namespace gyroflux
