#include "gyroflux/source/worldline_source.hpp"

#include <gtest/gtest.h>

#include "gyroflux/source/source_weights.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"
#include "gyroflux/spacetime/tetrad.hpp"
#include "support/random_bound_orbit.hpp"

namespace gyroflux {
namespace {

using JetMatrix = std::array<JetVector, 4>;
constexpr Complex i = imaginary_unit;

/// Functions near the body that go as exp(i (omega v - m phi~)), with that factor left out.
struct Wave {
  double a;
  WorldlineEvent point;
  double omega;
  int m;
  Jet r = Jet::radius(point.body.position[1]);
  Jet theta = Jet::polar_angle(pi / 2 + point.body.position[2]);
  Jet sine = sin(theta);
  Jet z = r - i * a * cos(theta);
  Jet sigma = z * conj(z);

  Jet partial(int c, const Jet& f) const {
    if (c == 1 || c == 2) return c == 1 ? d_r(f) : d_theta(f);
    return Complex(0, c == 0 ? omega : -m) * f;
  }

  /// The action of the stress-energy on each component of h, added to `sum` and `magnitude`.
  void act(const JetMatrix& h, Complex weight, Complex& sum, double& magnitude) const {
    for (int b = 0; b < 16; ++b) {
      std::array<Complex, 4> u{};
      std::array<Complex, 4> w{};
      u[b / 4] = w[b % 4] = 1;
      const SourceTerm term = stress_energy_action(a, point, u, w);
      const Jet& component = h[b / 4][b % 4];
      Complex part = term.value * component.value();
      for (int c = 0; c < 4; ++c) part += term.gradient[c] * partial(c, component).value();
      sum += weight * part;
      magnitude += std::abs(weight * part);
    }
  }

  /// The Lie derivative of the metric along xi.
  JetMatrix pure_gauge(const JetVector& xi) const {
    const Jet twist = a * sine * sine;
    JetMatrix g;
    g[0][0] = 2.0 * r / sigma - 1.0;
    g[0][1] = g[1][0] = 1.0;
    g[0][3] = g[3][0] = -2.0 * r * twist / sigma;
    g[1][3] = g[3][1] = -twist;
    g[2][2] = sigma;
    g[3][3] = (r * r + a * a - a * g[0][3]) * sine * sine;
    JetMatrix h;
    for (int b = 0; b < 4; ++b) {
      for (int d = 0; d < 4; ++d) {
        h[b][d] = xi[1] * d_r(g[b][d]) + xi[2] * d_theta(g[b][d]);
        for (int c = 0; c < 4; ++c) {
          h[b][d] = h[b][d] + g[c][d] * partial(b, xi[c]) + g[b][c] * partial(d, xi[c]);
        }
      }
    }
    return h;
  }

  /// The adjoint of Teukolsky's source operator, from the tetrad and its spin coefficients.
  JetMatrix adjoint(const Jet& g0) const {
    constexpr double root = std::numbers::sqrt2;
    const Jet rho = -1.0 / z;
    const Jet beta = -conj(rho) * cos(theta) / (2 * root * sine);
    const Jet pi_ = i * a * rho * rho * sine / root;
    const Jet alpha = pi_ - conj(beta);
    const Jet tau = -i * a * sine / (root * sigma);
    const Jet unit = 1.0 / (root * z);
    const auto angular = [&](const Jet& c, const Jet& f) {
      return c * f - unit * (partial(0, -i * a * sine * f) + partial(3, -i * f / sine)) -
             d_theta(sigma * sine * unit * f) / (sigma * sine);
    };
    const auto radial = [&](const Jet& c, const Jet& f) {
      return (d_r(f) + c * f) / (2.0 * sigma);
    };
    const Jet g = z * z * z * z * g0;
    const Jet gn = radial(7.0 * rho, g);
    const Jet gm = angular(conj(beta - tau) + 3.0 * alpha + 4.0 * pi_, g);
    const Jet nn = -angular(conj(2.0 * beta - tau) + 2.0 * alpha, gm);
    const Jet mm = -radial(2.0 * rho - conj(rho), gn);
    const Jet nm = angular(2.0 * (alpha - conj(tau)), gn) + radial(2.0 * (rho + conj(rho)), gm);
    const JetVector n = {-0.5 / sigma, 0.0, 0.0, 0.5 * a * sine * sine / sigma};
    const JetVector mb = {i * a * sine * unit, 0.0, sigma * unit,
                          -i * (r * r + a * a) * sine * unit};
    JetMatrix h;
    for (int b = 0; b < 4; ++b) {
      for (int d = 0; d < 4; ++d) {
        h[b][d] = nn * n[b] * n[d] + mm * mb[b] * mb[d] + 0.5 * nm * (n[b] * mb[d] + mb[b] * n[d]);
      }
    }
    return h;
  }

