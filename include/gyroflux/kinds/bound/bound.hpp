#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "gyroflux/request/parameters.hpp"
#include "gyroflux/orbit/bound_orbit.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/results/case_result.hpp"

// An eccentric or inclined orbit as a kind of path. results/path.hpp says what each function is
// for.
namespace gyroflux {

struct Bound {
  BoundOrbit orbit;    ///< until it is found, only what the request fixes
  double r = missing;  ///< only where it is constant
  double x = missing;  ///< of omega_phi
  std::optional<bool> stable;
};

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
}
static_assert(sizeof(BoundOrbit) == 14 * sizeof(double),
              "a rerun computes from stored orbits, so every member must be a field");

Bound requested_bound(const Request& request);
std::string find_path(Bound& bound, const Request& request, const Isco& isco);
inline int lowest_m(const Bound&) { return 0; }
std::string frequency_refusal(const Bound& bound, int m, const SolverSettings& solver);
double frequency_seconds(const Bound& bound, int m, const SolverSettings& solver);
std::optional<CaseResult> frequency_result(const Bound& bound, int m, const SolverSettings& solver,
                                           bool is_term, const std::function<bool()>& should_stop);
ResultSum sum_results(const Bound& bound, std::span<const CaseResult> terms, const SumGoal& goal);
ModeDecay expected_decay(const Bound& bound, double tolerance);

}  // namespace gyroflux
