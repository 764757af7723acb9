// The series are those of Damour, Iyer and Nagar (arXiv:0811.2069) and of Damour and Nagar
// (arXiv:1406.6913) for a test mass, with the coefficients that LALSuite's EOBNRv2 and TEOBResumS
// use. Each test takes away all known terms, and bounds what is left by the next order.
#include "gyroflux/waves/factorisation.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <vector>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

ResidualMultipole residual(int l, int m, double x, double a = 0, double sigma = 0, double C = 0) {
  const CircularOrbit orbit =
      find_orbit({Dynamics::T, a, sigma, Locator::Frequency, x, C}).orbit.value();
  const Multipole multipole =
      frequency_domain_flux(orbit, m, 1e-12).multipoles.at(l - std::max(m, 2));
  return residual_multipole(orbit, l, m, strain_amplitude(multipole.amplitude, m * orbit.omega));
}

struct Series {
  int l, m;
  std::vector<std::array<double, 2>> rho;  ///< from x on: a constant, and the factor of eulerlog
  double delta3, delta6;                   ///< of Omega, and of pi Omega^2
};

TEST(Factorisation, FollowsTheSeriesOfATestMass) {
  const std::vector<Series> all = {
      {2,
       2,
       {{-43. / 42, 0},
        {-20555. / 10584, 0},
        {1556919113. / 122245200, -428. / 105},
        {-387216563023. / 160190110080, 9202. / 2205},
        {-16094530514677. / 533967033600, 439877. / 55566}},
       7. / 3,
       428. / 105},
      {2,
       1,
       {{-59. / 56, 0},
        {-47009. / 56448, 0},
        {7613184941. / 2607897600, -107. / 105},
        {-1168617463883. / 911303737344, 6313. / 5880}},
       2. / 3,
       107. / 105},
      {3,
       3,
       {{-7. / 6, 0},
        {-6719. / 3960, 0},
        {3203101567. / 227026800, -26. / 7},
        {-57566572157. / 8562153600, 13. / 3}},
       13. / 10,
       39. / 7},
      {3,
       2,
       {{-164. / 135, 0}, {-1444528. / 1603800, 0}, {5849948554. / 940355325, -104. / 63}},
       2. / 3,
       52. / 21},
      {3,
       1,
       {{-13. / 18, 0}, {101. / 7128, 0}, {11706720301. / 6129723600, -26. / 63}},
       13. / 30,
       13. / 21},
      {4,
       4,
       {{-269. / 220, 0},
        {-511573572. / 317116800, 0},
        {16600939332793. / 1098809712000, -12568. / 3465}},
       14. / 15,
       25136. / 3465},
      {4,
       3,
       {{-111. / 88, 0}, {-6894273. / 7047040, 0}, {1664224207351. / 195343948800, -1571. / 770}},
       3. / 5,
       1571. / 385},
      {4,
       2,
       {{-191. / 220, 0},
        {-114859044. / 317116800, 0},
        {848238724511. / 219761942400, -3142. / 3465}},
       7. / 15,
       6284. / 3465}};
  for (const Series& series : all) {
    for (const double x : {0.002, 0.01}) {
      const double eulerlog = std::numbers::egamma + std::log(2 * series.m * std::sqrt(x));
      double rho = 1;
      double power = x;
      for (const auto& [constant, logarithmic] : series.rho) {
        rho += (constant + logarithmic * eulerlog) * power;
        power *= x;
      }
      const double omega = x * std::sqrt(x);
      const ResidualMultipole found = residual(series.l, series.m, x);
      EXPECT_NEAR(found.rho, rho, 300 * power) << series.l << series.m << " at " << x;
      EXPECT_NEAR(found.delta, omega * (series.delta3 + series.delta6 * pi * omega),
                  100 * std::pow(omega, 3))
          << series.l << series.m << " at " << x;
      if (series.l == 2 && series.m == 2)
        RecordProperty(x < 0.01 ? "wide" : "close", ::testing::PrintToString(found.rho - rho));
    }
  }
}

TEST(Factorisation, FollowsTheSeriesInBothSpinsAndTheQuadrupole) {
  constexpr double x = 1e-4, a = 0.7, sigma = -0.6, C = 5;
  const double v = std::sqrt(x);
  const auto change = [&](int l, int m, int power) {
    return std::pow(residual(l, m, x, a, sigma, C).rho, power) -
           std::pow(residual(l, m, x).rho, power);
  };
  const double sum = a + sigma, difference = a - sigma;
  EXPECT_NEAR(change(2, 2, 1) / (x * v),
              -sum / 2 - difference / 6 + v * (a * a + 2 * a * sigma + C * sigma * sigma) / 2 -
                  x * (52 * sum + 50 * difference) / 63,
              10 * x * v);
  // An odd mode tells the orbital angular momentum in the source from the total.
  EXPECT_NEAR(change(2, 1, 2) / v, -1.5 * difference + x * (110 * difference / 21 - 13 * sum / 84),
              10 * x * v);
}

TEST(Factorisation, IsMissingWhereTheNewtonianMultipoleUnderflows) {
  EXPECT_TRUE(
      std::isnan(residual_multipole(find_orbit({.value = 1e6}).orbit.value(), 80, 80, 1e-200).rho));
}

}  // namespace
}  // namespace gyroflux
