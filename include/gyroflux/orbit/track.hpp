#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "gyroflux/orbit/trajectory.hpp"
#include "gyroflux/orbit/worldline.hpp"

// A worldline that may cross the horizon. Its events are in ingoing coordinates, and their velocity
// is per unit of the Kerr-Schild time T = v - r, which rises along every worldline.
namespace gyroflux {

inline double track_time(const WorldlineEvent& event) {
  return event.body.position[0] - event.body.position[1];
}
inline double advanced_time(const WorldlineEvent& event) { return event.body.position[0]; }
inline double radius(const WorldlineEvent& event) { return event.body.position[1]; }

/// u = t - r*, which is infinite on and inside the horizon.
double retarded_time(double a, const WorldlineEvent& event);

/// From a track's event outside the horizon. The velocity is per unit of t.
WorldlineEvent to_boyer_lindquist(double a, const WorldlineEvent& event);

/// Its image in the equatorial plane.
WorldlineEvent mirrored(WorldlineEvent event);

/// The position, p, V and the six components of S.
using BodyState = std::array<double, 18>;
BodyState state_of(const SpinningBody& body);
SpinningBody body_of(std::span<const double> state);

/// sum += factor times `event`, in every component.
void add_scaled(WorldlineEvent& sum, double factor, const WorldlineEvent& event);

/// Events whose spacing changes smoothly, so that they can be interpolated and differenced.
struct Track {
  std::vector<double> times;
  std::vector<WorldlineEvent> events;
  Fate fate = Fate::Completed;  ///< why it ends
  bool meets_pole = false;      ///< then it ends there

  void add(const WorldlineEvent& event);
  WorldlineEvent at(double time) const;
  /// Where `quantity` first changes its sign, if it does.
  std::optional<WorldlineEvent> zero_of(
      const std::function<double(const WorldlineEvent&)>& quantity) const;
};

/// The events of `past`, which run backward from the first of `future`, and then those of `future`.
Track joined(const Track& past, const Track& future);

/// The source is singular on the axis. A track ends where sin(theta) falls below this.
inline constexpr double pole_distance = 0.005;
inline constexpr std::size_t most_track_events = 2'000'000;

struct Motion {
  Dynamics dynamics = Dynamics::T;  ///< T, P or OKS
  double a = 0;
  /// Adds to the rate of the state per unit of T, whose `position` is the velocity. May be empty.
  std::function<void(const LocalBody& local, SpinningBody& rate)> force{};
};

/// The derivative of the state by T, unless the spin condition breaks down.
std::optional<SpinningBody> track_rate(const Motion& motion, const SpinningBody& body);

/// What the spin adds to the pace: under P the worldline winds round its mean path.
double helix_pace(const Motion& motion, const SpinningBody& body);

/// The rate at which the state changes, per unit of T, from the position and the velocity.
double pace(const Vector4& position, const Vector4& velocity, double helix);

using TrackEnd = std::function<bool(const WorldlineEvent&)>;

/// Holds some events after `condition` first does, so that differences stay centred until there.
TrackEnd soon_after(TrackEnd condition);

/// Integrates in steps of `step` / pace, backward if that is negative, until `is_done`. The fate is
/// Plunged if the body comes deep inside the horizon, or going backward close to it.
Track follow(const Motion& motion, const SpinningBody& start, double step, const TrackEnd& is_done);

}  // namespace gyroflux
