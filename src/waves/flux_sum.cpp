#include "gyroflux/waves/flux_sum.hpp"

#include <algorithm>
#include <vector>

#include "gyroflux/math/sentence.hpp"

namespace gyroflux {

Flux sum_fluxes(Terms terms) {
  Flux sum;
  for (std::size_t index = 0; index < rate::count && !terms.empty(); ++index) {
    Rate& total = rate_of(sum, index) = {0, 0};
    for (const Flux& term : terms) {
      total.value += rate_of(term, index).value;
      total.error += rate_of(term, index).error;
    }
  }
  for (const Flux& term : terms) {
    if (sum.shortfall.empty()) sum.shortfall = term.shortfall;
    sum.stopped = sum.stopped || term.stopped;
  }
  return sum;
}

FluxSum sum_series(Terms terms, const Series& series) {
  FluxSum sum{sum_fluxes(terms)};
  Flux& total = sum.total;
  if (!terms.empty() && !std::isfinite(total.infinity.energy.value + total.horizon.energy.value)) {
    if (total.shortfall.empty()) total.shortfall = "a mode of the sum over m has no flux";
    return sum;
  }
  const Tail tail = series.tail(terms, total);
  for (std::size_t index = 0; index < rate::count; ++index) {
    rate_of(total, index).error += tail.remainder[index];
  }
  if (tail.further == 0) {
    total.shortfall = series.shortfall(terms, total);
    sum.tighter_tolerance = tail.tighter_tolerance;
    return sum;
  }
  const int last_m = series.lowest_m + static_cast<int>(terms.size()) - 1;
  if (!tail.is_hopeless) sum.further = std::clamp(series.highest_m - last_m, 0, tail.further);
  total.shortfall = sum.further == 0 && series.why_too_slow != nullptr
                        ? sentence("the sum over m would not converge by m = ", series.highest_m,
                                   "; ", series.why_too_slow)
                        : sentence("the sum over m has not converged by m = ", last_m);
  return sum;
}

FluxSum solve_series(const Series& series,
                     const std::function<Flux(int m, Terms, const Flux& total)>& solve) {
  std::vector<Flux> terms;
  FluxSum sum;
  do {
    terms.push_back(solve(series.lowest_m + static_cast<int>(terms.size()), terms, sum.total));
    terms.back().modes = std::vector<BoundMode>();
    sum = sum_series(terms, series);
  } while (sum.further > 0);
  return sum;
}

}  // namespace gyroflux
