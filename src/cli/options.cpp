#include "options.hpp"

#include <array>
#include <iostream>

#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/orbit_input.hpp"
#include "gyroflux/parallel/world.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"
#include "row_file.hpp"

namespace gyroflux {
namespace {

void print_notes(const std::vector<std::string>& notes) {
  constexpr std::size_t most = 10;
  for (std::size_t i = 0; i < notes.size() && i < most; ++i) {
    std::cerr << "gyroflux: note: " + notes[i] + "\n";
  }
  if (notes.size() > most) std::cerr << "gyroflux: note: further notes are left out\n";
}

/// With a `world`, reading is collective: rank zero alone looks at its files and its home folder.
InputContext context_for(const Arguments& arguments, KeyUse use, const World* world) {
  const auto from_root = [world](const auto& action) {
    if (world == nullptr) return action();
    std::string answer;
    world->on_root([&] { answer = action(); });
    world->broadcast(answer);
    return answer;
  };
  InputContext context;
  context.use = use;
  context.read_file = [from_root, &arguments](const std::string& path, std::string_view kind,
                                              std::size_t most_bytes) {
    return from_root([&] {
      protect_input(arguments, path);
      return read_input_file(path, kind, most_bytes);
    });
  };
  context.expand_home = [from_root](const std::string& path) {
    return from_root([&] { return with_home_expanded(path); });
  };
  return context;
}

}  // namespace

std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups) {
  std::vector<Option> all;
  for (const auto& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Option format_option() { return {"--format", "table|csv|json", "Output format (default table)"}; }

Format read_format(const Arguments& arguments) {
  constexpr std::array<std::string_view, 3> names = {"table", "csv", "json"};
  const auto flag = flag_text(arguments, "--format");
  return flag ? static_cast<Format>(choice_of(*flag, names))
              : format_of_row_file(arguments).value_or(Format::Table);
}

std::vector<Request> read_motions(const Arguments& arguments, KeyUse use) {
  InputContext context = context_for(arguments, use, nullptr);
  auto requests = read_orbit_blocks(*key_tree(arguments, use).find("orbits"), context);
  print_notes(context.notes);
  return requests;
}

std::vector<Option> file_options() {
  return {
      {"FILE", "", "A parameter file in YAML; `gyroflux keys` lists its keys"},
      {"--set", "KEY=VALUE", "Override a key, as in solver.method=frequency; may repeat", true},
      {"--orbits-from", "FILE", "A table of orbits, whose columns replace those keys of the file"}};
}

Parameters read_file_parameters(const Arguments& arguments, World& world) {
  InputContext context = context_for(arguments, for_flux, &world);
  if (const auto table = flag_text(arguments, "--orbits-from")) {
    if (table->text.empty()) refuse(*table, "must be a path");
    context.overriding_table = table->text;
  }
  std::string file = arguments.value("FILE").value_or("");
  if (file.starts_with("~/")) file = context.expand_home(file);
  const std::string content = context.read_file(file, "parameter file", max_file_bytes);
  Parameters parameters = parse_parameters(content, file, arguments.values("--set"), context);
  world.on_root([&] {
    check_row_file(arguments, parameters.output.directory);
    print_notes(parameters.notes);
  });
  return parameters;
}

Parameters read_flag_parameters(const Arguments& arguments, KeyUse use, const World& world) {
  Parameters parameters =
      read_parameters(key_tree(arguments, use), context_for(arguments, use, &world));
  if (world.is_root()) print_notes(parameters.notes);
  return parameters;
}

}  // namespace gyroflux