  Complex weighted(const Jet& g0) const {
    const WorldlineWeights weights = worldline_weights(a, point, m);
    Complex sum;
    for (int n = 0; n <= 3; ++n) sum += std::pow(i * omega, n) * act_on(weights[n], g0);
    return sum;
  }
};

/// The integral of the action on a pure gauge over one period, against that of its terms.
double gauge_residual(const BoundOrbit& orbit, int m, int n, double spin_factor) {
  const BoundWorldline worldline(orbit);
  const double omega = m * orbit.omega_phi + n * orbit.omega_r;
  constexpr int samples = 192;
  Complex sum;
  double magnitude = 0;
  for (int j = 0; j < samples; ++j) {
    const double phase = 2 * pi * j / samples;
    WorldlineEvent point = to_ingoing(orbit.a, worldline.at_phase(phase));
    for (Vector4& row : point.body.spin) row = scaled(spin_factor, row);
    const LibrationPoint radial = worldline.motion().radial.at(phase);
    const double proper = radial.dwell * radial.time_rate / worldline.at_phase(phase).velocity[0];
    const Wave wave{orbit.a, point, omega, m};
    const JetVector xi = {wave.r * wave.theta, i + log(wave.r), wave.z, 1.0 / wave.r};
    const Vector4& x = point.body.position;
    wave.act(wave.pure_gauge(xi), std::polar(proper, omega * x[0] - m * x[3]), sum, magnitude);
  }
  return std::abs(sum) / magnitude;
}

TEST(WorldlineSource, IgnoresAPureGaugeOverAPeriod) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 12; ++trial) {
    const BoundOrbit orbit = testing::random_bound_orbit(random, false, 0.6, 0.1, 30);
    EXPECT_LT(gauge_residual(orbit, trial % 4, trial % 3 - 1, 1), 1e-13)
        << testing::describe(orbit);
  }
  EXPECT_GT(gauge_residual(testing::bound_orbit(0.9, 0.5, 6, 0.5), 2, 1, 1.001), 1e-8);
}

TEST(WorldlineSource, IsTheAdjointOperatorForAnyStateOnBothSidesOfTheHorizon) {
  std::mt19937 random(6);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int trial = 0; trial < 60; ++trial) {
    WorldlineEvent point;
    point.body.position = {0, 3 + 2 * uniform(random), 1.4 * uniform(random), 3 * uniform(random)};
    for (int b = 0; b < 4; ++b) {
      point.velocity[b] = uniform(random);
      point.body.momentum[b] = uniform(random);
      for (int c = 0; c < b; ++c)
        point.body.spin[c][b] = -(point.body.spin[b][c] = uniform(random));
    }
    const Wave wave{uniform(random), point, uniform(random), trial % 9 - 4};
    const Jet g0 = exp(Complex(0.3, 0.8) * wave.r + Complex(-0.7, 0.4) * wave.theta) + wave.z;
    Complex expected;
    double magnitude = 0;
    wave.act(wave.adjoint(g0), std::polar(1.0, -wave.m * point.body.position[3]), expected,
             magnitude);
    EXPECT_LT(std::abs(wave.weighted(g0) - expected), 1e-13 * magnitude);
  }
}

TEST(WorldlineSource, GivesTheWeightsOfACircle) {
  std::mt19937 random(7);
  for (int m = 1; m <= 8; ++m) {
    const BoundOrbit orbit = testing::random_bound_orbit(random, false, 0, 0.1, 30);
    const CircularOrbit circle =
        find_orbit({Dynamics::T, orbit.a, orbit.sigma, Locator::Radius, orbit.p}).orbit.value();
    const SourceWeights expected = source_weights(circle, m);
    const Wave wave{orbit.a, to_ingoing(orbit.a, BoundWorldline(orbit).at_time(3.0 * m)),
                    m * circle.omega, m};
    // G0 = F Delta^2 exp(i omega (v - r*) + i m chi)
    const HyperboloidalSlicing slicing{orbit.a};
    const Jet& r = wave.r;
    const Jet delta = r * r - 2.0 * r + orbit.a * orbit.a;
    const Jet tortoise =
        slicing.height(r) + 2.0 * r - slicing.y(r) - 4.0 * log(slicing.scri / (r + slicing.scri));
    const Jet phase = wave.omega * (wave.point.body.position[0] - tortoise) +
                      static_cast<double>(m) * slicing.twist(r);
    for (int j = 0; j <= 3; ++j) {
      for (int k = 0; j + k <= 3; ++k) {
        const Complex found =
            wave.weighted(Jet::unit_derivative(j, k) * delta * delta * exp(i * phase)) / circle.vt;
        EXPECT_LT(std::abs(found - expected[j][k]),
                  1e-11 * std::abs(expected[j][k]) + 1e-13 * std::abs(expected[0][0]));
      }
    }
  }
}

}  // namespace
}  // namespace gyroflux
