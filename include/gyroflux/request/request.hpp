#pragma once

#include <algorithm>
#include <compare>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gyroflux/orbit/bound_orbit.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/paths/tabulated.hpp"

// What one entry under `orbits` asks for: a body, and the path that it is to follow.
namespace gyroflux {

/// The small body, and the spin of the hole that it moves around.
struct Body {
  Dynamics dynamics = Dynamics::T;
  double a = 0;
  double sigma = 0;
  double quadrupole = 0;

  auto operator<=>(const Body&) const = default;  // NOLINT(modernize-use-nullptr)
};

inline Body body_of(const CircularOrbit& orbit) {
  return {orbit.dynamics, orbit.a, orbit.sigma, orbit.quadrupole};
}

enum class PathKind : int { Circle, Bound };

/// The table that a request names. It takes no part in comparisons: its checksum does.
struct LoadedWorldline {
  std::shared_ptr<const WorldlineTable> table;

  bool operator==(const LoadedWorldline&) const { return true; }
  std::strong_ordering operator<=>(const LoadedWorldline&) const {
    return std::strong_ordering::equal;
  }
};

struct PathRequest {
  PathKind kind = PathKind::Circle;  ///< of an orbit, or of the one that a passage starts on
  Locator locator = Locator::Radius;
  BoundLocator bound_locator = BoundLocator::SemilatusRectum;
  double value = 0;  ///< what the locator of its kind names; zero for the ISCO
  double e = 0;
  double cos_inclination = 1;
  Course course = Course::Orbit;
  double energy = 1;
  std::optional<double> angular_momentum{};
  std::optional<double> mass_ratio{};
  std::optional<double> theta{};
  std::optional<std::vector<double>> velocity{};
  std::optional<std::vector<double>> spin{};
  std::optional<double> duration{};
  std::string worldline{};
  std::optional<double> worldline_checksum{};
  LoadedWorldline loaded{};

  bool is_passage() const { return course != Course::Orbit; }
  /// Whether it has r, x, p or above_separatrix.
  bool is_located() const { return value != 0 || locator == Locator::Isco; }

  auto operator<=>(const PathRequest&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct Request {
  Body body;
  PathRequest path;

  auto operator<=>(const Request&) const = default;  // NOLINT(modernize-use-nullptr)
};

inline bool has_passages(const std::vector<Request>& requests) {
  return std::ranges::any_of(requests,
                             [](const Request& each) { return each.path.is_passage(); });
}

inline Request request_for(const OrbitRequest& circle) {
  return {{circle.dynamics, circle.a, circle.sigma, circle.quadrupole},
          {.locator = circle.locator, .value = circle.value}};
}

/// The request must be for a circle.
inline OrbitRequest circle_request(const Request& request) {
  const auto& [body, path] = request;
  return {body.dynamics, body.a, body.sigma, path.locator, path.value, body.quadrupole};
}

/// The request must be for a bound orbit.
inline BoundRequest bound_request(const Request& request) {
  const auto& [body, path] = request;
  return {body.dynamics, body.a, body.sigma,          path.bound_locator,
          path.value,    path.e, path.cos_inclination};
}

}  // namespace gyroflux
