// Every aggregate is filled by position and read by name, so a new member can only come last.
#include <gyroflux/frequency/radial_equation.hpp>
#include <gyroflux/frequency/spheroidal_mode.hpp>
#include <gyroflux/frequency/spin_derivative.hpp>
#include <gyroflux/orbit/branch.hpp>
#include <gyroflux/orbit/energetics.hpp>
#include <gyroflux/orbit/isco.hpp>
#include <gyroflux/orbit/orbit_family.hpp>
#include <gyroflux/orbit/radial_modes.hpp>
#include <gyroflux/orbit/spin_condition.hpp>
#include <gyroflux/orbit/spin_stencil.hpp>
#include <gyroflux/orbit/trajectory.hpp>
#include <gyroflux/source/stress_energy.hpp>
#include <gyroflux/spacetime/hyperboloidal.hpp>
#include <gyroflux/waves/mode_sum.hpp>
#include <gyroflux/waves/series_tail.hpp>

#include "expect.hpp"

using namespace gyroflux;

namespace {

long double number(long double value) { return value; }
long double number(double value) { return value; }
long double number(int value) { return value; }
long double number(std::int64_t value) { return value; }
long double number(Complex value) { return value.real(); }
long double number(const Dual& value) { return value.value; }
long double number(const Jet& value) { return value.value().real(); }
template <class List>
auto number(const List& list) -> decltype(list[0], 0.0L) {
  return number(list[0]);
}

/// Whether the members, or their first elements, are 1, 2, 3 and so on.
template <class... Members>
bool count(const Members&... members) {
  int next = 0;
  return ((number(members) == ++next) && ...);
}

void of_geometry() {
  const auto [value, slope] = HarmonicValue{.value = 1, .slope = 2};
  const auto [lambda, coefficients] = Spheroidal{.lambda = 1, .coefficients = {2}};
  const auto [a, scri] = HyperboloidalSlicing{.a = 1, .scri = 2};
  EXPECT(count(value, slope) && count(lambda, coefficients) && count(a, scri));
  const TeukolskyCoefficients c{1, 2, 3, 4, 5, 6};
  EXPECT(count(c.tt, c.ty, c.yy, c.t, c.y, c.field));
  const Tetrad t{1, 2, {3}, {4}, {5}, {6}, 7, 8, 9, 10, 11, 12};
  EXPECT(count(t.z, t.volume, t.n, t.mbar, t.n_lower, t.mbar_lower, t.alpha, t.beta, t.gamma, t.mu,
               t.pi, t.tau));
}

void of_orbits() {
  const OrbitRequest request{Dynamics::P, 1, 2, Locator::Isco, 3};
  EXPECT(request.dynamics == Dynamics::P && request.locator == Locator::Isco);
  EXPECT(count(request.a, request.sigma, request.value) && OrbitRequest{} < request);
  const CircularOrbit o{Dynamics::P, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  EXPECT(o.dynamics == Dynamics::P);
  EXPECT(count(o.a, o.sigma, o.r, o.x, o.omega, o.energy, o.binding_energy, o.angular_momentum,
               o.vt, o.pt, o.pphi, o.observer_t, o.observer_phi, o.eob_radius, o.eob_pphi));
  const auto [orbit, reason] = OrbitSearch{.orbit = o, .reason = "none"};
  EXPECT(orbit && reason == "none");
  const Energetics energetics{o, 2, 3};
  EXPECT(count(energetics.orbit.a, energetics.spin_fraction, energetics.spin_orbit));
  const Isco isco{true, o, 2};
  EXPECT(isco.exists && count(isco.orbit.a, isco.stable_from));
  const SpinNode node{o, 2, 3};
  EXPECT(count(node.orbit.a, node.weight, node.rough_weight));
  const auto [mean, discriminant] = RadialModes{.mean = 1, .discriminant = 2};
  EXPECT(count(mean, discriminant));
  const Balance balance{1, 2, 3};
  EXPECT(count(balance.residual, balance.omega, balance.binding_energy));
  const OrbitFamily::Edge edge{BranchPoint{1, 2, 3, 4, true}, true};
  const BranchPoint& p = edge.point;
  EXPECT(count(p.parameter, p.unknown, p.omega, p.binding_energy) && p.rising && edge.is_zero);
  const CircularState s{FrameVector{1, 2}, {3, 4}, 5};
  EXPECT(count(s.momentum.lag, s.momentum.along, s.observer.lag, s.observer.along, s.mass_excess));
  const SpinCondition condition{pirani.circular_state, pirani.close, true};
  EXPECT(condition.free_observer && condition.close == pirani.close);
}

void of_trajectories() {
  const SpinningBody b{{1}, {2}, {{{3}}}, {4}};
  EXPECT(count(b.position, b.momentum, b.spin, b.observer));
  const Closure c{{1}, {2}, {3}, Vector4{4}};
  EXPECT(count(c.velocity, c.hidden_momentum, c.observer, *c.observer_rate));
  const Invariants i{1, 2, 3, 4, 5, 6};
  EXPECT(count(i.energy, i.angular_momentum, i.spin, i.dynamical_mass, i.kinematic_mass,
               i.spin_condition));
  const TrajectorySpan span{1, 2, 3, 4};
  EXPECT(count(span.period, span.periods, span.samples_per_period, span.most_steps));
  const WorldlinePoint p{b, {2}, {3}};
  EXPECT(count(p.body.position, p.velocity, p.invariants.energy));
  const Trajectory t{Fate::Escaped, {p}, p, 3, 4, 5, {6}};
  EXPECT(t.fate == Fate::Escaped);
  EXPECT(count(t.worldline[0].body.position, t.last.velocity, t.steps, t.r_min, t.r_max,
               t.drift.energy));
}

void of_waves() {
  const StressEnergy body{{{{1}}}, {{{2}}}};
  const ComponentWeights weights{1, 2};
  EXPECT(count(body.value, body.slope) && count(weights.value, weights.slope));
  const auto [l, amplitude, horizon] = Multipole{.l = 1, .amplitude = 2, .flux_horizon = 3};
  EXPECT(count(l, amplitude, horizon));
  const ModeSum sum{ModeFlux{1, 2, 3, 4, 5, 6, 7, 8, {Multipole{9, 0, 0}}, "none"}, 10};
  const ModeFlux& f = sum.total;
  EXPECT(f.shortfall == "none");
  EXPECT(count(f.infinity, f.horizon, f.error, f.error_horizon, f.dinfinity_dsigma,
               f.dhorizon_dsigma, f.error_dinfinity, f.error_dhorizon, f.multipoles[0].l,
               sum.further));
  const ModeSumGoal goal{1, 2, HorizonScale::LargerFlux};
  EXPECT(count(goal.tolerance, goal.highest_m) && goal.horizon_scale != HorizonScale::Itself);
  const SeriesTail tail{1, 2};
  EXPECT(count(tail.remainder, tail.ratio));
  const HeunState<double> state{1, 2, 3, 4, 5};
  EXPECT(count(state.x, state.value, state.slope, state.exponent, state.noise));
  const ConfluentHeun<double> heun{1, 2, 3, 4, 5, 6};
  EXPECT(count(heun.d, heun.p0, heun.p1, heun.p2, heun.q0, heun.q1));
  const RadialSolution<double> radial{1, 2, {3}, 4};
  EXPECT(count(radial.mantissa, radial.exponent, radial.derivatives, radial.round_off));
  const SpheroidalMode m{1, FluxTerm{2, 3, 4}, {5}};
  EXPECT(count(m.amplitude, m.infinity.value, m.infinity.round_off, m.infinity.ceiling,
               m.horizon.value));
  const SpinDerivatives d{SpinDerivative{1, 2, 3}, {4}};
  EXPECT(count(d.infinity.value, d.infinity.truncation, d.infinity.noise, d.horizon.value));
}

}  // namespace

void use_aggregates() {
  of_geometry();
  of_orbits();
  of_trajectories();
  of_waves();
}
