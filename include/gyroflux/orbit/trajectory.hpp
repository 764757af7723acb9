#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "gyroflux/orbit/spinning_body.hpp"

namespace gyroflux {

/// Why an integration stopped.
enum class Fate : int {
  Completed,
  Plunged,    ///< fell well inside the light ring, and to a tenth of its first height
  Escaped,    ///< is unbound, and rose to a hundred times its first radius
  Breakdown,  ///< the velocity or the momentum ceased to be timelike
  TooStiff    ///< the rest would take more than `most_steps`
};

inline constexpr std::array<std::string_view, 5> fate_names = {"completed", "plunged", "escaped",
                                                               "breakdown", "too_stiff"};

constexpr std::string_view name(Fate fate) { return fate_names.at(static_cast<std::size_t>(fate)); }

struct TrajectorySpan {
  double period = 0;           ///< of one revolution, in t
  double periods = 0;          ///< how many to integrate
  int samples_per_period = 0;  ///< of the worldline; with none, it is not kept
  std::int64_t most_steps = 30'000'000;
};

struct WorldlinePoint {
  SpinningBody body;
  Vector4 velocity{};
  Invariants invariants;
};

struct Trajectory {
  Fate fate = Fate::Completed;
  std::vector<WorldlinePoint> worldline;
  WorldlinePoint last;
  std::int64_t steps = 0;
  double r_min = 0;
  double r_max = 0;
  /// The largest change of each invariant over all steps, relative to its first value (to 1 for an
  /// E or J below that). For the spin condition, its largest value relative to S.
  Invariants drift;
};

/// Integrates the Mathisson-Papapetrou equations from `start`, which must satisfy the spin
/// condition. Throws std::invalid_argument unless the dynamics is a spin condition, and T
/// for a body with a quadrupole.
Trajectory integrate_trajectory(Dynamics dynamics, double a, const SpinningBody& start,
                                const TrajectorySpan& span);

/// The same, with a call of `interruption` at each step, which may end it by throwing.
Trajectory integrate_trajectory(Dynamics dynamics, double a, const SpinningBody& start,
                                const TrajectorySpan& span,
                                const std::function<void()>& interruption);

}  // namespace gyroflux
