#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gyroflux/orbit/bound_slopes.hpp"
#include "gyroflux/request/grid_spec.hpp"
#include "gyroflux/request/request.hpp"

namespace gyroflux {

enum class Method : int { Time, Frequency };

inline constexpr std::array<std::string_view, 2> method_names = {"time", "frequency"};

inline constexpr double tightest_time_tolerance = 1e-9;
inline constexpr double loosest_tolerance = 0.1;
inline constexpr double default_frequency_tolerance = 1e-10;
inline constexpr double default_waveform_tolerance = 1e-4;

struct SolverSettings {
  Method method = Method::Time;
  double tolerance = 1e-6;
  std::optional<GridSpec> grid;
  std::optional<double> final_time;
  bool spin_derivative = false;
  double max_point_steps = 5e10;  ///< the budget of one case whose grid is not fixed
  HeldFixed held_fixed = HeldFixed::TurningPoints;

  std::optional<HeldFixed> derivative() const {
    return spin_derivative ? std::optional(held_fixed) : std::nullopt;
  }
};

struct ParallelSettings {
  int ranks_per_case = 0;  ///< zero: chosen from the cases
  RankSplit split;         ///< set when the user gave both directions
};

/// Durations on the wall clock are in seconds.
struct OutputSettings {
  std::filesystem::path directory;  ///< empty: no file is written
  std::optional<double> walltime;
  double checkpoint_every = 1800;
  std::optional<double> snapshot_every;  ///< in tau
  bool modes = true;                     ///< whether the bulk of each case is kept
};

/// The ladder of `gyroflux converge`: each rung has `factor` times the points of the last.
struct ConvergenceSettings {
  int levels = 4;
  double factor = 1.5;
};

/// A validated request for fluxes, from a parameter file or from flags.
struct Parameters {
  std::vector<Request> orbits;  ///< in the order of the rows, without repeats
  std::vector<int> m;           ///< empty for `all`
  SolverSettings solver;
  ParallelSettings parallel;
  OutputSettings output;
  ConvergenceSettings convergence;
  std::string input_text;                     ///< the file, as UTF-8
  std::map<std::string, std::string> places;  ///< "solver.grid.ny" -> "run.yaml:12"
  std::vector<std::string> notes;             ///< for standard error: what is ignored or in doubt

  /// Where a key was set and its name, to start a message: "run.yaml:12: solver.grid.ny".
  std::string place(const std::string& key) const {
    const auto found = places.find(key);
    return found == places.end() ? key : found->second + ": " + key;
  }
};

}  // namespace gyroflux
