#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gyroflux {

class World;

enum class ExitCode : int { Finished = 0, Failed = 1, BadInput = 2, Stopped = 75 };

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

/// A command sets one of `serial` and `parallel`. It prints results to std::cout and throws
/// InputError for bad input; main turns exceptions into messages and exit codes.
struct Command {
  std::string name;
  std::string summary;
  std::string example;  ///< a whole command line, for --help
  std::vector<Option> options;
  /// Runs on rank zero alone.
  std::function<ExitCode(const Arguments&)> serial{};
  /// Runs on every rank, and all of them throw an InputError together. Rank zero's code counts.
  std::function<ExitCode(const Arguments&, World&)> parallel{};
};

/// Every command, in the order of --help. Those with --format have -o too.
std::vector<Command> all_commands();

}  // namespace gyroflux
