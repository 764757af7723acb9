#include "gyroflux/input/parameter_keys.hpp"

#include <algorithm>
#include <array>

namespace gyroflux {
namespace {

constexpr ParameterKey list(ParameterKey key) {
  key.takes_list = true;
  return key;
}

constexpr ParameterKey time_only(ParameterKey key) {
  key.time_domain_only = true;
  return key;
}

constexpr auto keys = std::to_array<ParameterKey>({
    list({"orbits.dynamics", "T, P, OKS, Ham", "T", "The dynamics; Ham needs a = 0"}),
    list({"orbits.a", "above -1 and below 1", "0", "Black-hole spin; negative is retrograde"}),
    list({"orbits.sigma", "-100 to 100", "0", "The body's spin S / (mu M)"}),
    list({"orbits.r", "above 0, or isco", "", "Orbital radius; give r or x"}),
    list({"orbits.x", "above 0", "", "Frequency parameter (M Omega)^(2/3)"}),
    list({"modes.m", "1 to 1000, or all", "[1, 2, 3]", "Each m stands for +m and -m"}),
    {"solver.method", "time, frequency", "time", "The solver"},
    {"solver.tolerance", "1e-9 (frequency: 1e-12) to 0.1", "1e-6 (frequency: 1e-10)",
     "Relative error of the fluxes"},
    time_only({"solver.grid.ny", "16 or more", "", "Radial points of a fixed grid"}),
    time_only({"solver.grid.ntheta", "order + 4 or more", "", "Polar points of a fixed grid"}),
    time_only({"solver.grid.order", "4, 6, 8, 10", "8", "Order of its finite differences"}),
    time_only(
        {"solver.grid.scri", "above 0, up to 1e4", "10", "Its coordinate S of null infinity"}),
    time_only({"solver.final_time", "above 0, up to 1e9", "", "A fixed length of each run, in M"}),
    time_only({"solver.max_point_steps", "1 to 1e18", "5e10",
               "Budget of a case that chooses its own grid or length"}),
    {"solver.spin_derivative", "true, false", "false", "Also compute dF/dsigma"},
    list(time_only({"parallel.ranks_per_case", "1 or more, or [in y, in theta]", "",
                    "Ranks that share one grid; chosen if absent"})),
    {"output.directory", "a path", "", "The run's folder; without it nothing is stored"},
    {"output.walltime", "a duration, or unlimited", "unlimited",
     "Save and stop before this much has passed"},
    {"output.checkpoint_every", "a duration", "00:30:00", "Wall time between checkpoints"},
    time_only({"output.snapshot_every", "above 0, up to 1e9", "",
               "Time between snapshots of the field, in M"}),
    {"convergence.levels", "3 to 12", "4", "Number of grids of gyroflux converge"},
    {"convergence.factor", "1.1 to 4", "1.5", "Ratio of their points in each direction"},
});

}  // namespace

std::span<const ParameterKey> parameter_keys() { return keys; }

const ParameterKey* find_parameter_key(std::string_view path) {
  const auto* found = std::ranges::find(keys, path, &ParameterKey::path);
  return found == keys.end() ? nullptr : found;
}

}  // namespace gyroflux
