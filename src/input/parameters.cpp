#include "gyroflux/input/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/orbit_input.hpp"
#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/kinds/path.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"

namespace gyroflux {
namespace {

const InputNode* find_path(const InputNode& root, std::string_view path) {
  const InputNode* node = &root;
  for (std::size_t start = 0; node != nullptr && start < path.size();) {
    const std::size_t end = std::min(path.find('.', start), path.size());
    node = node->find(path.substr(start, end - start));
    start = end + 1;
  }
  return node;
}

void check_grid(const InputNode& node, const std::optional<GridSpec>& given) {
  if (!given || node.find("ny") == nullptr || node.find("ntheta") == nullptr) {
    throw InputError(node.place() + " needs both ny and ntheta; leave it out to have it chosen");
  }
  if (given->ntheta < given->order / 2) {
    refuse(*node.find("ntheta"),
           fmt::format("must be {} or more at order {}", given->order + 4, given->order));
  }
  if (const double points = 1.0 * given->ny * given->ntheta; points > max_grid_points) {
    throw InputError(fmt::format(
        "{} of {} x {} needs {:.0f} GB of memory, but at most {:g} points ({:.0f} GB) are allowed",
        node.place(), given->ny, given->ntheta, points * grid_bytes_per_point / 1e9,
        max_grid_points, max_grid_points * grid_bytes_per_point / 1e9));
  }
}

void check_tolerance(const InputNode& node, const SolverSettings& solver) {
  const bool is_time = solver.method == Method::Time;
  if (is_time && solver.tolerance > 0 && solver.tolerance < tightest_time_tolerance) {
    refuse(node,
           fmt::format("the time method reaches {:g} at best; the frequency method reaches {:g}",
                       tightest_time_tolerance, tightest_frequency_tolerance));
  }
  number_of(node, is_time ? tightest_time_tolerance : tightest_frequency_tolerance,
            loosest_tolerance);
}

void apply_rules_between_keys(const InputNode& root, Parameters& parameters) {
  SolverSettings& solver = parameters.solver;
  if (const auto* node = find_path(root, "solver.tolerance")) {
    check_tolerance(*node, solver);
  } else if (solver.method == Method::Frequency) {
    solver.tolerance = default_frequency_tolerance;
  }
  if (const auto* node = find_path(root, "solver.grid")) check_grid(*node, solver.grid);
  if (!parameters.output.directory.empty()) return;
  for (const ParameterKey& key : parameter_keys()) {
    const InputNode* node = key.has(needs_directory) ? find_path(root, key.path) : nullptr;
    if (node != nullptr && is_set(key.setting.get(parameters))) {
      refuse(*node, "there is no output.directory to save anything in");
    }
  }
}

void apply_rules_of_kinds(Parameters& parameters, bool has_p) {
  if (has_waveforms(parameters.orbits) && any_kind(parameters.orbits, &KindTraits::repeats)) {
    throw InputError(
        parameters.place("orbits") +
        " has both orbits and other paths, whose rows differ; give each a run of its own");
  }
  if (has_p && !parameters.places.contains("modes.m")) parameters.m.clear();
  for (const PathKind* kind : kinds_of(parameters.orbits)) kind->adapt(parameters);
  check_derivative(parameters);
}

/// Keeps them out of the stored settings too, where they would look as if they had had an effect.
void drop_time_domain_settings(Parameters& parameters) {
  std::string ignored;
  for (const ParameterKey& key : parameter_keys()) {
    if (!key.has(time_domain_only) || !parameters.places.contains(std::string(key.path))) continue;
    ignored.append(ignored.empty() ? "" : ", ").append(key.path);
    key.setting.set(parameters, key.setting.get(default_parameters()));
  }
  if (!ignored.empty()) parameters.notes.push_back("the frequency method ignores " + ignored);
}

void record_places(const InputNode& node, const std::string& path, Parameters& parameters) {
  if (!path.empty()) parameters.places.emplace(path, node.origin);
  if (find_parameter_key(path) != nullptr || node.kind != InputNode::Kind::Map) return;
  for (const auto& child : node.children) {
    record_places(child, child_path(path, child.key), parameters);
  }
}

}  // namespace

Parameters read_parameters(const InputNode& root, InputContext context) {
  check_keys(root);
  const InputNode* orbits = root.find("orbits");
  if (orbits == nullptr) {
    throw InputError(root.origin +
                     ": the section 'orbits' is missing; it needs at least r, x or p");
  }
  Parameters parameters = default_parameters();
  for (const ParameterKey& key : parameter_keys()) {
    const InputNode* node = key.setting.set != nullptr ? find_path(root, key.path) : nullptr;
    if (node != nullptr) key.setting.set(parameters, read_value(key.type, *node, context));
  }
  apply_rules_between_keys(root, parameters);
  // Last, because it alone can take long.
  parameters.orbits = read_orbit_blocks(*orbits, context, parameters.m.size());
  parameters.notes = std::move(context.notes);
  record_places(root, "", parameters);
  apply_rules_of_kinds(parameters, context.has_p);
  if (parameters.solver.method == Method::Frequency) drop_time_domain_settings(parameters);
  return parameters;
}

}  // namespace gyroflux
