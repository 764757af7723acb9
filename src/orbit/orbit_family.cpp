#include "gyroflux/orbit/orbit_family.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "gyroflux/orbit/eob_hamiltonian.hpp"
#include "gyroflux/orbit/kerr_hamiltonian.hpp"
#include "gyroflux/orbit/mathisson_papapetrou.hpp"
#include "gyroflux/orbit/quadrupole.hpp"

namespace gyroflux {
namespace {

// Each step inward keeps this share of the distance to the horizon.
constexpr double frequency_search_ratio = 0.8;
constexpr double zero_search_ratio = 0.97;

bool past_highest_frequency(const BranchPoint& point) { return point.omega.slope >= 0; }

}  // namespace

void require_valid_spins(Dynamics dynamics, double a, double sigma) {
  require_valid_spins(dynamics, a, sigma, 0);
}

void require_valid_spins(Dynamics dynamics, double a, double sigma, double quadrupole) {
  if (!(std::abs(a) < 1)) throw std::invalid_argument("the hole's spin needs |a| < 1");
  if (!std::isfinite(sigma)) throw std::invalid_argument("sigma must be finite");
  if (!std::isfinite(quadrupole)) throw std::invalid_argument("the quadrupole must be finite");
  if (quadrupole != 0 && !takes_quadrupole(dynamics)) {
    throw std::invalid_argument("a quadrupole needs the dynamics T");
  }
  if (a != 0 && is_closed_form(dynamics)) {
    throw std::invalid_argument(std::string(name(dynamics)) + " needs a = 0");
  }
}

OrbitFamily::OrbitFamily(Dynamics dynamics, double a, Extended sigma, double quadrupole)
    : dynamics_(dynamics),
      a_(a),
      sigma_(sigma),
      quadrupole_(quadrupole),
      horizon_(1 + std::sqrt((1 - a_) * (1 + a_))) {
  require_valid_spins(dynamics, a, sigma, quadrupole);
  if (is_closed_form(dynamics)) {
    throw std::invalid_argument(std::string(name(dynamics)) +
                                " is a closed form and has no orbits");
  }
}

std::optional<Balance> OrbitFamily::balance(const Dual& sigma, const Dual& radius,
                                            const Dual& speed) const {
  if (!(radius.value > horizon_)) return std::nullopt;
  if (has_eob_radius(dynamics_)) return eob_balance(a_, sigma, radius, speed);
  const Equator equator(a_, radius);
  if (quadrupole_ == 0) return force_balance(*spin_condition(dynamics_), equator, sigma, speed);
  const auto circle = quadrupole_circle(equator, sigma, quadrupole_, speed);
  if (!circle) return std::nullopt;
  return force_balance(equator, sigma, circle->velocity, circle->state, circle->force);
}

Equation OrbitFamily::in_radius() const {
  return [this](const Dual& radius, const Dual& speed) { return balance(sigma_, radius, speed); };
}

Equation OrbitFamily::in_spin(Extended radius) const {
  return [this, radius](const Dual& sigma, const Dual& speed) {
    return balance(sigma, radius, speed);
  };
}

std::optional<BranchPoint> OrbitFamily::from_geodesic(Extended radius) const {
  const Extended root = std::sqrt(radius);
  const Extended clearance = radius * (radius - 3) + 2 * a_ * root;  // zero at the light ring
  if (!(radius > horizon_ && clearance > 0)) return std::nullopt;
  const Equation equation = in_spin(radius);
  const Extended speed = has_eob_radius(dynamics_) ? geodesic_eob_speed(a_, radius).value
                                                   : (root - a_) / std::sqrt(clearance);
  const auto geodesic = root_near(equation, 0, speed);
  const auto spinning = reach(equation, geodesic, sigma_);
  if (!spinning) return std::nullopt;
  return root_near(in_radius(), radius, spinning->unknown.value);
}

BranchPoint OrbitFamily::far_point(Extended radius) const {
  const auto point = from_geodesic(std::max(radius, weak_field_radius(sigma_, quadrupole_)));
  if (!point) throw std::logic_error("no circular orbit was found in the weak field");
  return *point;
}

std::optional<BranchPoint> OrbitFamily::at_radius(Extended radius) const {
  if (!(radius > horizon_)) return std::nullopt;
  if (radius * (radius - 3) + 2 * a_ * std::sqrt(radius) > 0) return from_geodesic(radius);
  // An aligned spin holds orbits inside the light ring, where no geodesic is left to start from.
  // They count as long as the frequency still grows inward, as it does along the geodesics.
  const auto point = reach(in_radius(), far_point(radius), radius);
  return point && !past_highest_frequency(*point) ? point : std::nullopt;
}

std::optional<BranchPoint> OrbitFamily::at_frequency(Extended x) const {
  const Extended omega = x * std::sqrt(x);
  const auto shortfall = [omega](const BranchPoint& point) {
    return 1 - point.omega.value / omega;
  };
  const Equation equation = in_radius();
  BranchPoint outer = far_point(1.1 / x);
  while (shortfall(outer) < 0) outer = far_point(1.5 * outer.parameter);
  for (;;) {
    const Extended next = horizon_ + frequency_search_ratio * (outer.parameter - horizon_);
    BranchPoint inner = follow(equation, outer, next, past_highest_frequency);
    const bool ended = inner.parameter != next || next == outer.parameter;
    const bool peaked = past_highest_frequency(inner);
    if (peaked) {
      inner = zero_between(equation, outer, inner, [](const auto& p) { return p.omega.slope; });
    }
    if (shortfall(inner) <= 0) {
      const BranchPoint point = zero_between(equation, outer, inner, shortfall);
      if (std::abs(shortfall(point)) > 1e-12)
        throw std::logic_error("the search by frequency did not converge");
      return point;
    }
    if (ended || peaked) return std::nullopt;
    outer = inner;
  }
}

OrbitFamily::Edge OrbitFamily::outermost_zero(
    const std::function<Extended(const BranchPoint&)>& function, Extended radius) const {
  const Equation equation = in_radius();
  BranchPoint outer = far_point(radius);
  BranchPoint middle = outer;
  for (;;) {
    const Extended next = horizon_ + zero_search_ratio * (middle.parameter - horizon_);
    const BranchPoint inner = follow(equation, middle, next);
    if (function(inner) <= 0) return {zero_between(equation, middle, inner, function), true};
    // Zeros vanish by merging in pairs, and one step can pass over both of a close pair.
    if (function(middle) < function(outer) && function(middle) < function(inner)) {
      const BranchPoint dip = minimum_between(equation, outer, inner, function);
      if (function(dip) <= 0) return {zero_between(equation, outer, dip, function), true};
    }
    if (inner.parameter != next || next == middle.parameter) return {inner, false};
    outer = middle;
    middle = inner;
  }
}

Extended OrbitFamily::energy_by_spin(const BranchPoint& point) const {
  const auto by_spin = root_near(in_spin(point.parameter), sigma_, point.unknown.value);
  if (!by_spin) return missing;
  return by_spin->binding_energy.slope -
         point.binding_energy.slope * by_spin->omega.slope / point.omega.slope;
}

// Where the mass mu and the spin S drift with r, so does E = mu E(r, S / mu). Their rates are those
// of a body that has just left the circle: d mu = -p.dp and dS = -sigma (V - p).dp.
Extended OrbitFamily::stability(const BranchPoint& point) const {
  const Extended at_fixed_body = point.binding_energy.slope;
  const SpinCondition* condition = spin_condition(dynamics_);
  if (condition == nullptr || condition->keeps_mass_and_spin) return at_fixed_body;
  const CircularOrbit orbit = describe(point);
  const auto by_spin = root_near(in_spin(point.parameter), sigma_, point.unknown.value);
  const auto body = launch(orbit, 1e-20);
  const auto by_speed = balance(sigma_, point.parameter, {point.unknown.value, 1});
  if (!by_spin || !by_speed || !body) return at_fixed_body;
  const LocalBody local(orbit.a, *body);
  const auto closure = condition->close(local);
  if (!closure) return at_fixed_body;
  const Vector4 force = local.geometry.lower(local.force(closure->velocity));
  const Extended mass_rate = -contract(force, body->momentum);
  const Extended spin_rate = sigma_ * (-contract(force, closure->observer) - mass_rate);
  const Extended energy_rate = at_fixed_body * closure->velocity[1] + mass_rate * orbit.energy +
                               (spin_rate - sigma_ * mass_rate) * by_spin->binding_energy.slope;
  // At large spins v^r and dE/dspeed pass through zero with no change of stability.
  const Extended margin = energy_rate / (body->momentum[1] * by_speed->binding_energy.slope);
  // Stability can also end at a pole of the closure, which this turns into a zero.
  return margin / (1 + margin * margin);
}

CircularOrbit OrbitFamily::describe(const BranchPoint& point, std::optional<Extended> r) const {
  const Extended omega = point.omega.value;
  CircularOrbit orbit;
  orbit.dynamics = dynamics_;
  orbit.a = a_;
  orbit.sigma = sigma_;
  orbit.quadrupole = quadrupole_;
  orbit.x = std::cbrt(omega * omega);
  orbit.omega = omega;
  orbit.energy = 1 + point.binding_energy.value;
  orbit.binding_energy = point.binding_energy.value;

  if (const SpinCondition* condition = spin_condition(dynamics_)) {
    const Equator equator(a_, point.parameter);
    const FrameVector v = four_velocity(point.unknown.value);
    orbit.r = point.parameter;
    if (quadrupole_ != 0) {
      const auto circle = quadrupole_circle(equator, sigma_, quadrupole_, point.unknown.value);
      if (circle) set_body(orbit, equator, circle->velocity, circle->state);
    } else if (const auto state = condition->circular_state(equator, sigma_, v)) {
      set_body(orbit, equator, v, *state);
    }
    return orbit;
  }

  const Extended pphi = point.unknown.value * centrifugal_radius(a_, point.parameter).value;
  orbit.eob_radius = point.parameter;
  orbit.eob_pphi = pphi;
  orbit.angular_momentum = pphi + sigma_;
  if (!r) r = boyer_lindquist_radius_of(a_, sigma_, point.parameter);
  if (!r) return orbit;
  orbit.r = *r;
  const Extended lag = 1 - a_ * omega;
  const Extended norm = 1 - 2 * lag * lag / *r - (*r * *r + a_ * a_) * omega * omega;
  if (norm > 0 && *r > horizon_) {
    orbit.vt = orbit.pt = orbit.observer_t = 1 / std::sqrt(norm);
    orbit.pphi = orbit.observer_phi = omega / std::sqrt(norm);
  }
  return orbit;
}

}  // namespace gyroflux
