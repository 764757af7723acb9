// The kernel without MPI or PETSc, so that tests/aarch64 can run it too.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <random>

#include "gyroflux/evolution/kernel.hpp"

namespace gyroflux {
namespace {

using Field = AlignedVector<Complex>;

Field random_field(const FieldLayout& layout, std::mt19937& random) {
  std::normal_distribution<double> normal;
  Field field(layout.size());
  for (Complex& value : field) value = {normal(random), normal(random)};
  return field;
}

/// The largest difference between a stage and the equation of discrete_operator.hpp, term by term.
double stage_error(const Grid& grid, int m, Instructions instructions, std::mt19937& random) {
  const double frequency = 0.3;
  const double step = stable_time_step(grid, m, frequency);
  const Kernel kernel(grid, m, frequency, {0, 0, grid.ny, grid.ntheta}, instructions);
  const FieldLayout& at = kernel.layout();
  const Field in = random_field(at, random);
  const Field base = random_field(at, random);
  Field out(at.size());
  kernel.apply({{in.data()}, base.data(), {out.data()}, step}, {0, grid.ny, 0, at.padded_columns});

  const auto radial = radial_stencils(grid, m, 0, grid.ny);
  const auto angular = angular_stencils(grid, m);
  const double a = grid.slicing.a;
  const Complex rotation(0, frequency);
  double error = 0;
  const auto compare = [&](std::ptrdiff_t n, Complex rate) {
    const Complex expected = base[n] + step * (rate + rotation * in[n]);
    const double difference = std::abs(out[n] - expected) / (1 + std::abs(expected));
    if (std::isnan(difference) || difference > error) error = difference;
  };
  for (int i = 0; i < grid.ny; ++i) {
    const RadialStencil& row = radial[i];
    for (int j = 0; j < grid.ntheta; ++j) {
      Complex terms = Complex(0, row.pi_imag - 4 * a * std::cos(grid.theta(j))) * in[at.pi(i, j)];
      for (int k = 0; k <= grid.order; ++k) {
        terms += Complex(row.psi_real[k], row.psi_imag[k]) * in[at.psi(i + row.psi_offset + k, j)];
        terms += angular[j][k] * in[at.psi(i, j + k - grid.order / 2)];
      }
      for (int k = 0; k <= grid.order + 2; ++k) {
        terms += row.pi_real[k] * in[at.pi(i + row.pi_offset + k, j)];
      }
      compare(at.psi(i, j), in[at.pi(i, j)]);
      compare(at.pi(i, j), -terms / (row.inertia - std::pow(a * std::sin(grid.theta(j)), 2)));
    }
  }
  return error;
}

TEST(Stage, EqualsTheDiscreteEquationForEveryOrderAndInstructionSet) {
  std::mt19937 random(3);
  for (const int order : {4, 6, 8, 10}) {
    for (const double a : {0.0, 0.9, -0.5}) {
      const Grid grid({37 + order, 13 + order, order, 8}, a);
      for (int set = 0; set <= static_cast<int>(widest_instructions()); ++set) {
        EXPECT_LT(stage_error(grid, order / 2, static_cast<Instructions>(set), random), 1e-12)
            << "order " << order << ", a = " << a << ", instruction set " << set;
      }
    }
  }
}

TEST(Instructions, AVariableLimitsThemButCannotAddAny) {
  constexpr const char* variable = "GYROFLUX_INSTRUCTIONS";
  const std::string before = std::getenv(variable) != nullptr ? std::getenv(variable) : "";
  const auto under = [&](const char* limit) {
    setenv(variable, limit, 1);
    return widest_instructions();
  };
  EXPECT_EQ(under("baseline"), Instructions::Baseline);
  EXPECT_EQ(under("avx2"), std::min(under(""), Instructions::Avx2));
  EXPECT_EQ(under("AVX512"), under(""));
  EXPECT_THROW(under("avx"), std::invalid_argument);
  under(before.c_str());
}

}  // namespace
}  // namespace gyroflux
