#include <fmt/format.h>

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "gyroflux/input/parameters.hpp"

namespace gyroflux {
namespace {

using Json = nlohmann::ordered_json;

/// The lists of dynamics, a, sigma and r or x.
struct Block {
  std::array<std::vector<Json>, 4> lists;
  bool by_frequency = false;
};

/// Joins neighbours that have single, equal values before `axis` and equal lists after it, which
/// keeps the order of the orbits.
void append_along(std::size_t axis, Block block, std::vector<Block>& blocks) {
  bool joins = !blocks.empty() && blocks.back().by_frequency == block.by_frequency;
  for (std::size_t other = 0; joins && other < block.lists.size(); ++other) {
    joins = other == axis || blocks.back().lists[other] == block.lists[other];
  }
  if (!joins) return blocks.push_back(std::move(block));
  blocks.back().lists[axis].push_back(block.lists[axis].front());
}

/// As few blocks as the order allows, since every output file stores them.
Json orbits_json(const std::vector<MotionRequest>& orbits) {
  std::vector<Block> blocks;
  for (const MotionRequest& request : orbits) {
    const OrbitRequest orbit = circle_request(request);
    Block block;
    block.lists[0].emplace_back(name(orbit.dynamics));
    block.lists[1].emplace_back(orbit.a);
    block.lists[2].emplace_back(orbit.sigma);
    block.lists[3].push_back(orbit.locator == Locator::Isco ? Json("isco") : Json(orbit.value));
    block.by_frequency = orbit.locator == Locator::Frequency;
    append_along(3, std::move(block), blocks);
  }
  for (const std::size_t axis : {2, 1, 0}) {
    std::vector<Block> joined;
    for (Block& block : blocks) append_along(axis, std::move(block), joined);
    blocks = std::move(joined);
  }
  Json json = Json::array();
  for (const auto& [lists, by_frequency] : blocks) {
    json.push_back({{"dynamics", lists[0]},
                    {"a", lists[1]},
                    {"sigma", lists[2]},
                    {by_frequency ? "x" : "r", lists[3]}});
  }
  return json;
}

std::string duration_text(double seconds) {
  if (seconds != std::floor(seconds)) return fmt::format("00:00:{:.17f}", seconds);
  const auto whole = static_cast<long>(seconds);
  return fmt::format("{:02}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

Json solver_json(const SolverSettings& solver) {
  Json json = {{"method", method_names.at(static_cast<std::size_t>(solver.method))},
               {"tolerance", solver.tolerance}};
  if (const auto& grid = solver.grid) {
    json["grid"] = {
        {"ny", grid->ny}, {"ntheta", grid->ntheta}, {"order", grid->order}, {"scri", grid->scri}};
  }
  if (solver.final_time) json["final_time"] = *solver.final_time;
  if (solver.method == Method::Time) json["max_point_steps"] = solver.max_point_steps;
  json["spin_derivative"] = solver.spin_derivative;
  return json;
}

Json output_json(const OutputSettings& output) {
  Json json = {{"directory", output.directory.string()},
               {"walltime", output.walltime ? duration_text(*output.walltime) : "unlimited"},
               {"checkpoint_every", duration_text(output.checkpoint_every)}};
  if (output.snapshot_every) json["snapshot_every"] = *output.snapshot_every;
  return json;
}

}  // namespace

std::string resolved_parameters(const Parameters& parameters) {
  Json json;
  json["orbits"] = orbits_json(parameters.orbits);
  json["modes"]["m"] = parameters.m.empty() ? Json("all") : Json(parameters.m);
  json["solver"] = solver_json(parameters.solver);
  if (const auto& [ranks, split] = parameters.parallel; split.y > 0) {
    json["parallel"]["ranks_per_case"] = {split.y, split.theta};
  } else if (ranks > 0) {
    json["parallel"]["ranks_per_case"] = ranks;
  }
  if (!parameters.output.directory.empty()) json["output"] = output_json(parameters.output);
  json["convergence"] = {{"levels", parameters.convergence.levels},
                         {"factor", parameters.convergence.factor}};
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace gyroflux
