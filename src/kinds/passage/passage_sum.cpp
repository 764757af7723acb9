// The sum over m of a passage's waves. Its Flux holds the radiated energy and angular momentum.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/kinds/passage/passage_path.hpp"
#include "gyroflux/kinds/passage/recoil.hpp"

namespace gyroflux {
namespace {

constexpr int first_batch = 5;
constexpr int largest_batch = 4;
/// A batch stays under the prediction, since an m too many is wasted.
constexpr double batch_share = 0.8;
/// Of the tolerance.
constexpr double remainder_share = 0.2;
/// The ratio of the terms still rises with m where a plunge takes over from an inspiral. So it is
/// taken to this power, and the remainder has this factor.
constexpr double slowing = 0.8;
constexpr double remainder_factor = 1.5;
/// J / E is m / omega, which may still rise in the m that a sum leaves out.
constexpr double lever_growth = 1.5;

// Even and odd m can differ by powers of ten, so the energies are taken in pairs.
Tail passage_tail(Terms terms, const Flux& total, double tolerance) {
  if (terms.size() < first_batch) return {.further = first_batch - static_cast<int>(terms.size())};
  const auto pair = [&](std::size_t back) {
    const std::size_t m = terms.size() - 1 - back;
    return terms[m].infinity.energy.value + terms[m - 1].infinity.energy.value;
  };
  const double ratio = std::max(pair(0) / pair(2), pair(1) / pair(3));
  const double cautious = std::pow(ratio, slowing);
  double remainder = cautious < 1 ? remainder_factor * pair(0) * cautious / (1 - cautious)
                                  : std::numeric_limits<double>::infinity();
  double lever = 0;
  bool is_noise = true;  // terms that are lost in their own errors need not fall
  for (const Flux& term : terms.last(2)) {
    const Rate& energy = term.infinity.energy;
    const Rate& momentum = term.infinity.angular_momentum;
    lever = std::max(lever,
                     (std::abs(momentum.value) + momentum.error) / (energy.value + energy.error));
    is_noise = is_noise && energy.error > energy.value / 2;
  }
  if (is_noise) remainder = std::min(remainder, 4 * pair(0));
  Tail tail{.remainder = {remainder, lever_growth * lever * remainder}};
  const double target = remainder_share * tolerance * total.infinity.energy.value;
  if (remainder > target && total.shortfall.empty()) {
    const double wanted =
        ratio < 1 ? 2 * std::log(target / remainder) / std::log(ratio) : largest_batch;
    tail.further = static_cast<int>(std::clamp<double>(batch_share * wanted, 1, largest_batch));
  }
  return tail;
}

/// The highest of the peaks, with the largest of their absolute errors.
Estimate highest_of(std::span<const CaseResult> terms, Estimate Emission::*peak) {
  Rate highest{0, 0};
  for (const CaseResult& term : terms) {
    const Estimate& own = term.emission.*peak;
    highest.value = std::max(highest.value, own.value);
    if (!std::isnan(highest.error) && !(highest.error > own.value * own.error))
      highest.error = own.value * own.error;
  }
  return {highest.value, highest.error / highest.value};
}

}  // namespace

ResultSum PassagePath::sum(std::span<const CaseResult> terms, const SumGoal& goal) const {
  std::vector<Flux> fluxes = fluxes_in(terms);
  for (std::size_t m = 0; m < terms.size(); ++m) {
    const Emission& own = terms[m].emission;
    fluxes[m].infinity.energy = absolute(own.seen_energy);
    fluxes[m].infinity.angular_momentum = {own.angular_momentum, own.angular_momentum_doubt};
    fluxes[m].horizon.energy = {0, 0};
  }
  Tail tail;
  const Series series{
      0, goal.highest_m,
      [&](Terms all, const Flux& sum) { return tail = passage_tail(all, sum, goal.tolerance); },
      [](Terms, const Flux& sum) { return sum.shortfall; }};
  const FluxSum sum = goal.takes_all_m ? sum_series(fluxes, series) : FluxSum{sum_fluxes(fluxes)};
  ResultSum result{{}, sum.further};
  if (terms.empty()) return result;
  Emission& total = result.total.emission = terms.front().emission;
  const Losses& radiated = sum.total.infinity;
  total.seen_energy = estimate_of(radiated.energy);
  total.energy = passage.survey.fate == Fate::Breakdown ? missing : radiated.energy.value;
  total.angular_momentum = radiated.angular_momentum.value;
  total.angular_momentum_doubt = radiated.angular_momentum.error;
  total.psi4 = highest_of(terms, &Emission::psi4);
  total.strain = highest_of(terms, &Emission::strain);
  result.total.flux().error = total.error();

  Verdict verdict = verdict_on(sum.total.shortfall);
  const bool is_final = goal.with_rates && !std::isnan(total.valid_from);
  if (verdict.is_ok() && goal.takes_all_m && total.error() > goal.tolerance) {
    verdict = {
        Status::NotConverged,
        fmt::format("tolerance {:g} not met: the errors of the m add up to more", goal.tolerance)};
  } else if (verdict.is_ok() && is_final && passage.survey.fate == Fate::Breakdown) {
    verdict = {
        Status::NotConverged,
        passage.survey.remark + "; the waveform is valid until then, and there are no totals"};
  } else if (verdict.is_ok() && is_final && !std::isnan(total.error())) {
    verdict.message = remark_on(passage, total.valid_from);
  }
  result.total.judge(verdict);
  if (is_final && std::isfinite(total.energy))
    find_recoil(passage, terms, tail.remainder[rate::energy_infinity], total);
  return result;
}

// About that of a circle at the closest approach, or of the ringdown.
ModeDecay PassagePath::expected_decay(double) const {
  const double ratio = std::min(0.35, 1.7 / passage.survey.inner_radius);
  return {ratio, ratio};
}

}  // namespace gyroflux
