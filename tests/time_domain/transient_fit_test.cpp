#include "gyroflux/time_domain/transient_fit.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <random>

namespace gyroflux {
namespace {

constexpr double any_doubt = 1e300;

Signal sampled(const std::function<Complex(double)>& signal, int samples) {
  Signal sampled{1, {}};
  for (int n = 0; n < samples; ++n) sampled.values.push_back(signal(n));
  return sampled;
}

double doubt_of(const Limits& limits) {
  double doubt = 0;
  for (const auto& earlier : limits.earlier)
    doubt = std::max(doubt, distance(limits.amplitudes, earlier));
  return doubt + norm(limits.scatter);
}

TEST(TransientFit, FindsTheLimitUnderRingingATailAndNoiseAndKnowsItsError) {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> share;
  std::normal_distribution<double> normal;
  for (int trial = 0; trial < 200; ++trial) {
    const double omega = 0.03 + 0.1 * share(random);
    const Complex mode(-0.04 - 0.05 * share(random), 0.3 + 0.3 * share(random));
    const Complex mirror = std::polar(share(random), 2 * pi * share(random));
    const double origin = 30 + 20 * share(random);
    const auto signal = [&](double tau) {
      const Complex ringing = std::exp(mode * tau) + mirror * std::exp(std::conj(mode) * tau);
      const double age = std::max(tau - origin, 1.0);
      const double tail = std::pow(2 / (omega * age), 6) * (1 + 4 * std::log(age) / age);
      return 1.0 + (1e5 * ringing + tail) * std::polar(1.0, omega * tau) + 1e-11 * normal(random);
    };
    const Signal samples = sampled(signal, static_cast<int>(std::hypot(160, 10 / omega)));
    const Limits limits = fitted_limits(samples, {1, omega, 90, 36, 1e-6}, any_doubt).value();
    const double error = std::abs(limits.amplitudes[0] - 1.0);
    EXPECT_LE(error, doubt_of(limits)) << trial;
    EXPECT_LT(error, 0.05 * std::abs(settled_amplitudes(samples)[0] - 1.0)) << trial;
  }
}

TEST(TransientFit, GivesNothingTooEarlyOrForASignalThatDrifts) {
  const FitSetting setting{1, 0.05, 90, 36, 1e-6};
  const auto constant = [](double) { return 2.0; };
  EXPECT_FALSE(fitted_limits(sampled(constant, 120), setting, any_doubt));
  EXPECT_NEAR(fitted_limits(sampled(constant, 200), setting, 1e-9).value().amplitudes[0].real(), 2,
              1e-14);
  EXPECT_FALSE(
      fitted_limits(sampled([](double tau) { return 1 + 1e-3 * tau; }, 300), setting, 1e-6));
}

}  // namespace
}  // namespace gyroflux
