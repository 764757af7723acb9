// Inclined orbits near a fast-spinning hole, against sums over whole boxes of modes.
//   box_sweep SEED COUNT
#include <cstdio>
#include <string>

#include "frequency/box_sum.hpp"
#include "gyroflux/frequency/bound_solver.hpp"
#include "support/random_bound_orbit.hpp"

int main(int count, char** words) {
  using namespace gyroflux;
  if (count != 3) return 2;
  std::mt19937 random(std::stoi(words[1]));
  const auto uniform = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  double worst = 0;
  for (int trial = 0; trial < std::stoi(words[2]); ++trial) {
    const BoundRequest request{
        .a = (trial % 8 == 7 ? -1 : 1) * (1 - std::pow(10, uniform(-3, -0.5))),
        .locator = BoundLocator::AboveSeparatrix,
        .value = std::pow(10, uniform(-2, 0.5)),
        .e = trial % 3 == 0 ? 0 : 0.5 * std::pow(uniform(0, 1), 2),
        .cos_inclination = std::sqrt(uniform(0, 1))};
    const BoundOrbit orbit = find_bound_orbit(request).orbit.value();
    const int m = static_cast<int>(uniform(0, 9));
    const double tightest = std::pow(10, uniform(orbit.e > 0 ? -4 : -8, -2));
    const Channels box = testing::box_sum(orbit, m, bound_flux(orbit, m, tightest / 30), tightest);
    for (const double tolerance : {tightest, 10 * tightest, 0.1}) {
      const BoundFlux flux = bound_flux(orbit, m, tolerance);
      for (std::size_t c = 0; c < channel_count && flux.shortfall.empty(); ++c) {
        const double share = std::abs(channel(flux, c).value - box[c]) / channel(flux, c).error;
        if (share > std::clamp(worst, 0.1, 1.0)) {
          std::printf("%.2f of the error of channel %zu: %s, m = %d, tolerance %.1e\n", share, c,
                      testing::describe(orbit).c_str(), m, tolerance);
          std::fflush(stdout);
        }
        worst = std::max(worst, share);
      }
    }
  }
  std::printf("at most %.2f of an error\n", worst);
  return worst <= 1 ? 0 : 1;
}
