// sum_sweep SEED COUNT: random orbits as CSV, with their explicit sums and how the library fared.
#include "frequency/sum_sweep.hpp"

#include <cstdio>
#include <cstdlib>

int main(int argc, char** argv) {
  using namespace gyroflux;
  if (argc != 3) {
    std::fputs("usage: sum_sweep SEED COUNT\n", stderr);
    return 2;
  }
  std::mt19937 random(std::strtoul(argv[1], nullptr, 10));
  const long count = std::strtol(argv[2], nullptr, 10);
  std::puts(
      "dynamics,a,sigma,quadrupole,locator,value,tolerance,derivative,flux_infinity,flux_horizon,"
      "dflux_infinity_dsigma,dflux_horizon_dsigma,library_ok,library_share,replay_share");
  for (long i = 0; i < count; ++i) {
    // The cost goes as the square of the reach, and derivatives multiply it by nine.
    const bool derivative = i % 4 == 0;
    const int reach = (derivative ? 25 : 50) * (i % 75 == 0 ? 4 : 1);
    const testing::SumCase sum = testing::random_sum_case(random, derivative, reach);
    const testing::SumVerdict verdict = testing::judge(sum);
    const OrbitRequest& request = sum.request;
    std::printf("%s,%.17g,%.17g,%.17g,%s,%.17g,%.17g,%d",
                std::string(dynamics_names[static_cast<int>(request.dynamics)]).c_str(), request.a,
                request.sigma, request.quadrupole, request.locator == Locator::Radius ? "r" : "x",
                request.value, sum.tolerance, static_cast<int>(derivative));
    for (const auto value : testing::summed_values) std::printf(",%.17g", verdict.truth.*value);
    std::printf(",%d,%.3g,%.3g\n", static_cast<int>(verdict.library.shortfall.empty()),
                verdict.library_share, verdict.replay_share);
    std::fflush(stdout);
  }
}
