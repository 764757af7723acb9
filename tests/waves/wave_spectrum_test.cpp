#include "gyroflux/waves/wave_spectrum.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace gyroflux {
namespace {

// A step erf(t / w) / 2, whose transform diverges, and a burst that the guesses know nothing of.
TEST(WaveSpectrum, GivesBackAStepAndABurstWithinItsAccuracy) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit;
  for (int draw = 0; draw < 20; ++draw) {
    const double width = 3 + 20 * unit(random);
    const double frequency = (unit(random) - 0.3) * 10 / width;
    const double delay = 60 * unit(random);
    const double accuracy = std::pow(10, -3 - 6 * unit(random));
    const auto gauss = [&](double omega) { return std::exp(-std::pow(omega * width / 2, 2)); };
    const WaveSpectrum spectrum = sample_spectrum(
        [&](double omega, double) {
          return std::vector{
              Complex(0, gauss(omega) / omega) +
              std::polar(std::sqrt(pi) * width * gauss(omega - frequency), omega * delay)};
        },
        {.duration = 20,
         .frequency = 0.3,
         .reach = 1e4,
         .lowest_frequency = 1e-18,
         .highest_frequency = 100,
         .narrowest_line = 0.01,
         .accuracy = accuracy});
    for (const double u : {-1e4, -70.0, -3.0, 0.0, 11.0, delay, 150.0, 1e4}) {
      const double x = (u - delay) / width;
      const Complex burst = std::polar(std::exp(-x * x), -frequency * (u - delay));
      const Complex rate(-2 * x / width, -frequency);
      const double slope = std::exp(-std::pow(u / width, 2)) / (std::sqrt(pi) * width);
      const auto miss = [&](auto series, Complex truth) {
        return std::abs(waves_at(spectrum, series, u).at(0) - truth) / accuracy;
      };
      const double pace = std::abs(frequency) + 2 / width;
      EXPECT_LT(miss(&SpectralPanel::strain, std::erf(u / width) / 2 + burst), 10) << draw;
      EXPECT_LT(miss(&SpectralPanel::news, slope + rate * burst), 10 * pace) << draw;
      EXPECT_LT(miss(&SpectralPanel::psi4,
                     (u * slope + burst) / (width * width) - rate * rate * burst / 2.0),
                10 * pace * pace)
          << draw;
    }
  }
}

}  // namespace
}  // namespace gyroflux
