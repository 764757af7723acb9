#include "gyroflux/paths/cuts.hpp"

#include <gtest/gtest.h>

#include <random>

#include "gyroflux/paths/courses.hpp"
#include "gyroflux/paths/survey.hpp"

namespace gyroflux {
namespace {

TEST(Cuts, TheWindowsOfAnInspiralAddUpToOneAndItsMilestonesLieOnItsPath) {
  Passage passage{Course::Inspiral, Dynamics::T, 0.3, 0.4};
  passage.mass_ratio = 1e-3;
  const CircularOrbit circle =
      find_orbit({Dynamics::T, 0.3, 0.4, Locator::Radius, 7.5}).orbit.value();
  ASSERT_EQ(find_inspiral(passage, circle), "");
  const PathCuts& cuts = passage.survey.cuts;
  ASSERT_GE(piece_count(cuts), 4);
  const Track track = passage_track(
      passage, survey_step / 2, [](const WorldlineEvent&) { return true; },
      [](const WorldlineEvent&) { return false; });
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  for (int index = 1; index < piece_count(cuts); ++index) {
    const PathPiece piece = piece_of(cuts, index);
    const Cut cut = piece.rise.value();
    const double time = cut.time + cut.width * normal(random);
    double sum = 0;
    for (int other = 0; other < piece_count(cuts); ++other)
      sum += piece_of(cuts, other).window(time);
    EXPECT_NEAR(sum, 1, 1e-15);
    const WorldlineEvent milestone{body_of(piece.milestone)};
    EXPECT_NEAR(track.at(track_time(milestone)).body.position[3], milestone.body.position[3],
                cuts.milestone_error + 1e-10);
    EXPECT_LE(radius(track.at(cut.begin())), piece.start_radius);
    EXPECT_GE(radius(track.at(cut.end())), piece_of(cuts, index - 1).inner_radius);
  }
}

}  // namespace
}  // namespace gyroflux
