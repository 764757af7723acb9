#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "gyroflux/request/parameters.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/paths/passage.hpp"
#include "gyroflux/results/case_result.hpp"

// A passage as a kind of path. results/path.hpp says what each function is for.
namespace gyroflux {

void for_each_field(PassageSurvey& survey, auto&& field) {
  field("fate", survey.fate);
  field("leaves_equator", survey.leaves_equator);
  field("first_seam_time", survey.first_seam.time);
  field("first_seam_jolt", survey.first_seam.jolt);
  field("last_seam_time", survey.last_seam.time);
  field("last_seam_jolt", survey.last_seam.jolt);
  field("first_time", survey.first_time);
  field("last_time", survey.last_time);
  field("merger_time", survey.merger_time);
  field("turning_time", survey.turning_time);
  field("inner_radius", survey.inner_radius);
  field("outer_radius", survey.outer_radius);
  field("fastest", survey.fastest);
  field("sinking_speed", survey.sinking_speed);
  field("helix_frequency", survey.helix_frequency);
  field("past_times", survey.past_times);
  field("past_radii", survey.past_radii);
  field("energy_scale", survey.energy_scale);
  field("phase_error", survey.phase_error);
  field("noise", survey.noise);
  field("roughest_place", survey.roughest_place);
  field("remark", survey.remark);
}

void for_each_field(Passage& passage, auto&& field) {
  field("path", passage.course);
  field("dynamics", passage.dynamics);
  field("a", passage.a);
  field("sigma", passage.sigma);
  field("r", passage.r);
  field("x", passage.x);
  field("theta", passage.theta);
  field("p", passage.p);
  field("e", passage.e);
  field("cos_inclination", passage.cos_inclination);
  field("velocity", passage.velocity);
  field("spin", passage.spin);
  field("energy", passage.energy);
  field("angular_momentum", passage.angular_momentum);
  field("mass_ratio", passage.mass_ratio);
  field("duration", passage.duration);
  field("worldline", passage.worldline);
  field("anchor", passage.anchor);
  field("torque_isco", passage.torque.isco);
  field("torque_inner_radius", passage.torque.inner_radius);
  field("torque_outer_radius", passage.torque.outer_radius);
  field("torque_coefficients", passage.torque.coefficients);
  field("table_knots", passage.table.spline.knots);
  field("table_coefficients", passage.table.spline.coefficients);
  field("table_first_join", passage.table.first_join);
  field("table_last_join", passage.table.last_join);
  field("table_first_width", passage.table.first_width);
  field("table_last_width", passage.table.last_width);
  for_each_field(passage.survey, field);
}

/// All but the series, under the names of their columns.
void for_each_summary(WaveMode& mode, auto&& field) {
  field("l", mode.l);
  field("m", mode.m);
  field("first_time", mode.first_time);
  field("spacing", mode.spacing);
  field("energy_infinity", mode.energy);
  field("angular_momentum_infinity", mode.angular_momentum);
  field("peak_amplitude", mode.peak_amplitude);
  field("peak_frequency", mode.peak_frequency);
  field("peak_time", mode.peak_time);
  field("error_peak_frequency", mode.error_peak_frequency);
  field("error_peak_time", mode.error_peak_time);
}

void for_each_field(WaveMode& mode, auto&& field) {
  for_each_summary(mode, field);
  field("psi4", mode.psi4);
  field("strain", mode.strain);
}

Passage requested_passage(const Request& request);
/// Throws InputError for a path that is bad input.
std::string find_path(Passage& passage, const Request& request, const Isco& isco);
inline int lowest_m(const Passage&) { return 0; }
inline std::string frequency_refusal(const Passage&, int, const SolverSettings&) {
  return "the frequency method needs an orbit that repeats";
}
inline double frequency_seconds(const Passage&, int, const SolverSettings&) { return 0; }
std::optional<CaseResult> frequency_result(const Passage& passage, int m,
                                           const SolverSettings& solver, bool is_term,
                                           const std::function<bool()>& should_stop);
/// What a row should say of its path, whose waves begin at `valid_from`.
std::string remark_on(const Passage& passage, double valid_from);
ResultSum sum_results(const Passage& passage, std::span<const CaseResult> terms,
                      const SumGoal& goal);
ModeDecay expected_decay(const Passage& passage, double tolerance);

}  // namespace gyroflux
