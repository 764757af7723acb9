#include "call.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "flux_query.hpp"
#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/orbit_input.hpp"
#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/queries/row_choice.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

QueryKind kind_named(const std::string& command) {
  if (command == "orbit") return orbit_query();
  if (command == "isco") return isco_query();
  if (command == "energetics") return energetics_query();
  if (command == "trajectory") return trajectory_query();
  if (command == "worldline") return worldline_query();
  if (command == "flux") return {for_flux, {{"--by", "", ""}}, nullptr};
  throw InputError(fmt::format("{} needs the executable", in_quotes(command)));
}

void check_flags(const Call& call, const QueryKind& kind) {
  std::vector<std::string> known;
  for (const ParameterKey& key : parameter_keys()) {
    if (key.is_for(kind.use)) known.push_back(flag_of(key));
  }
  for (const Option& option : kind.own_options) known.push_back(option.name);
  for (const auto* given : {&call.arguments.given, &call.points}) {
    for (const auto& [flag, words] : *given) {
      if (std::ranges::count(known, flag) > 0) continue;
      throw InputError(fmt::format("{} has no flag {}", call.command, in_quotes(flag)));
    }
  }
}

InputContext context_for(KeyUse use) {
  InputContext context;
  context.use = use;
  context.read_file = [](const std::string& path, std::string_view kind, std::size_t most_bytes) {
    if (path == "-") throw InputError(fmt::format("the {} must be a file, not '-'", kind));
    return read_input_file(path, kind, most_bytes);
  };
  return context;
}

/// For any command but `flux`, only the orbits and the notes.
Parameters read_flags(const Arguments& arguments, KeyUse use) {
  const InputNode tree = key_tree(arguments, use);
  InputContext context = context_for(use);
  if (use == for_flux) return read_parameters(tree, std::move(context));
  Parameters parameters;
  parameters.orbits = read_orbit_blocks(*tree.find("orbits"), context);
  parameters.notes = std::move(context.notes);
  return parameters;
}

/// Throws InputError unless each word of the point is one finite number or a known name.
void check_form(const Call& call, std::size_t point, KeyUse use) {
  for (const ParameterKey& key : parameter_keys()) {
    const auto words = key.is_for(use) ? call.points.find(flag_of(key)) : call.points.end();
    if (words == call.points.end()) continue;
    const InputNode node = text_node(words->second.at(point), words->first);
    if (key.type.kind == ValueKind::Choice) {
      choice_of(node, key.type.names);
    } else if (key.type.word.empty() || !is_word(node, key.type.word)) {
      number_of(node);
    }
  }
}

/// Leaves the last point in `arguments`.
Parameters read_points(const Call& call, Arguments& arguments, KeyUse use, Workers& workers,
                       std::map<std::size_t, std::string>& refused) {
  Parameters all;
  for (std::size_t i = 0; i < call.points.begin()->second.size(); ++i) {
    workers.throw_if_stopped();
    for (const auto& [flag, words] : call.points) arguments.given[flag] = {words.at(i)};
    Parameters one;
    try {
      one = read_flags(arguments, use);
    } catch (const InputError& error) {
      check_form(call, i, use);
      refused[i] = error.what();
      continue;
    }
    if (one.orbits.size() != 1) throw InputError("a point takes one value of each argument");
    if (all.orbits.empty()) {
      all = std::move(one);
    } else {
      all.orbits.push_back(std::move(one.orbits.front()));
    }
  }
  if (all.orbits.empty()) throw InputError(refused.at(0));
  return all;
}

}  // namespace

Query read_query(const Call& call, Workers& workers, Remarks& remarks) {
  const QueryKind kind = kind_named(call.command);
  check_flags(call, kind);
  Arguments arguments = call.arguments;
  Parameters parameters =
      call.points.empty() ? read_flags(arguments, kind.use)
                          : read_points(call, arguments, kind.use, workers, remarks.refused_points);
  remarks.notes = std::move(parameters.notes);
  if (kind.use != for_flux) return kind.make(arguments, std::move(parameters.orbits));
  if (parameters.solver.method != Method::Frequency) {
    throw InputError("the time method needs the executable");
  }
  const RowsBy by = read_rows_by(arguments, parameters.orbits);
  return flux_query(std::move(parameters), by, workers);
}

}  // namespace gyroflux
