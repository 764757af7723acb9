#include "gyroflux/results/stored_settings.hpp"

#include <fmt/format.h>

#include <utility>
#include <vector>

#include "gyroflux/input/input_error.hpp"
#include "gyroflux/results/packing.hpp"

namespace gyroflux {
namespace {

/// Keys and exact values. The names of stored checkpoints rely on this text.
std::vector<std::pair<std::string, std::string>> describe(const SolverSettings& settings) {
  const auto if_set = [](bool is_set, auto value) {
    return is_set ? fmt::format("{}", value) : "automatic";
  };
  const bool has_grid = settings.grid.has_value();
  const GridSpec grid = settings.grid.value_or(GridSpec{});
  return {{"solver.method", settings.method == Method::Time ? "time" : "frequency"},
          {"solver.tolerance", fmt::format("{}", settings.tolerance)},
          {"solver.grid.ny", if_set(has_grid, grid.ny)},
          {"solver.grid.ntheta", if_set(has_grid, grid.ntheta)},
          {"solver.grid.order", if_set(has_grid, grid.order)},
          {"solver.grid.scri", if_set(has_grid, grid.scri)},
          {"solver.final_time",
           if_set(settings.final_time.has_value(), settings.final_time.value_or(0))},
          {"solver.spin_derivative", settings.spin_derivative ? "true" : "false"}};
}

}  // namespace

bool give_same_numbers(const SolverSettings& first, const SolverSettings& second) {
  return describe(first) == describe(second);
}

std::string settings_tag(const SolverSettings& settings) {
  std::string values;
  for (const auto& [key, value] : describe(settings)) values += value + ';';
  const std::string grid =
      settings.grid ? fmt::format("{}x{}-", settings.grid->ny, settings.grid->ntheta) : "";
  return fmt::format("{}{:08x}", grid, crc32_of(values));
}

void require_same_settings(const Catalog& stored, const Catalog& wanted,
                           const Parameters& parameters, const std::filesystem::path& folder) {
  if (stored.is_study != wanted.is_study) {
    throw InputError(fmt::format("{}: {} holds {}; choose another folder",
                                 parameters.place("output.directory"), folder.string(),
                                 stored.is_study ? "a convergence study" : "an ordinary run"));
  }
  // New rungs of a study stand beside the old ones and alter nothing.
  if (stored.is_study) return;
  const auto before = describe(stored.rungs.front());
  const auto now = describe(wanted.rungs.front());
  std::string differences;
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (before[i] == now[i]) continue;
    differences += fmt::format("\n  {} is {}, and was {}", parameters.place(now[i].first),
                               now[i].second, before[i].second);
  }
  if (differences.empty()) return;
  throw InputError(fmt::format(
      "{} holds work done with other settings; restore them or choose another output.directory:{}",
      folder.string(), differences));
}

}  // namespace gyroflux
