#include "gyroflux/waves/wave_mode.hpp"

#include <gtest/gtest.h>

#include <random>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/quadrature.hpp"
#include "gyroflux/waves/wave_filter.hpp"

namespace gyroflux {
namespace {

constexpr double omega = 0.4;

/// h = exp(-i omega u - (u / 20)^2), and its psi4.
Complex pulse(double u) { return std::polar(std::exp(-u * u / 400), -omega * u); }
Complex psi4_of_pulse(double u) {
  return -0.5 * (std::pow(Complex(u / 200, omega), 2) - 1.0 / 200) * pulse(u);
}

WaveMode pulse_mode(int l, int m, Complex amplitude) {
  WaveMode mode{l, m, -120, 0.5};
  for (int i = 0; i <= 480; ++i) {
    mode.psi4.push_back(amplitude * psi4_of_pulse(mode.time(i)));
    mode.strain.push_back(amplitude * pulse(mode.time(i)));
  }
  return mode;
}

TEST(WaveMode, SummarisesAPulse) {
  WaveMode mode = pulse_mode(2, 2, 1);
  summarise(mode, {-110.2, 110.3}, {-100, 100});
  const double area = std::sqrt(200 * pi) / (16 * pi);
  EXPECT_NEAR(mode.energy, (omega * omega + 1.0 / 400) * area, 1e-10);
  EXPECT_NEAR(mode.angular_momentum, 2 * omega * area, 1e-10);
  EXPECT_NEAR(mode.peak_amplitude, 1, 1e-10);
  EXPECT_NEAR(mode.peak_frequency, omega, 1e-10);
  EXPECT_NEAR(mode.peak_time, 0, 1e-7);
}

TEST(WaveMode, MomentumIsThatOfTheFluxThroughTheSphere) {
  std::mt19937 random(5);
  std::normal_distribution<double> draw;
  std::vector<WaveMode> modes;
  std::vector<const WaveMode*> pointers;
  modes.reserve(21);
  for (int l = 2; l <= 4; ++l) {
    for (int m = -l; m <= l; ++m)
      pointers.push_back(&modes.emplace_back(pulse_mode(l, m, {draw(random), draw(random)})));
  }
  constexpr int points = 12;
  const std::vector<double> rule = fejer_weights(points);
  Momentum expected;
  for (int j = 0; j < points * points; ++j) {
    const int column = j / points;
    const double theta = pi * (column + 0.5) / points;
    const double phi = 2 * pi * (j % points) / points;
    Complex strain = 0;
    for (const WaveMode& mode : modes) {
      const int m = std::abs(mode.m);
      const double harmonic =
          spin_harmonics(m, 3, mode.m < 0 ? pi - theta : theta)[mode.l - lowest_l(m)];
      const double sign = mode.m < 0 && mode.l % 2 == 1 ? -1 : 1;
      strain += mode.at(mode.strain, 0) * sign * harmonic * std::polar(1.0, mode.m * phi);
    }
    const double flux = std::norm(omega * strain) / (16 * pi) * rule[column] * 2 * pi / points;
    expected.in_plane += std::polar(flux * std::sin(theta), phi);
    expected.along_axis += flux * std::cos(theta);
  }
  const Momentum found = momentum_flux(pointers, 0);
  EXPECT_LT(std::abs(found.in_plane / expected.in_plane - 1.0), 1e-9);
  EXPECT_NEAR(found.along_axis / expected.along_axis, 1, 1e-9);
}

TEST(WaveFilter, RecoversThePulseUnderNoiseAboveTheBand) {
  constexpr int steps = 3;
  StepMeans means{-130, 0.25, steps, {0}};
  for (int n = 1; n < 1040; ++n) {
    Complex& mean = means.values.emplace_back();
    for (int step = 0; step < steps; ++step) {
      const double u = means.first_time + means.spacing * (n - (step + 0.5) / steps);
      mean += (psi4_of_pulse(u) + std::polar(0.01 * std::exp(-u * u / 50), 6 * u)) / (1.0 * steps);
    }
  }
  const WaveMode mode = filtered_mode(means, 1, {-60, 60}, 2);
  ASSERT_EQ(mode.psi4.size(), 241U);
  for (std::size_t i = 0; i < mode.psi4.size(); ++i) {
    EXPECT_LT(std::abs(mode.psi4[i] - psi4_of_pulse(mode.time(i))), 1e-8);
    EXPECT_LT(std::abs(mode.strain[i] - pulse(mode.time(i))), 1e-7);
  }
}

}  // namespace
}  // namespace gyroflux
