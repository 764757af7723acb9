// The sum over m of a passage's waves.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/kinds/passage/passage_path.hpp"
#include "recoil.hpp"

namespace gyroflux {
namespace {

constexpr int first_batch = 5;
constexpr int largest_batch = 4;
constexpr double remainder_share = 0.2;
/// J / E is m / omega, which may still rise in the m that a sum leaves out.
constexpr double lever_growth = 1.5;

struct Tail {
  double remainder = std::numeric_limits<double>::infinity();
  double ratio = 1;  ///< over two steps in m
};

// Even and odd m can differ by powers of ten, so the energies are taken in pairs. Their ratio still
// rises with m where a plunge takes over from an inspiral, which the factor allows for.
Tail tail_of(std::span<const CaseResult> terms) {
  const auto pair = [&](std::size_t back) {
    const std::size_t m = terms.size() - 1 - back;
    return terms[m].emission.seen_energy.value + terms[m - 1].emission.seen_energy.value;
  };
  Tail tail;
  tail.ratio = std::max(pair(0) / pair(2), pair(1) / pair(3));
  const double cautious = std::pow(tail.ratio, 0.8);
  if (cautious < 1) tail.remainder = 1.5 * pair(0) * cautious / (1 - cautious);
  // Terms that are lost in their own errors need not fall.
  if (std::ranges::all_of(terms.last(2), [](const CaseResult& term) {
        return term.emission.seen_energy.error > 0.5;
      })) {
    tail.remainder = std::min(tail.remainder, 4 * pair(0));
  }
  return tail;
}

/// The most angular momentum that a unit of energy takes in the last two terms.
double lever_of(std::span<const CaseResult> terms) {
  double lever = 0;
  for (const CaseResult& term : terms.last(2)) {
    const Emission& own = term.emission;
    lever = std::max(lever, (std::abs(own.angular_momentum) + own.angular_momentum_doubt) /
                                (own.seen_energy.value * (1 + own.seen_energy.error)));
  }
  return lever;
}

void take_largest(Estimate& sum, const Estimate& term) {
  const double doubt = term.value * term.error;
  sum = {std::max(sum.value, term.value),
         sum.error > doubt || std::isnan(sum.error) ? sum.error : doubt};
}

/// Its errors are absolute.
Emission total_of(std::span<const CaseResult> terms) {
  Emission sum = terms.front().emission;
  sum.energy = sum.angular_momentum = sum.angular_momentum_doubt = 0;
  sum.seen_energy = sum.psi4 = sum.strain = {0, 0};
  for (const CaseResult& term : terms) {
    const Emission& own = term.emission;
    sum.energy += own.energy;
    sum.angular_momentum += own.angular_momentum;
    sum.angular_momentum_doubt += own.angular_momentum_doubt;
    sum.seen_energy.value += own.seen_energy.value;
    sum.seen_energy.error += own.seen_energy.value * own.seen_energy.error;
    take_largest(sum.psi4, own.psi4);
    take_largest(sum.strain, own.strain);
  }
  return sum;
}

}  // namespace

ResultSum sum_results(const Passage& passage, std::span<const CaseResult> terms,
                      const SumGoal& goal) {
  const int count = static_cast<int>(terms.size());
  if (goal.takes_all_m && count < first_batch) return {{}, first_batch - count};
  ResultSum sum;
  Emission& total = sum.total.emission = total_of(terms);
  std::string& shortfall = sum.total.flux.shortfall;
  for (const CaseResult& term : terms) {
    if (shortfall.empty()) shortfall = term.flux.shortfall;
  }
  double remainder = 0;
  if (goal.takes_all_m && std::isfinite(total.seen_energy.value)) {
    const Tail tail = tail_of(terms);
    const double target = remainder_share * goal.tolerance * total.seen_energy.value;
    const double wanted = tail.ratio < 1
                              ? 2 * std::log(target / tail.remainder) / std::log(tail.ratio)
                              : largest_batch;
    if (tail.remainder > target && shortfall.empty()) {
      sum.further = std::min(static_cast<int>(std::clamp<double>(0.8 * wanted, 1, largest_batch)),
                             goal.highest_m + 1 - count);
      shortfall = fmt::format("the sum over m has not converged by m = {}", count - 1);
    }
    remainder = tail.remainder;
    total.seen_energy.error += remainder;
    total.angular_momentum_doubt += lever_growth * lever_of(terms) * remainder;
  }
  for (Estimate* estimate : {&total.seen_energy, &total.psi4, &total.strain}) {
    estimate->error /= estimate->value;
  }
  sum.total.flux.error = total.error();
  if (shortfall.empty() && goal.takes_all_m && sum.total.flux.error > goal.tolerance) {
    shortfall =
        fmt::format("tolerance {:g} not met: the errors of the m add up to more", goal.tolerance);
  }
  if (!goal.with_rates || std::isnan(total.valid_from)) return sum;
  if (!std::isnan(sum.total.flux.error)) sum.total.message = remark_on(passage, total.valid_from);
  if (passage.survey.fate == Fate::Breakdown && shortfall.empty()) {
    shortfall =
        passage.survey.remark + "; the waveform is valid until then, and there are no totals";
  }
  if (std::isfinite(total.energy)) find_recoil(passage, terms, remainder, total);
  return sum;
}

// About that of a circle at the closest approach, or of the ringdown.
ModeDecay expected_decay(const Passage& passage, double) {
  const double ratio = std::min(0.35, 1.7 / passage.survey.inner_radius);
  return {ratio, ratio};
}

}  // namespace gyroflux
