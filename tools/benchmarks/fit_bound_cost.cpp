// Fits the weights of frequency/cost_model.hpp to the times of seeded orbits, in about two minutes.
// It prints them, and how well both they and the weights in use foretell the totals.
//   fit_bound_cost [SEED]
#include <Eigen/QR>
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <string>
#include <vector>

#include "gyroflux/frequency/bound_cost.hpp"
#include "gyroflux/frequency/bound_solver.hpp"
#include "gyroflux/frequency/cost_model.hpp"
#include "gyroflux/waves/flux_sum.hpp"
#include "support/random_bound_orbit.hpp"

namespace {

using namespace gyroflux;

constexpr int orbits = 300;
constexpr double most_seconds = 4;  // for one total

struct Total {
  std::vector<CostFeatures> features;
  std::vector<double> seconds;
  double taken = 0, foretold = 0;
};

double now() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// It has no terms if it takes too long.
Total timed_total(const BoundOrbit& orbit, const BoundGoal& goal) {
  const double end = now() + most_seconds;
  Total total;
  total.foretold = expected_total_seconds(orbit, goal.tolerance, goal.derivative.has_value());
  if (total.foretold > most_seconds) return {};
  const FluxSum sum =
      solve_series(bound_series(goal.tolerance, highest_bound_m), [&](int m, Terms, const Flux&) {
        const double start = now();
        Flux flux = bound_rates_as_term(orbit, m, goal, [&] { return now() > end; });
        total.seconds.push_back(now() - start);
        total.taken += total.seconds.back();
        total.features.push_back(
            cost_features(orbit, m, goal.tolerance, goal.derivative.has_value(), true));
        return flux;
      });
  return sum.total.stopped ? Total() : total;
}

void report(const char* title, std::vector<double> ratios) {
  std::ranges::sort(ratios);
  const double median = ratios[ratios.size() / 2];
  const auto near = std::ranges::count_if(
      ratios, [&](double ratio) { return std::abs(std::log(ratio / median)) < std::log(1.5); });
  std::printf(
      "%s: foretold / taken is %.2f (%.2f to %.2f), and within 1.5 of that for %td of %zu\n", title,
      median, ratios.front(), ratios.back(), near, ratios.size());
}

}  // namespace

int main(int count, char** words) {
  std::mt19937 random(count > 1 ? std::stoi(words[1]) : 1);
  std::vector<Total> totals;
  totals.reserve(orbits);
  Eigen::Index rows = 0;
  for (int trial = 0; trial < orbits; ++trial) {
    BoundOrbit orbit =
        testing::random_bound_orbit(random, trial % 2 == 0, trial % 9 < 8 ? 0.9 : 0, 0.2, 40);
    if (trial % 4 == 1 && orbit.sigma < 0)
      orbit = testing::bound_orbit(orbit.a, 0, orbit.p, orbit.e);
    BoundGoal goal{std::pow(0.1, std::uniform_real_distribution(3.0, 10.0)(random))};
    if (trial % 3 == 0) goal.derivative = HeldFixed::TurningPoints;
    const Total total = timed_total(orbit, goal);
    if (!total.seconds.empty()) totals.push_back(total);
    rows += std::ssize(total.seconds);
  }

  // Each m counts by its share of its total.
  constexpr int size = std::tuple_size_v<CostFeatures>;
  using Row = Eigen::Map<const Eigen::Matrix<double, 1, size>>;
  Eigen::MatrixXd matrix(rows, size);
  Eigen::VectorXd logarithms(rows);
  Eigen::Index row = 0;
  for (const Total& total : totals) {
    for (std::size_t m = 0; m < total.seconds.size(); ++m, ++row) {
      const double weight = std::sqrt(total.seconds[m] / total.taken);
      matrix.row(row) = weight * Row(total.features[m].data());
      logarithms[row] = weight * std::log(total.seconds[m] + 1e-6);
    }
  }
  const Eigen::VectorXd weights = matrix.householderQr().solve(logarithms);
  for (const double weight : weights) std::printf("%.3f, ", weight);
  std::printf("\n");

  std::vector<double> fitted(totals.size());
  std::vector<double> in_use(totals.size());
  for (std::size_t i = 0; i < totals.size(); ++i) {
    for (const CostFeatures& features : totals[i].features)
      fitted[i] += std::exp(Row(features.data()).dot(weights)) / totals[i].taken;
    in_use[i] = totals[i].foretold / totals[i].taken;
  }
  report("these weights", fitted);
  report("those in use", in_use);
}
