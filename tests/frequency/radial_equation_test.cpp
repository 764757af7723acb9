#include "gyroflux/frequency/radial_equation.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "gyroflux/math/spheroidal.hpp"
#include "support/random_orbit.hpp"

namespace gyroflux {
namespace {

using Wide = std::complex<long double>;

struct Mode {
  double a, r;
  int m;
  double omega, lambda;
};

Mode mode(double a, double r, double frequency, int m, int above_lowest) {
  const double omega = m * frequency;
  return {a, r, m, omega, spheroidal_harmonics(m, a * omega, above_lowest + 1).back().lambda};
}

/// The corners of the solver's range, and seeded random points inside it.
std::vector<Mode> sample_modes() {
  std::vector<Mode> modes;
  for (const auto& [a, r] :
       {std::pair{0.998, 1.075}, {0.998, 1e6}, {0.999, 1.06}, {-0.999, 4.0}, {0.0, 3.001}}) {
    for (const auto& [m, above] : {std::pair{1, 0}, {1, 98}, {100, 0}, {500, 20}}) {
      modes.push_back(mode(a, r, 1 / (std::pow(r, 1.5) + a), m, above));
    }
  }
  std::mt19937 random(6);
  for (int trial = 0; trial < 200; ++trial) {
    const CircularOrbit orbit = testing::random_orbit(random, Dynamics::T, 1e-3, 5e3);
    modes.push_back(mode(orbit.a, orbit.r, orbit.omega, 1 + trial % 70, trial % 31));
  }
  return modes;
}

template <class Real>
Wide value(const RadialSolution<Real>& solution, int exponent) {
  return Wide(solution.mantissa) * std::ldexp(1.0L, solution.exponent - exponent);
}

// The two radii are reached along different paths through the complex plane.
TEST(RadialEquation, WronskianIsConstant) {
  double worst = 0;
  for (const Mode& c : sample_modes()) {
    const RadialEquation<double> equation(c.a, c.m, c.omega, c.lambda);
    const auto wronskian = [&equation](double r) {
      const auto in = equation.ingoing(r);
      const auto up = equation.outgoing(r);
      return value(in, -up.exponent) * Wide(up.mantissa) *
             Wide(std::pow(equation.delta(r), 3) * (up.derivatives[1] - in.derivatives[1]));
    };
    const double change = std::abs(wronskian(1.2 * c.r) / wronskian(c.r) - 1.0L);
    EXPECT_LT(change, 5e-12) << "a = " << c.a << ", r = " << c.r << ", m = " << c.m;
    worst = std::max(worst, change);
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

TEST(RadialEquation, AgreesWithExtendedPrecision) {
  double worst = 0;
  for (const Mode& c : sample_modes()) {
    const RadialEquation<double> narrow(c.a, c.m, c.omega, c.lambda);
    const RadialEquation<long double> wide(c.a, c.m, c.omega, c.lambda);
    for (const auto& [found, exact] : {std::pair{narrow.ingoing(c.r), wide.ingoing(c.r)},
                                       {narrow.outgoing(c.r), wide.outgoing(c.r)}}) {
      const double error =
          std::max(std::abs(value(found, exact.exponent) / exact.mantissa - 1.0L),
                   std::abs(Wide(found.derivatives[1]) / exact.derivatives[1] - 1.0L));
      EXPECT_LT(error, 5e-12) << "a = " << c.a << ", r = " << c.r << ", m = " << c.m;
      worst = std::max(worst, error);
    }
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

TEST(RadialEquation, StaysAccurateInsideTheLightRingOfAMode) {
  for (const double omega : {-5.0, -1.0, 3.0}) {
    const auto found = RadialEquation<double>(0.998, 20, omega, 600).outgoing_state_anywhere(1.2);
    const auto exact =
        RadialEquation<long double>(0.998, 20, omega, 600).outgoing_state_anywhere(1.2);
    const Wide ratio = Wide(found.value) / exact.value;
    EXPECT_LT(std::abs(ratio * std::ldexp(1.0L, found.exponent - exact.exponent) - 1.0L), 1e-12);
  }
}

}  // namespace
}  // namespace gyroflux
