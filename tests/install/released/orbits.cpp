// Every function of orbit, on the geodesic at r = 9, whose frequency is 1/27.
#include <gyroflux/orbit/energetics.hpp>
#include <gyroflux/orbit/eob_hamiltonian.hpp>
#include <gyroflux/orbit/isco.hpp>
#include <gyroflux/orbit/mathisson_papapetrou.hpp>
#include <gyroflux/orbit/orbit_family.hpp>
#include <gyroflux/orbit/radial_modes.hpp>
#include <gyroflux/orbit/spin_stencil.hpp>
#include <gyroflux/orbit/trajectory.hpp>

#include "expect.hpp"

using namespace gyroflux;

namespace {

static_assert(name(Dynamics::OKS) == dynamics_names[2] && is_closed_form(Dynamics::BFG));
static_assert(is_closed_form(Dynamics::HamAna) && needs_schwarzschild(Dynamics::Ham));
static_assert(name(Fate::Completed) == "completed" && name(Fate::Plunged) == "plunged");
static_assert(name(Fate::Breakdown) == "breakdown" && name(Fate::TooStiff) == "too_stiff");

void use_branches() {
  const Equation root = [](const Dual& p, const Dual& u) -> std::optional<Balance> {
    return Balance{u * u - p, u, -u};
  };
  const auto above_two = [](const BranchPoint& point) { return point.unknown.value - 2; };
  const auto squared = [&](const BranchPoint& point) { return std::pow(above_two(point), 2); };
  const BranchPoint first = root_near(root, 1, 1.01).value();
  const BranchPoint last = follow(root, first, 9);
  EXPECT(near(last.unknown.value, 3) && near(reach(root, first, 4).value().unknown.value, 2));
  EXPECT(follow(root, first, 9, [](const BranchPoint&) { return true; }).parameter < 9);
  EXPECT(near(zero_between(root, first, last, above_two).parameter, 4));
  EXPECT(near(minimum_between(root, first, last, squared).parameter, 4, 1e-4));

  require_valid_spins(Dynamics::T, 0, 0);
  const OrbitFamily family(Dynamics::T, 0, 0);
  const BranchPoint point = family.at_radius(9).value();
  EXPECT(near(family.describe(point).omega, 1 / 27.0) && family.describe(point, 9).r == 9);
  EXPECT(near(family.at_frequency(1 / 9.0L).value().parameter, 9));
  EXPECT(std::isfinite(family.energy_by_spin(point)));
  const auto slope = [](const BranchPoint& at) { return at.binding_energy.slope; };
  EXPECT(near(family.outermost_zero(slope, weak_field_radius(0)).point.parameter, 6));
}

void use_balances() {
  const Dual speed = square_root(Dual(1) / Dual(6));
  const Equator equator(0, 9);
  const FrameVector v = unit(four_velocity(speed)).value();
  EXPECT(near(v.mass_squared().value, 1) && near(v.normal().along.value, v.time().value));
  EXPECT(near((equator.phi_component(v) / equator.t_component(v)).value, 1 / 27.0));
  EXPECT(near(equator.turning(v, v).value, 0) && near((equator.r * equator.u).value, 1));
  EXPECT(equator.a == 0 && near(equator.lapse.value, std::sqrt(7.0) / 3));
  EXPECT(equator.rest_rest.value == equator.rest_light.value && equator.light_light.value < 0);
  for (const SpinCondition* condition : {&tulczyjew, &pirani, &ohashi_kyrian_semerak}) {
    EXPECT(near(force_balance(*condition, equator, 0, speed).value().omega.value, 1 / 27.0));
    CircularOrbit orbit;
    set_body(orbit, equator, v, condition->circular_state(equator, 0, v).value());
    EXPECT(near(orbit.vt, std::sqrt(1.5)));
  }
  EXPECT(near(eob_balance(0, 9, speed).value().omega.value, 1 / 27.0));
  EXPECT(near(boyer_lindquist_radius_of(0.5, eob_radius_of(0.5, 9).value()).value(), 9));
}

void use_trajectories() {
  const CircularOrbit orbit = find_orbit({.sigma = 0.5, .value = 9}).orbit.value();
  const LocalBody local(0, launch(orbit, 0).value());
  const Closure closure = spin_condition(Dynamics::T)->close(local).value();
  EXPECT(near(invariants(local, closure).energy, orbit.energy) && near(local.spin_squared(), 0.25));
  EXPECT(near(rate_of_change(local, closure).position[1], 0));
  EXPECT(near(local.geometry.dot(local.along_spin(closure.velocity), closure.velocity), 0));
  EXPECT(local.force({}) == Vector4{} && local.tide != Matrix4{});
  EXPECT(aligned_spin(0, 9, local.body.momentum) == Matrix4{});
  const TrajectorySpan span{2 * pi / orbit.omega, 1};
  EXPECT(near(integrate_trajectory(Dynamics::T, 0, local.body, span).r_max, 9, 1e-6));
}

}  // namespace

void use_orbits() {
  const CircularOrbit orbit = find_orbit({.value = 9}).orbit.value();
  const OrbitSearch too_fast = find_orbit({.locator = Locator::Frequency, .value = 0.9});
  EXPECT(too_fast.reason == unreached_frequency_reason && *unmapped_radius_reason != '\0');
  const Isco isco = find_isco(Dynamics::T, 0, 0);
  EXPECT(near(isco.orbit.r, 6) && is_stable(orbit, isco) && *no_isco_reason(Dynamics::P) != '\0');
  EXPECT(near(find_energetics(Dynamics::T, 0, 0, orbit.x).value().orbit.r, 9));
  EXPECT(std::isfinite(radial_modes(orbit).mean) && !has_growing_mode(orbit));
  EXPECT(spin_stencil(orbit, Locator::Radius, 2, 1e-14).size() >= 4);
  use_branches();
  use_balances();
  use_trajectories();
}
