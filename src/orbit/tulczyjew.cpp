// The Tulczyjew condition: V = p / mu, with mu = 1.
#include "gyroflux/orbit/quadrupole.hpp"
#include "gyroflux/orbit/spin_condition.hpp"

namespace gyroflux {
namespace {

// With the force balance, the torque balance says p^3/p^0 = (v^3/v^0) (1 - q)/(1 + 2q), where
// q = sigma^2 / r^3.
std::optional<CircularState> circular_state(const Equator& equator, const Dual& sigma,
                                            const FrameVector& v) {
  const Dual q = sigma * sigma * equator.u * equator.u * equator.u;
  const Dual slip = 3 * q * v.along / (1 + 2 * q);
  const auto p = unit({v.lag + slip, v.along - slip});
  if (!p) return std::nullopt;
  return CircularState{.momentum = *p, .observer = *p, .mass_excess = 0};
}

// v is along p^a + 2 S^ab R_bcde p^c S^de / (4 mu^2 + R_bcde S^bc S^de), with mu^2 = -p.p.
// A quadrupole first takes (torque^ab p_b + S^ab force_b) / mu^2 from p.
std::optional<Closure> close(const LocalBody& local) {
  const Vector4& p = local.body.momentum;
  const Matrix4& S = local.body.spin;
  const double mu_squared = -local.geometry.dot(p, p);
  const double weight = 2 / (2 * mu_squared + contract(local.tide, S));
  Vector4 hidden = scaled(-weight, contract(S, contract(local.tide, p)));
  if (local.body.quadrupole != 0) {
    const auto [force, torque] = quadrupole_load(local);
    const Vector4 taken = combine(1 / mu_squared, contract(torque, local.geometry.lower(p)),
                                  1 / mu_squared, contract(S, local.geometry.lower(force)));
    hidden =
        combine(1, taken, -weight, contract(S, contract(local.tide, combine(1, p, -1, taken))));
  }
  const Vector4 tangent = combine(1, p, -1, hidden);
  const double norm = -local.geometry.dot(tangent, tangent);
  if (norm <= 0 || mu_squared <= 0) return std::nullopt;
  const Vector4 v = scaled(1 / std::sqrt(norm), tangent);
  return Closure{.velocity = v,
                 .hidden_momentum = hidden,
                 .observer = scaled(1 / std::sqrt(mu_squared), p),
                 .observer_rate = std::nullopt};
}

}  // namespace

const SpinCondition tulczyjew = {.circular_state = circular_state,
                                 .close = close,
                                 .free_observer = false,
                                 .observer_is_momentum = true,
                                 .takes_quadrupole = true,
                                 .has_spinning_bound_orbits = true};

}  // namespace gyroflux
