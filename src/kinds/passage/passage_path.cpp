#include <fmt/format.h>

#include <cmath>
#include <tuple>

#include "gyroflux/kinds/path.hpp"
#include "gyroflux/paths/courses.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

void check_free_start(const Request& request) {
  const PathRequest& path = request.path;
  if (path.spin && request.body.sigma != 0)
    throw BrokenRule("spin", "that stands in place of sigma; give only one");
  if (path.position == Position::Isco) throw BrokenRule("r", "a free body needs a number here");
  if (path.is_given_by_p()) {
    const char* rule = "p, e and cos_inclination fix the start; give r with that";
    if (path.velocity) throw BrokenRule("velocity", rule);
    if (path.theta) throw BrokenRule("theta", rule);
  } else if (path.is_located() && !path.velocity) {
    throw BrokenRule("", "a free body that starts at r needs a velocity, as in 0,0,0.4");
  } else if (const auto& v = path.velocity; v && !(std::hypot((*v)[0], (*v)[1], (*v)[2]) < 1)) {
    throw BrokenRule("velocity", "that is faster than light, whose speed is 1");
  }
  const Request geodesic{{.a = request.body.a},
                         {path.position, path.value, path.e, path.cos_inclination}};
  kind_of(geodesic).check(geodesic);
}

std::string find_passage(Passage& passage, const Request& request) {
  if (passage.course == Course::Encounter) return find_encounter(passage);
  if (passage.course == Course::Free) return find_free_path(passage);
  if (passage.course == Course::File)
    return find_tabulated_path(passage, *request.path.loaded.table);
  const OrbitSearch circle = find_orbit(circle_request(request));
  return circle.orbit ? find_inspiral(passage, *circle.orbit) : circle.reason;
}

}  // namespace

bool PassagePath::takes(const Request& request) const {
  return request.path.course != Course::Orbit;
}

void PassagePath::check(const Request& request) const {
  const PathRequest& path = request.path;
  if (!moves_freely(request.body.dynamics))
    throw BrokenRule("dynamics", "only T, P and OKS have equations of motion for such a path");
  if (path.course == Course::Inspiral && !path.mass_ratio)
    throw BrokenRule("", "an inspiral needs a mass_ratio, such as 1e-3");
  if (path.course == Course::File && path.worldline.empty())
    throw BrokenRule("",
                     "the path file needs a worldline, which is a table of t, r, theta and phi");
  if (path.course == Course::Free) check_free_start(request);
}

void PassagePath::adapt(Parameters& parameters) const {
  const auto is_given = [&](const char* key) { return parameters.places.contains(key); };
  const SolverSettings& solver = parameters.solver;
  for (const auto& [is_wrong, key, rule] : {
           std::tuple(solver.method != Method::Time, "solver.method",
                      "a waveform needs the time method"),
           std::tuple(solver.final_time.has_value(), "solver.final_time",
                      "a waveform ends with its path; a free body takes orbits.duration"),
       }) {
    if (is_wrong) throw InputError(fmt::format("{}: {}", parameters.place(key), rule));
  }
  if (!is_given("modes.m")) parameters.m.clear();
  if (!is_given("solver.tolerance")) parameters.solver.tolerance = default_waveform_tolerance;
}

void PassagePath::assign(const Request& request) {
  const auto& [body, path] = request;
  passage = {path.course, body.dynamics, body.a, body.sigma};
  if (path.is_given_by_p()) {
    passage.p = path.value;
    passage.e = path.e;
    passage.cos_inclination = path.cos_inclination;
  } else if (path.value != 0) {
    (path.position == Position::Frequency ? passage.x : passage.r) = path.value;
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
}

Verdict PassagePath::find(const Request& request, const IscoSearch&) {
  assign(request);
  return verdict_on(find_passage(passage, request), Status::NoOrbit);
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

std::optional<CaseResult> PassagePath::frequency_result(const Case& task, const ShouldStop&) const {
  CaseResult result;
  result.judge(frequency_range(task));
  return result;
}

}  // namespace gyroflux
