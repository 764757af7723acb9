#pragma once

#include "gyroflux/kinds/path_kind.hpp"
#include "gyroflux/orbit/trajectory.hpp"

namespace gyroflux {

/// A circular orbit on the equator, given by r or x.
struct Circle final : PathKind {
  CircularOrbit orbit;                ///< until it is found, only what the request fixes
  Locator locator = Locator::Radius;  ///< what the spin derivative holds fixed
  std::optional<bool> stable;

  Circle() = default;
  Circle(const CircularOrbit& orbit, Locator locator, std::optional<bool> stable = {})
      : orbit(orbit), locator(locator), stable(stable) {}

  KindTraits traits() const override {
    return {.noun = "a circle given by r or x",
            .lowest_m = 1,
            .has_one_frequency = true,
            .takes_quadrupole = true};
  }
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
  Stability stability(const IscoSearch& isco) const override;
  ResidualMultipole residual(int l, int m, Complex strain) const override;
  std::string slope_refusal(HeldFixed held) const override;
  OrbitSlopes slopes(HeldFixed held) const override;
  std::optional<SpinningBody> start(double kick) const override { return launch(orbit, kick); }
};

std::unique_ptr<const Problem> make_problem(const Circle& circle, const Case& task);

void for_each_field(CircularOrbit& orbit, auto&& field) {
  field("dynamics", orbit.dynamics);
  field("a", orbit.a);
  field("sigma", orbit.sigma);
  field("r", orbit.r);
  field("x", orbit.x);
  field("omega", orbit.omega);
  field("energy", orbit.energy);
  field("binding_energy", orbit.binding_energy);
  field("angular_momentum", orbit.angular_momentum);
  field("vt", orbit.vt);
  field("pt", orbit.pt);
  field("pphi", orbit.pphi);
  field("observer_t", orbit.observer_t);
  field("observer_phi", orbit.observer_phi);
  field("eob_radius", orbit.eob_radius);
  field("eob_pphi", orbit.eob_pphi);
  field("quadrupole", orbit.quadrupole);
}
static_assert(sizeof(CircularOrbit) == 17 * sizeof(double),
              "a rerun computes from stored orbits, so every member must be a field");

void for_each_field(Circle& circle, auto&& field) {
  for_each_field(circle.orbit, field);
  field("locator", circle.locator);
  field("stable", circle.stable);
}

void for_each_field(Isco& isco, auto&& field) {
  for_each_field(isco.orbit, field);
  field("exists", isco.exists);
  field("stable_from", isco.stable_from);
}

}  // namespace gyroflux
