#include <iostream>

#include "gyroflux/input/parameter_keys.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

std::string type_of(const ParameterKey& key) {
  return std::string(value_kind_names.at(static_cast<std::size_t>(key.type.kind))) +
         (key.has(takes_list) ? " list" : "");
}

/// Those that have its flag.
std::string commands_of(const ParameterKey& key) {
  std::string names;
  for (const auto& [use, name] : {std::pair(for_isco, "isco"),
                                  {for_energetics, "energetics"},
                                  {for_orbit, "orbit"},
                                  {for_trajectory, "trajectory"},
                                  {for_flux, "flux"},
                                  {for_waveform, "waveform"},
                                  {for_worldline, "worldline"}}) {
    if (key.is_for(use)) names.append(names.empty() ? "" : " ").append(name);
  }
  return names;
}

ExitCode print_keys(const Arguments& arguments) {
  TableWriter table(std::cout, read_format(arguments),
                    {"key", "allowed", "default", "meaning", "flag", "type", "commands", "column"});
  for (const ParameterKey& key : parameter_keys()) {
    table.add({std::string(key.path), allowed_text(key.type), default_text(key),
               std::string(key.meaning), flag_of(key), type_of(key), commands_of(key),
               key.orbit.get != nullptr && !key.has(has_no_column)});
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
