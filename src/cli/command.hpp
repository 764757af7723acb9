#pragma once

#include <functional>
#include <string>
#include <vector>

#include "gyroflux/input/flags.hpp"

namespace gyroflux {

class World;

enum class ExitCode : int { Finished = 0, Failed = 1, BadInput = 2, Stopped = 75 };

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
