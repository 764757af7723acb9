#include "gyroflux/input/orbit_rules.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/orbit/isco.hpp"

namespace gyroflux {
namespace {

void note_once(InputContext& context, const std::string& note) {
  if (std::ranges::count(context.notes, note) == 0) context.notes.push_back(note);
}

/// Of the orbits with spin, only those of T are known by p. With e = 0 the others are circles.
Request as_circle_if_needed(const Request& orbit, InputContext& context) {
  const auto& [body, path] = orbit;
  if (path.is_passage() || path.kind != PathKind::Bound || body.dynamics == Dynamics::T ||
      path.e != 0 || path.cos_inclination != 1 || (body.a != 0 && is_closed_form(body.dynamics))) {
    return orbit;
  }
  const bool is_offset = path.bound_locator == BoundLocator::AboveSeparatrix;
  const double r =
      path.value + (is_offset ? find_isco(body.dynamics, body.a, body.sigma).orbit.r : 0);
  if (std::isnan(r)) return orbit;
  note_once(context, "except under T, an orbit with e = 0 is taken as the circle r = p");
  Request circle = orbit;
  circle.path.kind = PathKind::Circle;
  circle.path.bound_locator = BoundLocator::SemilatusRectum;
  circle.path.value = r;
  return circle;
}

/// An orbit always runs toward +phi, so a retrograde one is named by the sign of a.
Request turned_prograde(Request orbit, InputContext& context) {
  if (orbit.path.cos_inclination >= 0) return orbit;
  note_once(context,
            "a negative cos_inclination is a retrograde orbit; its rows have a positive one, and "
            "the opposite sign of a");
  orbit.path.cos_inclination = -orbit.path.cos_inclination;
  orbit.body.a = 0 - orbit.body.a;
  return orbit;
}

std::optional<BrokenRule> foreign_key(const Request& orbit) {
  for (const ParameterKey& key : parameter_keys()) {
    if ((key.courses & course_bit(orbit.path.course)) != 0 ||
        goes_unsaid(key, key.orbit.get(orbit))) {
      continue;
    }
    std::vector<std::string_view> takers;
    for (std::size_t i = 0; i < course_names.size(); ++i) {
      if ((key.courses & course_bit(static_cast<Course>(i))) != 0)
        takers.push_back(course_names[i]);
    }
    return {{key.name(), fmt::format("that is for the path {}, and this one is {}",
                                     fmt::join(takers, " or "), name(orbit.path.course))}};
  }
  return std::nullopt;
}

/// Of p, e and the inclination.
std::optional<BrokenRule> broken_shape(const PathRequest& path, const BoundRequest& request) {
  if (path.kind == PathKind::Circle) {
    const char* rule = "r and x name circles on the equator; give p in their place";
    if (path.e != 0) return {{"e", rule}};
    if (path.cos_inclination != 1) return {{"cos_inclination", rule}};
    return std::nullopt;
  }
  if (path.cos_inclination < smallest_cos_inclination) {
    return {{"cos_inclination",
             fmt::format("a polar orbit is out of range; give {} to 1, with either sign",
                         smallest_cos_inclination)}};
  }
  const std::string fault = bound_request_fault(request);
  return fault.empty() ? std::nullopt : std::optional(BrokenRule{"", fault});
}

std::optional<BrokenRule> broken_start(const Request& orbit) {
  const PathRequest& path = orbit.path;
  if (path.spin && orbit.body.sigma != 0)
    return {{"spin", "that stands in place of sigma; give only one"}};
  if (path.locator == Locator::Isco) return {{"r", "a free body needs a number here"}};
  if (path.kind == PathKind::Bound) {
    const char* rule = "p, e and cos_inclination fix the start; give r with that";
    if (path.velocity) return {{"velocity", rule}};
    if (path.theta) return {{"theta", rule}};
  } else if (path.is_located() && !path.velocity) {
    return {{"", "a free body that starts at r needs a velocity, as in 0,0,0.4"}};
  } else if (const auto& v = path.velocity; v && !(std::hypot((*v)[0], (*v)[1], (*v)[2]) < 1)) {
    return {{"velocity", "that is faster than light, whose speed is 1"}};
  }
  BoundRequest geodesic = bound_request(orbit);
  geodesic.dynamics = Dynamics::T;
  geodesic.sigma = 0;
  return broken_shape(path, geodesic);
}

std::optional<BrokenRule> broken_passage(const Request& orbit) {
  const PathRequest& path = orbit.path;
  if (!moves_freely(orbit.body.dynamics)) {
    return {{"dynamics", "only T, P and OKS have equations of motion for such a path"}};
  }
  if (path.course == Course::Inspiral && !path.mass_ratio) {
    return {{"", "an inspiral needs a mass_ratio, such as 1e-3"}};
  }
  if (path.course == Course::File && path.worldline.empty()) {
    return {{"", "the path file needs a worldline, which is a table of t, r, theta and phi"}};
  }
  return path.course == Course::Free ? broken_start(orbit) : std::nullopt;
}

}  // namespace

Request in_standard_form(const Request& orbit, InputContext& context) {
  return as_circle_if_needed(turned_prograde(orbit, context), context);
}

std::optional<BrokenRule> broken_rule(const Request& orbit) {
  const auto& [body, path] = orbit;
  if (body.a != 0 && is_closed_form(body.dynamics)) {
    return {{"a", fmt::format("the dynamics {} needs a = 0", name(body.dynamics))}};
  }
  const bool is_circle = !path.is_passage() && path.kind == PathKind::Circle && path.e == 0 &&
                         path.cos_inclination == 1;
  if (body.quadrupole != 0 && !(is_circle && body.dynamics == Dynamics::T)) {
    return {
        {"quadrupole", "only circles under the dynamics T, given by r or x, take a quadrupole"}};
  }
  if (auto broken = foreign_key(orbit)) return broken;
  return path.is_passage() ? broken_passage(orbit) : broken_shape(path, bound_request(orbit));
}

}  // namespace gyroflux
