#include "gyroflux/math/decimal.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>

namespace gyroflux {
namespace {

TEST(Decimal, EveryDoubleReadsBackFromItsText) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 20'000; ++trial) {
    const auto value = std::bit_cast<double>(std::uint64_t{random()});
    if (std::isnan(value)) continue;
    ASSERT_EQ(nearest_double(fmt::format("{}", value)), value);
    ASSERT_EQ(nearest_double(fmt::format("{:.25e}", value)), value);
  }
}

// 2^53 + 1 lies halfway between two doubles.
TEST(Decimal, RoundsToTheNearestAndTiesToEven) {
  EXPECT_EQ(nearest_double("9007199254740993"), 0x1p53);
  EXPECT_EQ(nearest_double("9007199254740993.000000000000000000000000001"), 0x1p53 + 2);
  EXPECT_EQ(nearest_double("9007199254740995"), 0x1p53 + 4);
  EXPECT_EQ(nearest_double("2.5e-324"), std::numeric_limits<double>::denorm_min());
  EXPECT_EQ(nearest_double("-inf"), -std::numeric_limits<double>::infinity());
  EXPECT_TRUE(std::isnan(nearest_double("nan").value_or(0)));
}

TEST(Decimal, TakesAllOfTheTextAndNoMore) {
  for (const char* text :
       {"", "-", ".", "1e", "+1", " 1", "1 ", "1,5", "0x10", "-0X1p3", "1e309", "1e-400"}) {
    EXPECT_FALSE(nearest_double(text)) << text;
  }
  EXPECT_FALSE(nearest_double(std::string_view("1\0", 2)));
  EXPECT_EQ(nearest_double(std::string_view("1.25", 3)), 1.2);
}

}  // namespace
}  // namespace gyroflux
