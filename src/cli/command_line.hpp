#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace gyroflux {

/// A command with its arguments, or else the text that --help or --version asked for.
struct Invocation {
  const Command* command = nullptr;
  Arguments arguments;
  std::string text;
};

/// Throws InputError for an unknown command or option, or a missing argument.
Invocation parse_command_line(const std::vector<Command>& commands, int argc, char** argv);

}  // namespace gyroflux
