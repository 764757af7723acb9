#include <iostream>

#include "gyroflux/input/parameter_keys.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

ExitCode print_keys(const Arguments& arguments) {
  TableWriter table(std::cout, read_format(arguments),
                    {"key", "allowed", "default", "meaning", "flag"});
  for (const ParameterKey& key : parameter_keys()) {
    table.add({std::string(key.path), allowed_text(key.type), default_text(key),
               std::string(key.meaning), flag_of(key)});
  }
  table.finish();
  return ExitCode::Finished;
}

}  // namespace

Command keys_command() {
  return {.name = "keys",
          .summary = "List the keys of a parameter file",
          .example = "gyroflux keys",
          .options = {format_option()},
          .serial = print_keys};
}

}  // namespace gyroflux
