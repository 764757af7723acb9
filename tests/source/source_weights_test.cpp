#include "gyroflux/source/source_weights.hpp"

#include <gtest/gtest.h>

#include "support/reference_table.hpp"

namespace gyroflux {
namespace {

using testing::read_reference;

/// A tabulated Tulczyjew orbit, for which the spin condition's observer is p.
CircularOrbit tabulated_orbit(double a, double r, double sigma) {
  for (const auto& row : read_reference("converged_orbits.csv")) {
    if (row.text("dynamics") != "T" || row.number("a") != a || row.number("r") != r ||
        row.number("sigma") != sigma) {
      continue;
    }
    CircularOrbit orbit{.a = a, .sigma = sigma, .r = r, .omega = row.number("omega")};
    orbit.vt = row.number("vt");
    orbit.observer_t = orbit.pt = row.number("pt");
    orbit.observer_phi = orbit.pphi = row.number("pphi");
    return orbit;
  }
  throw std::out_of_range("no such orbit in the table");
}

TEST(SourceWeights, MatchTheReferenceTable) {
  for (const auto& row : read_reference("source_weights.csv")) {
    const auto orbit = tabulated_orbit(row.number("a"), row.number("r"), row.number("sigma"));
    const Complex expected{row.number("c_re"), row.number("c_im")};
    const Complex found =
        source_weights(orbit, row.integer("m"))[row.integer("j")][row.integer("k")];
    EXPECT_LE(std::abs(found - expected), 1e-12 * std::abs(expected) + 1e-15)
        << found << " against " << expected;
  }
}

}  // namespace
}  // namespace gyroflux
