#include "gyroflux/source/source_weights.hpp"

#include <stdexcept>

#include "gyroflux/source/quadrupole_stress.hpp"
#include "gyroflux/source/stress_energy.hpp"
#include "gyroflux/spacetime/tetrad.hpp"

namespace gyroflux {
namespace {

/// The adjoint of X + c, [X, c] f = c f - d_a(sqrt(-g) X^a f) / sqrt(-g). Each leg points along
/// only one of r and theta, so this is  potential f - flow d f.
template <class Series>
struct AdjointDerivative {
  Series potential;
  Series flow;
  int direction;  ///< 1 for r, 2 for theta

  Series derivative(const Series& f) const { return f.slope(2 - direction, direction - 1); }
  AdjointDerivative plus(const Series& c) const { return {potential + c, flow, direction}; }
  Series operator()(const Series& f) const { return potential * f - flow * derivative(f); }
};

/// [X, 0] on functions proportional to exp(i m (Omega t - phi)).
template <class Series>
AdjointDerivative<Series> adjoint(const std::array<Series, 4>& leg, int direction,
                                  const Series& volume, int m, double orbital_frequency) {
  const Series rotation = Complex(0, m) * (orbital_frequency * leg[0] - leg[3]);
  const AdjointDerivative<Series> along{-rotation, leg[direction], direction};
  return along.plus(-(along.derivative(volume * leg[direction]) / volume));
}

// The adjoint of Teukolsky's source operator turns the test function into a metric perturbation,
// on which the body's stress-energy acts.
template <int Degree, class Stress>
WeightTable<Degree + 1> weights_of(const CircularOrbit& orbit, int m, const Stress& body) {
  using Series = BasicJet<Degree>;
  const BasicTetrad<Degree> e = equatorial_tetrad<Degree>(orbit.a, orbit.r);
  const auto n = adjoint(e.n, 1, e.volume, m, orbit.omega);
  const auto mbar = adjoint(e.mbar, 2, e.volume, m, orbit.omega);
  const auto first_n = n.plus(3.0 * e.gamma - conj(e.gamma) + 4.0 * e.mu + conj(e.mu));
  const auto first_m = mbar.plus(conj(e.beta - e.tau) + 3.0 * e.alpha + 4.0 * e.pi);
  const auto m_after_m = mbar.plus(conj(2.0 * e.beta - e.tau) + 2.0 * e.alpha);
  const auto n_after_n = n.plus(2.0 * (e.gamma - conj(e.gamma)) + conj(e.mu));
  const auto m_after_n = mbar.plus(2.0 * (e.alpha - conj(e.tau)));
  const auto n_after_m = n.plus(2.0 * (e.gamma + conj(e.mu)));

  const auto nn = project(body, e.n_lower, e.n_lower);
  const auto nm = project(body, e.n_lower, e.mbar_lower);
  const auto mm = project(body, e.mbar_lower, e.mbar_lower);

  const Series z4 = (e.z * e.z) * (e.z * e.z);
  WeightTable<Degree + 1> weights{};
  for (int j = 0; j <= Degree; ++j) {
    for (int k = 0; j + k <= Degree; ++k) {
      const Series f = z4 * Series::unit_derivative(j, k);
      const Series fn = first_n(f);
      const Series fm = first_m(f);
      weights[j][k] = nm(m_after_n(fn) + n_after_m(fm)) - nn(m_after_m(fm)) - mm(n_after_n(fn));
    }
  }
  return weights;
}

template <int Degree>
Complex action(const WeightTable<Degree + 1>& weights, const BasicJet<Degree>& test_function) {
  Complex sum;
  for (int j = 0; j <= Degree; ++j) {
    for (int k = 0; j + k <= Degree; ++k) sum += weights[j][k] * test_function.derivative(j, k);
  }
  return sum;
}

}  // namespace

SourceWeights source_weights(const CircularOrbit& orbit, int m) {
  if (orbit.quadrupole != 0) throw std::invalid_argument("a quadrupole needs fifteen weights");
  return weights_of<3>(orbit, m, stress_energy(orbit, m));
}

QuadrupoleWeights source_weights(const CircularOrbit& orbit, int m,
                                 const QuadrupoleStress& stress) {
  return weights_of<4>(orbit, m, stress);
}

QuadrupoleWeights source_weights_with_quadrupole(const CircularOrbit& orbit, int m) {
  const SourceWeights ten = weights_of<3>(orbit, m, stress_energy(orbit, m));
  QuadrupoleWeights weights = source_weights(orbit, m, quadrupole_stress(orbit, m));
  for (std::size_t j = 0; j < ten.size(); ++j) {
    for (std::size_t k = 0; k < ten.size(); ++k) weights[j][k] += ten[j][k];
  }
  return weights;
}

Complex act_on(const SourceWeights& weights, const Jet& test_function) {
  return action<3>(weights, test_function);
}

Complex act_on(const QuadrupoleWeights& weights, const BasicJet<4>& test_function) {
  return action<4>(weights, test_function);
}

}  // namespace gyroflux
