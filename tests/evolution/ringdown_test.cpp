#include <gtest/gtest.h>

#include <Eigen/QR>

#include "evolution/random_field.hpp"
#include "gyroflux/evolution/evolver.hpp"
#include "gyroflux/evolution/extraction.hpp"
#include "gyroflux/math/harmonics.hpp"

namespace gyroflux::testing {
namespace {

BlockField pulse(const Grid& grid) {
  BlockField field{{0, 0, grid.ny, grid.ntheta}, {}, {}};
  for (int n = 0; n < field.block.points(); ++n) {
    const double profile = std::exp(-std::pow((grid.y(n / grid.ntheta) - 2.5) / 0.7, 2));
    field.psi.emplace_back(0);
    field.pi.emplace_back(profile * spin_harmonics(2, 1, grid.theta(n % grid.ntheta))[0]);
  }
  return field;
}

/// Prony's method: of the frequencies in the signal, the one nearest to `guess`.
Complex ringing_frequency(const std::vector<Complex>& signal, double spacing, Complex guess) {
  constexpr int terms = 10;
  const int equations = static_cast<int>(signal.size()) - terms;
  Eigen::MatrixXcd past(equations, terms);
  Eigen::VectorXcd next(equations);
  for (int n = 0; n < equations; ++n) {
    for (int k = 0; k < terms; ++k) past(n, k) = signal[n + k];
    next[n] = signal[n + terms];
  }
  const Eigen::VectorXcd recurrence = past.householderQr().solve(next);
  Complex root = std::exp(Complex(0, -spacing) * guess);
  for (int iteration = 0; iteration < 50; ++iteration) {
    Complex value = 1;
    Complex slope = 0;
    for (int k = terms - 1; k >= 0; --k) {
      slope = slope * root + value;
      value = value * root - recurrence[k];
    }
    root -= value / slope;
  }
  return std::log(root) / Complex(0, -spacing);
}

void expect_ringing(double a, Complex published, double allowed) {
  const Grid grid({120, 24, 8, 6}, a);
  constexpr double spacing = 2;
  const int steps = static_cast<int>(spacing / stable_time_step(grid, 2, 0)) * 2;
  Evolver evolver(MPI_COMM_SELF, grid, {1, 1}, 2, 0);
  evolver.set_field(pulse(grid));
  const MultipoleProjector projector(grid, 2);
  std::vector<Complex> signal;
  for (int sample = 1; sample <= 70; ++sample) {
    for (int step = 0; step < steps; ++step) evolver.step(0, spacing / steps, {});
    std::vector<Complex> row(grid.ntheta);
    evolver.add_row(grid.ny - 1, row);
    std::vector<Complex> multipoles;
    projector.project(row, multipoles);
    if (sample > 25) signal.push_back(multipoles[0]);
  }
  const Complex rough(std::round(100 * published.real()) / 100, -0.08);
  const double error = std::abs(ringing_frequency(signal, spacing, rough) / published - 1.0);
  ::testing::Test::RecordProperty("relative_error", (std::ostringstream() << error).str());
  EXPECT_LT(error, allowed);
}

// The fundamental l = m = 2 frequencies of L. London's kerr_public tables (MIT licence),
// interpolated to a = 0.9.
TEST(Ringdown, Schwarzschild) { expect_ringing(0, {0.37367168442, -0.08896231569}, 1e-8); }
TEST(Ringdown, Kerr) { expect_ringing(0.9, {0.67161427213, -0.06486923587}, 1e-5); }

double size_of(const BlockField& field) {
  double sum = 0;
  for (const Complex& psi : field.psi) sum += std::norm(psi);
  return std::sqrt(sum);
}

// Noise excites every mode that the grid has. It first steepens at scri; from then on it must fall.
TEST(Ringdown, NothingGrowsByTau5000) {
  std::mt19937 random(4);
  for (const int order : {4, 6, 8, 10}) {
    for (const double a : {0.0, 0.9}) {
      const Grid grid({48, 16, order, 5}, a);
      const double dt = stable_time_step(grid, 2, 0);
      Evolver evolver(MPI_COMM_SELF, grid, {1, 1}, 2, 0);
      evolver.set_field(random_field(grid, random));
      std::vector<double> sizes = {size_of(evolver.field())};
      for (int thousands = 1; thousands <= 5; ++thousands) {
        for (int step = 0; step * dt < 1000; ++step) evolver.step(0, dt, {});
        sizes.push_back(size_of(evolver.field()));
      }
      SCOPED_TRACE(::testing::Message() << "order " << order << ", a = " << a);
      EXPECT_TRUE(std::is_sorted(sizes.begin() + 1, sizes.end(), std::greater()));
      EXPECT_LT(sizes.back(), 1e-2 * sizes.front());
    }
  }
}

}  // namespace
}  // namespace gyroflux::testing
