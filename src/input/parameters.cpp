#include "gyroflux/input/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/input/input_error.hpp"
#include "gyroflux/input/input_limits.hpp"
#include "gyroflux/input/input_lists.hpp"
#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/orbit_input.hpp"
#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/input/text_encoding.hpp"

namespace gyroflux {
namespace {

constexpr double longest_time = 1e9;

const InputNode* find_path(const InputNode& root, std::string_view path) {
  const InputNode* node = &root;
  for (const auto& key : split_text(path, ".")) {
    if (node != nullptr) node = node->find(key);
  }
  return node;
}

std::vector<int> modes_of(const InputNode* node) {
  if (node == nullptr) return {1, 2, 3};
  if (is_word(node->children.size() == 1 ? node->children.front() : *node, "all")) return {};
  std::vector<int> modes;
  for_each_number(*node, [&](const InputNode& item) {
    if (is_word(item, "all")) refuse(item, "all cannot stand among other values");
    if (!has_digit(item)) refuse(item, "must be a whole number, a list of them, or all");
    const int m = integer_of(item, 1, max_m);
    if (std::ranges::count(modes, m) == 0) modes.push_back(m);
  });
  return modes;
}

GridSpec grid_of(const InputNode& node) {
  const InputNode* ny = node.find("ny");
  const InputNode* ntheta = node.find("ntheta");
  if (ny == nullptr || ntheta == nullptr) {
    throw InputError(node.place() + " needs both ny and ntheta; leave it out to have it chosen");
  }
  GridSpec grid;
  if (const auto* order = node.find("order")) {
    const double value = number_of(*order);
    if (value != 4 && value != 6 && value != 8 && value != 10) {
      refuse(*order, "must be 4, 6, 8 or 10");
    }
    grid.order = static_cast<int>(value);
  }
  if (const auto* scri = node.find("scri")) {
    grid.scri = positive_number_of(*scri, 1e4);
  }
  grid.ny = integer_of(*ny, 16, static_cast<int>(max_grid_points));
  grid.ntheta = integer_of(*ntheta, grid.order / 2, static_cast<int>(max_grid_points));
  if (const double points = 1.0 * grid.ny * grid.ntheta; points > max_grid_points) {
    throw InputError(fmt::format(
        "{} of {} x {} needs {:.0f} GB of memory, but at most {:g} points ({:.0f} GB) are allowed",
        node.place(), grid.ny, grid.ntheta, points * grid_bytes_per_point / 1e9, max_grid_points,
        max_grid_points * grid_bytes_per_point / 1e9));
  }
  return grid;
}

double tolerance_of(const InputNode& node, Method method) {
  const double tolerance = number_of(node);
  if (method == Method::Frequency) {
    return number_of(node, tightest_frequency_tolerance, loosest_tolerance);
  }
  if (tolerance > 0 && tolerance < tightest_time_tolerance) {
    refuse(node,
           fmt::format("the time method reaches {:g} at best; the frequency method reaches {:g}",
                       tightest_time_tolerance, tightest_frequency_tolerance));
  }
  return number_of(node, tightest_time_tolerance, loosest_tolerance);
}

SolverSettings solver_of(const InputNode& section) {
  SolverSettings solver;
  if (const auto* node = section.find("method")) {
    solver.method = static_cast<Method>(choice_of(*node, method_names));
  }
  if (solver.method == Method::Frequency) solver.tolerance = default_frequency_tolerance;
  if (const auto* node = section.find("tolerance")) {
    solver.tolerance = tolerance_of(*node, solver.method);
  }
  if (const auto* node = section.find("grid")) solver.grid = grid_of(*node);
  if (const auto* node = section.find("final_time")) {
    solver.final_time = positive_number_of(*node, longest_time);
  }
  if (const auto* node = section.find("max_point_steps")) {
    solver.max_point_steps = number_of(*node, 1, 1e18);
  }
  if (const auto* node = section.find("spin_derivative"))
    solver.spin_derivative = boolean_of(*node);
  return solver;
}

ParallelSettings parallel_of(const InputNode& ranks) {
  if (ranks.kind != InputNode::Kind::List) return {integer_of(ranks, 1, 100'000'000), {}};
  if (ranks.children.size() != 2) refuse(ranks, "must be one number, or two: in y and in theta");
  const RankSplit split{integer_of(ranks.children[0], 1, 10'000),
                        integer_of(ranks.children[1], 1, 10'000)};
  return {split.y * split.theta, split};
}

std::filesystem::path directory_of(const InputNode& node) {
  const std::string& text = node.text;
  if (node.kind != InputNode::Kind::Text || text.empty() ||
      std::ranges::any_of(text, [](unsigned char character) { return character < ' '; })) {
    refuse(node, "must be the path of a folder");
  }
  if (text.find(replacement_character) != std::string::npos) {
    refuse(node, "has a character of an unknown code page; save the file as UTF-8");
  }
  if (text.starts_with('~') || text.find('$') != std::string::npos) {
    refuse(node,
           "~ and $ are not expanded here; write the path out, or let the shell do it: "
           "--set output.directory=\"$HOME/run\"");
  }
  return text;
}

OutputSettings output_of(const InputNode& section) {
  OutputSettings output;
  if (const auto* node = section.find("directory")) output.directory = directory_of(*node);
  if (const auto* node = section.find("walltime")) output.walltime = duration_of(*node);
  if (const auto* node = section.find("checkpoint_every")) {
    const auto interval = duration_of(*node);
    if (!interval) refuse(*node, "must be a duration above zero");
    output.checkpoint_every = *interval;
  }
  if (const auto* node = section.find("snapshot_every")) {
    output.snapshot_every = positive_number_of(*node, longest_time);
  }
  for (const auto* key : {"walltime", "checkpoint_every", "snapshot_every"}) {
    const InputNode* node = section.find(key);
    const bool is_no_limit = key == std::string_view("walltime") && !output.walltime;
    if (node != nullptr && !is_no_limit && output.directory.empty()) {
      refuse(*node, "there is no output.directory to save anything in");
    }
  }
  return output;
}

/// Keeps them out of the stored settings too, where they would look as if they had had an effect.
void drop_time_domain_settings(Parameters& parameters) {
  std::string ignored;
  for (const ParameterKey& key : parameter_keys()) {
    if (key.time_domain_only && parameters.places.contains(std::string(key.path))) {
      ignored.append(ignored.empty() ? "" : ", ").append(key.path);
    }
  }
  if (!ignored.empty()) parameters.notes.push_back("the frequency method ignores " + ignored);
  parameters.solver.grid.reset();
  parameters.solver.final_time.reset();
  parameters.solver.max_point_steps = SolverSettings().max_point_steps;
  parameters.parallel = {};
  parameters.output.snapshot_every.reset();
}

void record_places(const InputNode& node, const std::string& path, Parameters& parameters) {
  if (!path.empty()) parameters.places.emplace(path, node.origin);
  if (find_parameter_key(path) != nullptr || node.kind != InputNode::Kind::Map) return;
  for (const auto& child : node.children) {
    record_places(child, child_path(path, child.key), parameters);
  }
}

}  // namespace

std::string Parameters::place(const std::string& key) const {
  const auto found = places.find(key);
  return found == places.end() ? key : found->second + ": " + key;
}

Parameters read_parameters(const InputNode& root) {
  check_keys(root);
  const InputNode* orbits = root.find("orbits");
  if (orbits == nullptr) {
    throw InputError(root.origin + ": the section 'orbits' is missing; it needs at least r or x");
  }
  Parameters parameters;
  for (const OrbitRequest& circle : read_orbit_blocks(*orbits))
    parameters.orbits.push_back(motion_request(circle));
  parameters.m = modes_of(find_path(root, "modes.m"));
  if (const std::size_t cases = parameters.orbits.size() * parameters.m.size(); cases > max_cases) {
    throw InputError(
        fmt::format("{} and the {} values of m make {} cases, but at most {} are allowed",
                    orbits->place(), parameters.m.size(), cases, max_cases));
  }
  if (const auto* node = root.find("solver")) parameters.solver = solver_of(*node);
  if (const auto* node = find_path(root, "parallel.ranks_per_case")) {
    parameters.parallel = parallel_of(*node);
  }
  if (const auto* node = root.find("output")) parameters.output = output_of(*node);
  if (const auto* node = find_path(root, "convergence.levels")) {
    parameters.convergence.levels = integer_of(*node, 3, 12);
  }
  if (const auto* node = find_path(root, "convergence.factor")) {
    parameters.convergence.factor = number_of(*node, 1.1, 4);
  }
  record_places(root, "", parameters);
  if (parameters.solver.method == Method::Frequency) drop_time_domain_settings(parameters);
  return parameters;
}

}  // namespace gyroflux
