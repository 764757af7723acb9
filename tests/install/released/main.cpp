#include <cmath>
#include <cstdio>

#include "expect.hpp"

static int failures = 0;

void expect(bool holds, const char* text) {
  if (holds) return;
  std::printf("false: %s\n", text);
  ++failures;
}

bool near(long double found, long double expected, long double tolerance) {
  return std::abs(found - expected) <= tolerance * (expected == 0 ? 1 : std::abs(expected));
}

int main() {
  use_aggregates();
  use_geometry();
  use_orbits();
  use_fluxes();
  return failures == 0 ? 0 : 1;
}
