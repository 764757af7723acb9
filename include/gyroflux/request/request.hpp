#pragma once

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

/// Which key places the body. The first three are a Locator, and the others a BoundLocator.
enum class Position : int { Radius, Frequency, Isco, SemilatusRectum, AboveSeparatrix };

/// The table that a request names. It takes no part in comparisons: its checksum does.
struct LoadedWorldline {
  std::shared_ptr<const WorldlineTable> table;

  bool operator==(const LoadedWorldline&) const { return true; }
  std::strong_ordering operator<=>(const LoadedWorldline&) const {
    return std::strong_ordering::equal;
  }
};

struct PathRequest {
  Position position = Position::Radius;
  double value = 0;  ///< of that key; zero for the ISCO, and if there is none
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

  /// Whether it has r, x, p or above_separatrix.
  bool is_located() const { return value != 0 || position == Position::Isco; }
  bool is_given_by_p() const { return position >= Position::SemilatusRectum; }

  auto operator<=>(const PathRequest&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct Request {
  Body body;
  PathRequest path;

  auto operator<=>(const Request&) const = default;  // NOLINT(modernize-use-nullptr)
};

inline Request request_for(const OrbitRequest& circle) {
  return {{circle.dynamics, circle.a, circle.sigma, circle.quadrupole},
          {static_cast<Position>(circle.locator), circle.value}};
}

/// The request must be placed by r or x.
inline OrbitRequest circle_request(const Request& request) {
  const auto& [body, path] = request;
  return {body.dynamics, body.a,         body.sigma, static_cast<Locator>(path.position),
          path.value,    body.quadrupole};
}

/// The request must be given by p.
inline BoundRequest bound_request(const Request& request) {
  const auto& [body, path] = request;
  const BoundLocator locator = path.position == Position::AboveSeparatrix
                                   ? BoundLocator::AboveSeparatrix
                                   : BoundLocator::SemilatusRectum;
  return {body.dynamics, body.a, body.sigma, locator, path.value, path.e, path.cos_inclination};
}

}  // namespace gyroflux
