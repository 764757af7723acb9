#include "gyroflux/results/packing.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "gyroflux/rows/columns.hpp"

namespace gyroflux {
namespace {

struct Older {
  int count = 0;
  std::string text;
};

struct Newer {
  double added = 2.5;
  std::string text;
  std::vector<Older> parts;
  int count = 0;
};

void for_each_field(Older& record, auto&& field) {
  field("count", record.count);
  field("text", record.text);
}

void for_each_field(Newer& record, auto&& field) {
  field("added", record.added);
  field("text", record.text);
  field("parts", record.parts);
  field("count", record.count);
}

TEST(Packing, FieldsGoByNameAndThoseAbsentKeepTheirDefault) {
  const auto newer = unpacked<std::vector<Newer>>(packed(std::vector<Older>{{1, "a"}, {2, "b"}}));
  ASSERT_EQ(newer.size(), 2U);
  EXPECT_EQ(newer[1].count, 2);
  EXPECT_EQ(newer[1].text, "b");
  EXPECT_EQ(newer[1].added, 2.5);

  const auto older = unpacked<Older>(packed(Newer{7, "c", {{1, "x"}}, 3}));
  EXPECT_EQ(older.count, 3);
  EXPECT_EQ(older.text, "c");
}

TEST(Packing, KindsOfAnyLengthComeBack) {
  using Kind = std::variant<Older, std::vector<double>>;
  std::mt19937 random(1);
  for (const std::size_t length : {0, 1, 127, 128, 16384, 300'000}) {
    std::vector<double> values(length);
    for (double& value : values) value = std::normal_distribution()(random);
    const auto kinds = unpacked<std::vector<Kind>>(packed(std::vector<Kind>{values, Older{4, ""}}));
    EXPECT_EQ(std::get<1>(kinds.at(0)), values);
    EXPECT_EQ(std::get<0>(kinds.at(1)).count, 4);
  }
}

TEST(Packing, BytesThatEndTooSoonAreRefused) {
  const std::string bytes = packed(Newer{7, "c", {{1, "x"}}, 3});
  for (std::size_t kept = 0; kept < bytes.size(); ++kept) {
    EXPECT_THROW(unpacked<Newer>(bytes.substr(0, kept)), std::runtime_error) << kept;
  }
}

TEST(Packing, APathKeepsEveryField) {
  const CircularOrbit orbit =
      find_orbit({Dynamics::P, 0.3, 0.5, Locator::Frequency, 0.1}).orbit.value();
  const Path path = unpacked<Path>(packed(Path(Circle{orbit, Locator::Frequency, false})));
  const auto& circle = std::get<Circle>(path);
  EXPECT_EQ(circle.orbit.dynamics, Dynamics::P);
  EXPECT_EQ(circle.orbit.observer_phi, orbit.observer_phi);
  EXPECT_TRUE(std::isnan(circle.orbit.eob_radius));
  EXPECT_EQ(circle.locator, Locator::Frequency);
  EXPECT_EQ(circle.stable, false);
}

}  // namespace
}  // namespace gyroflux
