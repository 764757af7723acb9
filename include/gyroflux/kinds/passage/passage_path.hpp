#pragma once

#include "gyroflux/kinds/path_kind.hpp"

namespace gyroflux {

/// A path that does not repeat: an encounter, an inspiral, a free body or a table.
struct PassagePath final : PathKind {
  Passage passage;

  KindTraits traits() const override { return {.noun = "a waveform", .repeats = false}; }
  bool takes(const Request& request) const override;
  void check(const Request& request) const override;
  void adapt(Parameters& parameters) const override;
  void assign(const Request& request) override;
  Verdict find(const Request& request, const IscoSearch& isco) override;
  ResultSum sum(std::span<const CaseResult> terms, const SumGoal& goal) const override;
  ModeDecay expected_decay(double tolerance) const override;
  Verdict frequency_range(const Case&) const override {
    return {Status::NotConverged, "the frequency method needs an orbit that repeats"};
  }
  double frequency_seconds(const Case&) const override { return 0; }
  std::optional<CaseResult> frequency_result(const Case& task,
                                             const ShouldStop& should_stop) const override;
};

std::unique_ptr<const Problem> make_problem(const PassagePath& path, const Case& task);

/// What a row should say of its path, whose waves begin at `valid_from`.
std::string remark_on(const Passage& passage, double valid_from);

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
  field("scattering_angle", survey.scattering_angle);
  field("error_scattering_angle", survey.scattering_error);
  field("cut_times", survey.cuts.times);
  field("cut_widths", survey.cuts.widths);
  field("piece_inner_radii", survey.cuts.inner_radii);
  field("piece_outer_radii", survey.cuts.outer_radii);
  field("piece_start_radii", survey.cuts.start_radii);
  field("piece_fastest", survey.cuts.fastest);
  field("milestones", survey.cuts.milestones);
  field("milestone_error", survey.cuts.milestone_error);
  field("helix_waves", survey.cuts.helix_waves);
}

void for_each_field(PassagePath& path, auto&& field) {
  Passage& passage = path.passage;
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

}  // namespace gyroflux
