#include "gyroflux/input/stored_keys.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <random>

#include "gyroflux/input/parameter_keys.hpp"

namespace gyroflux {
namespace {

SolverSettings fixed_grid() {
  SolverSettings settings;
  settings.grid = GridSpec{64, 16, 8, 10};
  settings.final_time = 200;
  return settings;
}

TEST(StoredKeys, TextsNamesAndTagsNeverChange) {
  const Request circle = request_for({Dynamics::T, -0.0, 0.9, Locator::Radius, 6});
  EXPECT_EQ(stored_text(circle), R"({"dynamics":"T","a":0,"sigma":0.9,"r":6})");
  EXPECT_EQ(file_name_of(circle), "T_a0_sigma0.9_r6");
  EXPECT_EQ(file_name_of(request_for({Dynamics::OKS, -0.5, 1e-7, Locator::Isco, 0})),
            "OKS_a-0.5_sigma1e-07_isco");
  EXPECT_EQ(file_name_of(request_for({Dynamics::P, 0, 0, Locator::Frequency, 0.1})),
            "P_a0_sigma0_x0.1");
  EXPECT_EQ(stored_text(fixed_grid()),
            R"({"method":"time","tolerance":1e-06,"grid.ny":64,"grid.ntheta":16,"grid.order":8,)"
            R"("grid.scri":10,"final_time":200,"max_point_steps":50000000000,)"
            R"("spin_derivative":false})");
  // zlib's CRC-32 of "time;1e-06;64;16;8;10;200;false;"
  EXPECT_EQ(settings_tag(fixed_grid()), "64x16-e4ff781a");
}

TEST(StoredKeys, EveryDoubleComesBackExactly) {
  std::mt19937_64 random(5);
  for (int trial = 0; trial < 2000; ++trial) {
    const double value = trial % 2 == 0 ? std::bit_cast<double>(random())
                                        : std::ldexp(1.0 * (random() >> 11), trial % 40 - 20);
    if (!std::isfinite(value)) continue;
    const auto locator = static_cast<Locator>(trial % 3);
    const Request request = request_for({static_cast<Dynamics>(trial % 4), value, -value, locator,
                                         locator == Locator::Isco ? 0 : value});
    ASSERT_EQ(stored_request(stored_text(request)), request);
    SolverSettings settings = trial % 3 == 0 ? fixed_grid() : SolverSettings();
    settings.tolerance = settings.max_point_steps = value;
    settings.spin_derivative = trial % 5 == 0;
    const SolverSettings back = stored_solver(stored_text(settings));
    ASSERT_TRUE(give_same_numbers(back, settings));
    ASSERT_EQ(back.max_point_steps, value);
  }
}

TEST(StoredKeys, AbsentKeysTakeTheirDefaults) {
  EXPECT_EQ(stored_request(R"({"r":7})"), request_for({Dynamics::T, 0, 0, Locator::Radius, 7}));
  EXPECT_EQ(stored_text(stored_solver("{}")), stored_text(SolverSettings()));
  EXPECT_EQ(stored_solver(R"({"method":"frequency"})").tolerance, 1e-10);
  EXPECT_EQ(default_orbit(), Request());
}

TEST(StoredKeys, UnreadableTextIsRefused) {
  for (const char* text : {"", "[]", "6", R"({"r":6)", R"({"r":"six"})", R"({"r":6,"later":1})",
                           R"({"dynamics":99})", R"({"a":true})", R"({"a":null})"}) {
    EXPECT_THROW(stored_request(text), std::invalid_argument) << text;
  }
  EXPECT_THROW(stored_solver(R"({"grid.ny":1e300})"), std::invalid_argument);
}

TEST(StoredKeys, TheBudgetChangesNoNumber) {
  SolverSettings now = fixed_grid();
  now.max_point_steps = 1;
  EXPECT_EQ(settings_tag(now), settings_tag(fixed_grid()));
  now.final_time.reset();
  const auto changes = changed_settings(fixed_grid(), now);
  ASSERT_EQ(changes.size(), 1U);
  EXPECT_EQ(changes[0].key + " " + changes[0].before + " " + changes[0].now,
            "solver.final_time 200 automatic");
}

}  // namespace
}  // namespace gyroflux
