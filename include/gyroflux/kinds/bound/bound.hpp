#pragma once

#include "gyroflux/kinds/path_kind.hpp"

namespace gyroflux {

/// An orbit that is given by p, and may be eccentric or inclined.
struct Bound final : PathKind {
  BoundOrbit orbit;    ///< until it is found, only what the request fixes
  double r = missing;  ///< only where it is constant
  double x = missing;  ///< of omega_phi
  std::optional<bool> stable;
  int spin_order = -1;  ///< 1 if it is linear in sigma

  KindTraits traits() const override {
    return {.noun = "an orbit given by p", .has_elements = true};
  }
  std::optional<std::string> standardise(Request& request) const override;
  bool takes(const Request& request) const override;
  void check(const Request& request) const override;
  void adapt(Parameters& parameters) const override;
  void assign(const Request& request) override;
  Verdict find(const Request& request, const IscoSearch& isco) override;
  ResultSum sum(std::span<const CaseResult> terms, const SumGoal& goal) const override;
  ModeDecay expected_decay(double tolerance) const override;
  Verdict frequency_range(const Case& task) const override;
  double frequency_seconds(const Case& task) const override;
  std::optional<CaseResult> frequency_result(const Case& task,
                                             const ShouldStop& should_stop) const override;
  std::string slope_refusal(HeldFixed held) const override;
  OrbitSlopes slopes(HeldFixed held) const override;
  std::optional<SpinningBody> start(double kick) const override;
};

std::unique_ptr<const Problem> make_problem(const Bound& bound, const Case& task);

void for_each_field(Bound& bound, auto&& field) {
  BoundOrbit& orbit = bound.orbit;
  field("dynamics", orbit.dynamics);
  field("a", orbit.a);
  field("sigma", orbit.sigma);
  field("p", orbit.p);
  field("e", orbit.e);
  field("cos_inclination", orbit.cos_inclination);
  field("energy", orbit.energy);
  field("binding_energy", orbit.binding_energy);
  field("angular_momentum", orbit.angular_momentum);
  field("carter_constant", orbit.carter_constant);
  field("omega_r", orbit.omega_r);
  field("omega_theta", orbit.omega_theta);
  field("omega_phi", orbit.omega_phi);
  field("separatrix", orbit.separatrix);
  field("r", bound.r);
  field("x", bound.x);
  field("omega", orbit.omega_phi);
  field("stable", bound.stable);
  field("spin_order", bound.spin_order);
}
static_assert(sizeof(BoundOrbit) == 14 * sizeof(double),
              "a rerun computes from stored orbits, so every member must be a field");

}  // namespace gyroflux
