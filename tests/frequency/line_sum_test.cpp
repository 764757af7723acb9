#include "gyroflux/lanes/line_sum.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <vector>

namespace gyroflux {
namespace {

double chebyshev(int j, double x) { return std::cos(j * std::acos(x)); }

Complex plain_sum(const LineSum& sum, double time) {
  std::array<double, 4> clocks{};
  for (std::size_t c = 0; c < clocks.size(); ++c) {
    for (int j = 0; j < std::ssize(sum.clocks[c]); ++j)
      clocks[c] += sum.clocks[c][j] * chebyshev(j, time);
  }
  Complex total;
  std::size_t next = 0;
  for (const DriftingLine& line : sum.lines) {
    const double phase = line.m * clocks[0] + line.k * clocks[1] + line.n * clocks[2];
    for (int j = 0; j < line.terms; ++j)
      total += sum.coefficients[next++] * chebyshev(j, clocks[3]) * std::polar(1.0, -phase);
  }
  return total;
}

// The lines are in no order, and the last block of samples is not full.
TEST(LineSum, IsThePlainSumOnEveryInstructionSet) {
  std::mt19937 chance(1);
  const auto whole = [&](int reach) {
    return std::uniform_int_distribution(-reach, reach)(chance);
  };
  std::normal_distribution<double> normal;
  std::vector<DriftingLine> lines(200);
  std::vector<Complex> coefficients;
  for (DriftingLine& line : lines) {
    line = {whole(1), whole(1), whole(9), 3 + whole(3)};
    for (int j = 0; j < line.terms; ++j) coefficients.emplace_back(normal(chance), normal(chance));
  }
  const std::vector<double> azimuth = {40, 30, 2}, polar = {-7, 25, 1, 0.2}, radial = {3, 11};
  const std::vector<double> place = {0.1, 0.7, 0.1};
  const LineSum sum{lines, coefficients, {azimuth, polar, radial, place}};
  for (int set = 0; set <= static_cast<int>(widest_instructions()); ++set) {
    std::vector<double> plus(75), cross(75);
    sum_lines(sum, -0.9, 0.025, plus, cross, static_cast<Instructions>(set));
    for (int i = 0; i < std::ssize(plus); ++i)
      EXPECT_LT(std::abs(Complex(plus[i], -cross[i]) - plain_sum(sum, -0.9 + i * 0.025)), 1e-10);
  }
}

}  // namespace
}  // namespace gyroflux
