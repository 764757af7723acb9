#include "stray_words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/input/text_encoding.hpp"

namespace gyroflux {
namespace {

bool is_flag(const std::string& word) {
  const std::size_t first = word.find_first_not_of('-');
  return first != 0 && first != std::string::npos && word.find_first_of("0123456789.") != first;
}

std::string way_out(const Command& command, const std::string& flag) {
  const std::string name = lower_case(replaced(flag.substr(flag.find_first_not_of('-')), "_", "-"));
  for (const ParameterKey& key : parameter_keys()) {
    const bool is_meant = flag_of(key) == "--" + name || replaced(key.name(), "_", "-") == name;
    if (is_meant && std::ranges::count(command.options, "--set", &Option::name) > 0) {
      return fmt::format("change a key of the file with --set {}=VALUE", key.path);
    }
  }
  std::vector<std::string> near;
  for (const Option& option : command.options) {
    if (!option.name.starts_with("--")) continue;
    const std::string known = option.name.substr(2);
    if (known == name) return "write " + option.name;
    if ((name.size() > 1 && known.starts_with(name)) ||
        edit_distance(name.substr(0, 64), known) <= std::min<std::size_t>(known.size() / 2, 2)) {
      near.push_back(option.name);
    }
  }
  if (near.empty()) return fmt::format("see gyroflux {} --help", command.name);
  return fmt::format("write {} in full, if that is meant", fmt::join(near, " or "));
}

}  // namespace

std::string explain_stray_words(const Command& command, const std::vector<std::string>& stray,
                                const std::vector<std::string>& line) {
  if (const auto flag = std::ranges::find_if(stray, is_flag); flag != stray.end()) {
    const std::string name = flag->substr(0, flag->find('='));
    return fmt::format("{} has no flag {}; {}", command.name, in_quotes(name),
                       way_out(command, name));
  }
  const std::string words = in_quotes(fmt::format("{}", fmt::join(stray, " ")));
  const std::string cause =
      fmt::format("{} not expected: {}", stray.size() > 1 ? "these words were" : "this word was",
                  words.substr(1, words.size() - 2));
  for (std::size_t i = 0; i + 2 < line.size(); ++i) {
    const auto option = std::ranges::find(command.options, lower_case(line[i]), &Option::name);
    if (option == command.options.end() || line[i + 2] != stray.front()) continue;
    if (option->value_name.starts_with("LIST")) {
      std::string list = line[i + 1];
      for (std::size_t j = i + 2; j < line.size() && !is_flag(line[j]); ++j) list += ',' + line[j];
      const std::string shown = in_quotes(replaced(replaced(list, ",,", ","), ",,", ","));
      return fmt::format("{}; join the values of a list with commas and no spaces: {} {}", cause,
                         option->name, shown.substr(1, shown.size() - 2));
    }
    if (!option->value_name.empty())
      return fmt::format("{}; {} takes one value", cause, option->name);
  }
  return fmt::format("{}; see gyroflux {} --help", cause, command.name);
}

}  // namespace gyroflux
