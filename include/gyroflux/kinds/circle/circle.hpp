#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "gyroflux/request/parameters.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/results/case_result.hpp"

// The circle as a kind of path. results/path.hpp says what each function is for.
namespace gyroflux {

struct Circle {
  CircularOrbit orbit;                ///< until it is found, only what the request fixes
  Locator locator = Locator::Radius;  ///< what the spin derivative holds fixed
  std::optional<bool> stable;
};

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

Circle requested_circle(const Request& request);
std::string find_path(Circle& circle, const Request& request, const Isco& isco);
inline int lowest_m(const Circle&) { return 1; }
std::string frequency_refusal(const Circle& circle, int m, const SolverSettings& solver);
double frequency_seconds(const Circle& circle, int m, const SolverSettings& solver);
std::optional<CaseResult> frequency_result(const Circle& circle, int m,
                                           const SolverSettings& solver, bool is_term,
                                           const std::function<bool()>& should_stop);
ResultSum sum_results(const Circle& circle, std::span<const CaseResult> terms, const SumGoal& goal);
inline ModeDecay expected_decay(const Circle& circle, double) { return mode_decay(circle.orbit); }

}  // namespace gyroflux
