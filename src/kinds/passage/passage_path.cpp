#include "gyroflux/kinds/passage/passage_path.hpp"

#include <fmt/format.h>

#include <cmath>

#include "gyroflux/request/input_error.hpp"
#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/paths/courses.hpp"
#include "gyroflux/paths/tabulated.hpp"

namespace gyroflux {

Passage requested_passage(const Request& request) {
  const auto& [body, path] = request;
  Passage passage{path.course, body.dynamics, body.a, body.sigma};
  if (path.kind == PathKind::Bound) {
    passage.p = path.value;
    passage.e = path.e;
    passage.cos_inclination = path.cos_inclination;
  } else if (path.value != 0) {
    (path.locator == Locator::Frequency ? passage.x : passage.r) = path.value;
  }
  if (path.course == Course::Encounter) {
    passage.energy = path.energy;
    passage.angular_momentum = path.angular_momentum.value_or(body.sigma);
  }
  if (path.velocity) {
    passage.theta = path.theta.value_or(pi / 2);
    passage.velocity = *path.velocity;
  }
  if (path.spin) {
    passage.spin = *path.spin;
    passage.sigma = std::hypot(passage.spin[0], passage.spin[1], passage.spin[2]);
  }
  passage.mass_ratio = path.mass_ratio.value_or(missing);
  passage.duration = path.duration.value_or(missing);
  passage.worldline = path.worldline;
  return passage;
}

std::string find_path(Passage& passage, const Request& request, const Isco&) try {
  passage = requested_passage(request);
  if (passage.course == Course::Encounter) return find_encounter(passage);
  if (passage.course == Course::Free) return find_free_path(passage);
  if (passage.course == Course::File)
    return find_tabulated_path(passage, *request.path.loaded.table);
  const OrbitSearch circle = find_orbit(circle_request(request));
  return circle.orbit ? find_inspiral(passage, *circle.orbit) : circle.reason;
} catch (const PathRefusal& refusal) {
  const std::string name = request.path.course == Course::File ? "" : file_name_of(request) + ": ";
  throw InputError(name + refusal.what());
}

std::string remark_on(const Passage& passage, double valid_from) {
  const PassageSurvey& survey = passage.survey;
  if (!(valid_from > survey.first_time)) return survey.remark;
  return fmt::format("{}{}the waves before u = {:g} are left out, also of the totals: {}",
                     survey.remark, survey.remark.empty() ? "" : "; ", valid_from,
                     passage.course == Course::File
                         ? "the table is not known well enough before its start"
                         : "the path's past is too short");
}

std::optional<CaseResult> frequency_result(const Passage& passage, int m,
                                           const SolverSettings& solver, bool,
                                           const std::function<bool()>&) {
  CaseResult result;
  result.flux.shortfall = frequency_refusal(passage, m, solver);
  return result;
}

}  // namespace gyroflux
