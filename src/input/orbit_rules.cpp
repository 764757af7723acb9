#include "gyroflux/input/orbit_rules.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/kinds/path.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

void refuse_foreign_keys(const Request& orbit) {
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
    throw BrokenRule(key.name(), fmt::format("that is for the path {}, and this one is {}",
                                             fmt::join(takers, " or "), name(orbit.path.course)));
  }
}

}  // namespace

Request in_standard_form(Request orbit, InputContext& context) {
  const auto note_once = [&](const std::string& note) {
    if (std::ranges::count(context.notes, note) == 0) context.notes.push_back(note);
  };
  // An orbit always runs toward +phi, so a retrograde one is named by the sign of a.
  if (orbit.path.cos_inclination < 0) {
    note_once(
        "a negative cos_inclination is a retrograde orbit; its rows have a positive one, and "
        "the opposite sign of a");
    orbit.path.cos_inclination = -orbit.path.cos_inclination;
    orbit.body.a = 0 - orbit.body.a;
  }
  if (const std::optional<std::string> note = kind_of(orbit).standardise(orbit)) note_once(*note);
  return orbit;
}

void check_rules(const Request& orbit) {
  const Body& body = orbit.body;
  if (body.a != 0 && is_closed_form(body.dynamics))
    throw BrokenRule("a", fmt::format("the dynamics {} needs a = 0", name(body.dynamics)));
  const PathKind& kind = kind_of(orbit);
  if (body.quadrupole != 0 &&
      !(kind.traits().takes_quadrupole && takes_quadrupole(body.dynamics))) {
    throw BrokenRule("quadrupole",
                     "only circles under the dynamics T, given by r or x, take a quadrupole");
  }
  refuse_foreign_keys(orbit);
  kind.check(orbit);
}

}  // namespace gyroflux
