#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <iostream>

#include "gyroflux/orbit/isco.hpp"
#include "support/reference_table.hpp"

namespace gyroflux {
namespace {

using testing::read_reference;
using testing::ReferenceRow;

Dynamics dynamics_of(const ReferenceRow& row) {
  return static_cast<Dynamics>(std::ranges::find(dynamics_names, row.text("dynamics")) -
                               dynamics_names.begin());
}

std::string label(const ReferenceRow& row) {
  std::string text;
  for (const auto& [column, cell] : row.cells) text.append(column).append("=" + cell + " ");
  return text;
}

TEST(ReferenceOrbits, PaperTablesToThePrintedDigit) {
  const auto rows = read_reference("paper_orbits.csv");
  ASSERT_EQ(rows.size(), 138U);
  int ties = 0;
  for (const auto& row : rows) {
    SCOPED_TRACE(label(row));
    const CircularOrbit orbit =
        find_orbit({dynamics_of(row), 0, row.number("sigma"), Locator::Radius, row.number("r")})
            .orbit.value_or(CircularOrbit{});
    for (const auto& [column, found] : {std::pair("omega", orbit.omega), std::pair("vt", orbit.vt),
                                        std::pair("pt", orbit.pt), std::pair("pphi", orbit.pphi)}) {
      if (std::abs(found - row.number(column)) <= 5e-6) continue;
      // Only a tie at seven decimals, such as 1.1192650, may be printed as either neighbour.
      EXPECT_EQ(std::abs(std::round(found * 1e7) - std::round(row.number(column) * 1e7)), 50)
          << column;
      ++ties;
    }
  }
  EXPECT_LE(ties, 3);
}

TEST(ReferenceOrbits, ConvergedTableByRadiusAndByFrequency) {
  double worst = 0;
  for (const auto& row : read_reference("converged_orbits.csv")) {
    SCOPED_TRACE(label(row));
    const double x = std::pow(row.number("omega"), 2.0 / 3);
    for (const auto& [locator, value] :
         {std::pair(Locator::Radius, row.number("r")), std::pair(Locator::Frequency, x)}) {
      const CircularOrbit orbit =
          find_orbit({dynamics_of(row), row.number("a"), row.number("sigma"), locator, value})
              .orbit.value_or(CircularOrbit{});
      const auto expect = [&](const char* column, double found) {
        EXPECT_NEAR(found / row.number(column), 1, 3e-13) << column;
        worst = std::max(worst, std::abs(found / row.number(column) - 1));
      };
      expect("r", orbit.r);
      expect("omega", orbit.omega);
      expect("energy", orbit.energy);
      expect("angular_momentum", orbit.angular_momentum);
      expect("vt", orbit.vt);
      expect("pt", orbit.pt);
      expect("pphi", orbit.pphi);
    }
  }
  std::cout << "largest relative difference " << worst << '\n';
}

TEST(ReferenceIsco, PaperTableToThePrintedDigit) {
  const auto rows = read_reference("paper_isco.csv");
  ASSERT_EQ(rows.size(), 60U);
  for (const auto& row : rows) {
    SCOPED_TRACE(label(row));
    const Dynamics dynamics = dynamics_of(row);
    const Isco isco = find_isco(dynamics, 0, row.number("sigma"));
    ASSERT_EQ(isco.exists, !row.text("x").empty());
    // The paper rounds its closed forms to five decimals.
    if (isco.exists) {
      EXPECT_NEAR(isco.orbit.x, row.number("x"), is_closed_form(dynamics) ? 5e-6 : 5e-7);
    }
  }
}

TEST(ReferenceIsco, ConvergedTable) {
  for (const auto& row : read_reference("converged_isco.csv")) {
    SCOPED_TRACE(label(row));
    const Isco isco = find_isco(dynamics_of(row), row.number("a"), row.number("sigma"));
    EXPECT_NEAR(isco.orbit.r, row.number("r"), 1e-6);
    EXPECT_NEAR(isco.orbit.x, row.number("x"), 1e-7);
    EXPECT_NEAR(isco.orbit.energy, row.number("energy"), 1e-11);
  }
}

}  // namespace
}  // namespace gyroflux
