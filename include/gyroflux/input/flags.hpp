#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gyroflux/input/input_context.hpp"
#include "gyroflux/input/input_node.hpp"

// The flags of a command, which are also the keywords of its Python function. Readers throw
// InputError, and apply the same rules as a parameter file.
namespace gyroflux {

/// One argument of a command. A name without dashes, such as "FILE", is positional and required.
struct Option {
  std::string name;        ///< "--kick"
  std::string value_name;  ///< "K"; empty for a flag and for a positional argument
  std::string help;
  bool repeats = false;      ///< it may be given more than once
  std::string short_name{};  ///< "-o"
};

/// What the user typed, by the option's name.
struct Arguments {
  std::map<std::string, std::vector<std::string>> given;

  bool has(const std::string& name) const { return given.contains(name); }
  std::vector<std::string> values(const std::string& name) const {
    return has(name) ? given.at(name) : std::vector<std::string>{};
  }
  std::optional<std::string> value(const std::string& name) const {
    return has(name) ? std::optional(given.at(name).front()) : std::nullopt;
  }
};

/// The flags that stand for keys of a parameter file.
std::vector<Option> key_options(KeyUse use);

/// The tree that a parameter file with the same keys would give. It always has `orbits`.
InputNode key_tree(const Arguments& arguments, KeyUse use);

std::optional<InputNode> flag_text(const Arguments& arguments, const std::string& name);

/// The value of a one-number option such as "--kick", from `lowest` to `highest` inclusive.
std::optional<double> read_number(const Arguments& arguments, const std::string& name,
                                  double lowest, double highest);
std::optional<int> read_integer(const Arguments& arguments, const std::string& name, int lowest,
                                int highest);

}  // namespace gyroflux
