#include "gyroflux/source/source_weights.hpp"

#include "gyroflux/source/stress_energy.hpp"
#include "gyroflux/spacetime/tetrad.hpp"

namespace gyroflux {
namespace {

/// The adjoint of X + c, [X, c] f = c f - d_a(sqrt(-g) X^a f) / sqrt(-g). Each leg points along
/// only one of r and theta, so this is  potential f - flow d f.
struct AdjointDerivative {
  Jet potential;
  Jet flow;
  Jet (*derivative)(const Jet&);

  AdjointDerivative plus(const Jet& c) const { return {potential + c, flow, derivative}; }
  Jet operator()(const Jet& f) const { return potential * f - flow * derivative(f); }
};

/// [X, 0] on functions proportional to exp(i m (Omega t - phi)).
AdjointDerivative adjoint(const JetVector& leg, int direction, const Jet& volume, int m,
                          double orbital_frequency) {
  const auto derivative = direction == 1 ? d_r : d_theta;
  const Jet rotation = Complex(0, m) * (orbital_frequency * leg[0] - leg[3]);
  return {-rotation - derivative(volume * leg[direction]) / volume, leg[direction], derivative};
}

}  // namespace

// The adjoint of Teukolsky's source operator turns the test function into a metric perturbation,
// on which the body's stress-energy acts.
SourceWeights source_weights(const CircularOrbit& orbit, int m) {
  const Tetrad e = equatorial_tetrad(orbit.a, orbit.r);
  const AdjointDerivative n = adjoint(e.n, 1, e.volume, m, orbit.omega);
  const AdjointDerivative mbar = adjoint(e.mbar, 2, e.volume, m, orbit.omega);
  const auto first_n = n.plus(3.0 * e.gamma - conj(e.gamma) + 4.0 * e.mu + conj(e.mu));
  const auto first_m = mbar.plus(conj(e.beta - e.tau) + 3.0 * e.alpha + 4.0 * e.pi);
  const auto m_after_m = mbar.plus(conj(2.0 * e.beta - e.tau) + 2.0 * e.alpha);
  const auto n_after_n = n.plus(2.0 * (e.gamma - conj(e.gamma)) + conj(e.mu));
  const auto m_after_n = mbar.plus(2.0 * (e.alpha - conj(e.tau)));
  const auto n_after_m = n.plus(2.0 * (e.gamma + conj(e.mu)));

  const StressEnergy body = stress_energy(orbit, m);
  const ComponentWeights nn = project(body, e.n_lower, e.n_lower);
  const ComponentWeights nm = project(body, e.n_lower, e.mbar_lower);
  const ComponentWeights mm = project(body, e.mbar_lower, e.mbar_lower);

  const Jet z4 = (e.z * e.z) * (e.z * e.z);
  SourceWeights weights{};
  for (int j = 0; j <= Jet::degree; ++j) {
    for (int k = 0; j + k <= Jet::degree; ++k) {
      const Jet f = z4 * Jet::unit_derivative(j, k);
      const Jet fn = first_n(f);
      const Jet fm = first_m(f);
      weights[j][k] = nm(m_after_n(fn) + n_after_m(fm)) - nn(m_after_m(fm)) - mm(n_after_n(fn));
    }
  }
  return weights;
}

Complex act_on(const SourceWeights& weights, const Jet& test_function) {
  Complex sum;
  for (int j = 0; j <= Jet::degree; ++j) {
    for (int k = 0; j + k <= Jet::degree; ++k) {
      sum += weights[j][k] * test_function.derivative(j, k);
    }
  }
  return sum;
}

}  // namespace gyroflux
