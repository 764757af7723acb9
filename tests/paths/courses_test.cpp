#include "gyroflux/paths/courses.hpp"

#include <gtest/gtest.h>

#include <random>

#include "gyroflux/frequency/total_flux.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/paths/survey.hpp"
#include "gyroflux/paths/window.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

Track whole_track(const Passage& passage, double until = 400) {
  return passage_track(
      passage, survey_step, [](const WorldlineEvent&) { return true; },
      [&](const WorldlineEvent& event) { return track_time(event) > until; });
}

Invariants constants_at(const Passage& passage, const WorldlineEvent& event) {
  const LocalBody local(passage.a, event.body, Chart::Ingoing);
  return invariants(local, spin_condition(passage.dynamics)->close(local).value());
}

Passage encounter(Dynamics dynamics, double a, double sigma, double energy, double momentum) {
  Passage passage{Course::Encounter, dynamics, a, sigma};
  passage.energy = energy;
  passage.angular_momentum = momentum;
  EXPECT_EQ(find_encounter(passage), "");
  return passage;
}

// From rest at infinity, v = -(2/3) w^3 / sqrt(2) + r - 2 sqrt(2) w + 4 ln(w + sqrt(2)) + constant,
// with w = sqrt(r).
TEST(Encounter, ARadialFallCrossesTheHorizonOnItsGeodesic) {
  const auto lateness = [](const WorldlineEvent& event) {
    const double w = std::sqrt(radius(event));
    const double root = std::sqrt(2.0);
    return advanced_time(event) + root * w * w * w / 3 - w * w + 2 * root * w -
           4 * std::log(w + root);
  };
  for (const Dynamics dynamics : {Dynamics::T, Dynamics::P, Dynamics::OKS}) {
    const Passage passage = encounter(dynamics, 0, 0.9, 1, 0.9);
    const Track track = whole_track(passage);
    EXPECT_EQ(passage.survey.fate, Fate::Plunged);
    EXPECT_LT(radius(track.events.back()), 1.5);
    EXPECT_NEAR(retarded_time(0, track.events.front()), 0, 1e-9);
    for (const WorldlineEvent& event : track.events) {
      if (radius(event) > 1.5) {
        EXPECT_NEAR(lateness(event), lateness(track.events.front()), 1e-7);
      }
    }
  }
}

TEST(Encounter, HasItsConstantsAndItsFate) {
  EXPECT_EQ(encounter(Dynamics::T, 0, 0, 1, 3.99).survey.fate, Fate::Plunged);
  EXPECT_EQ(encounter(Dynamics::T, 0, 0, 1, 4.01).survey.fate, Fate::Escaped);
  EXPECT_EQ(encounter(Dynamics::T, -0.5, -0.7, 1, 1.5).survey.fate, Fate::Breakdown);
  for (const Dynamics dynamics : {Dynamics::T, Dynamics::P, Dynamics::OKS}) {
    const Passage passage = encounter(dynamics, 0.6, -0.8, 1.1, 4.5);
    const Invariants last = constants_at(passage, whole_track(passage).events.back());
    EXPECT_NEAR(last.energy, 1.1, 1e-9);
    EXPECT_NEAR(last.angular_momentum, 4.5, 1e-8);
    EXPECT_NEAR(last.spin, 0.8, 1e-9);
  }
}

TEST(FreePath, WithoutSpinItIsTheGeodesic) {
  Passage passage{.a = 0.8, .p = 7, .e = 0.4, .cos_inclination = 0.5, .duration = 100};
  ASSERT_EQ(find_free_path(passage), "");
  const BoundWorldline exact(
      find_bound_orbit({.a = 0.8, .value = 7, .e = 0.4, .cos_inclination = 0.5}).orbit.value());
  const Vector4 found = to_boyer_lindquist(0.8, whole_track(passage).at(333.3)).body.position;
  for (int k = 1; k < 4; ++k) EXPECT_NEAR(found[k], exact.at_time(found[0]).body.position[k], 1e-8);
}

TEST(FreePath, StartsWithItsSpinAndAnAlignedOneIsSigma) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> draw(-0.5, 0.5);
  for (int trial = 0; trial < 20; ++trial) {
    const double a = draw(random);
    const std::array spin = {draw(random), draw(random), draw(random)};
    const SpinningBody body =
        body_in_local_frame(a, 5, draw(random), {draw(random), draw(random), draw(random)}, spin);
    const Invariants start = invariants(LocalBody(a, body), {body.momentum, {}, body.observer, {}});
    EXPECT_NEAR(start.dynamical_mass, 1, 1e-14);
    EXPECT_NEAR(start.spin, std::hypot(spin[0], spin[1], spin[2]), 1e-14);
    EXPECT_LT(start.spin_condition, 1e-14);

    const SpinningBody flat = body_in_local_frame(a, 5, 0, {draw(random), 0, 0.4}, {0, -0.7, 0});
    const Matrix4 aligned = aligned_spin(0.7, 5, KerrGeometry(a, 5, 0).lower(flat.momentum));
    for (int n = 0; n < 16; ++n) EXPECT_NEAR(flat.spin[n / 4][n % 4], aligned[n / 4][n % 4], 1e-14);
  }
}

TEST(Inspiral, LosesWhatItsCircleRadiatesAndKeepsItsSpin) {
  for (const Dynamics dynamics : {Dynamics::T, Dynamics::OKS}) {
    const CircularOrbit circle =
        find_orbit({dynamics, -0.3, 0.4, Locator::Radius, 8.5}).orbit.value();
    Passage passage{.course = Course::Inspiral,
                    .dynamics = dynamics,
                    .a = -0.3,
                    .sigma = 0.4,
                    .mass_ratio = 2e-3};
    ASSERT_EQ(find_inspiral(passage, circle), "");
    EXPECT_EQ(passage.survey.fate, Fate::Plunged);
    const Track track = whole_track(passage, 50);
    const Invariants first = constants_at(passage, track.events[0]);
    const Invariants next = constants_at(passage, track.events[1]);
    const ModeFlux flux = total_flux(circle, 1e-8);
    const double loss = 2e-3 * (flux.infinity + flux.horizon) * (track.times[1] - track.times[0]);
    EXPECT_NEAR((first.energy - next.energy) / loss, 1, 1e-3);
    EXPECT_NEAR((first.angular_momentum - next.angular_momentum) * circle.omega / loss, 1, 1e-3);
    const Invariants last = constants_at(passage, track.events.back());
    EXPECT_NEAR(last.spin, 0.4, 1e-11);
    EXPECT_LT(last.spin_condition, 1e-11);
  }
}

TEST(Inspiral, HasNoHelixUnderP) {
  const CircularOrbit circle = find_orbit({Dynamics::P, 0, 0.3, Locator::Radius, 8}).orbit.value();
  Passage passage{
      .course = Course::Inspiral, .dynamics = Dynamics::P, .sigma = 0.3, .mass_ratio = 0.01};
  ASSERT_EQ(find_inspiral(passage, circle), "");
  const Track track = whole_track(passage, 20);
  const auto speed = [&](double time) { return track.at(time).velocity[1]; };
  for (const double time : {10.0, 10.5, 11.0}) {
    EXPECT_LT(std::abs(speed(time - 1) - 2 * speed(time) + speed(time + 1)), 1e-7);
  }
}

TEST(Window, IsValidForTheSameTimesInEveryMAndHasRoomForThreeGrids) {
  Passage short_lived{.r = 20, .theta = pi / 2, .velocity = {0, 0, 0.02}};
  ASSERT_EQ(find_free_path(short_lived), "");
  for (const Passage& passage : {short_lived, encounter(Dynamics::T, 0, 0, 1, 5)}) {
    for (const double tolerance : {1e-2, 1e-4, 1e-6}) {
      const WaveWindow leading = wave_window(passage, 2, tolerance);
      for (const int m : {0, 1, 7}) {
        const WaveWindow window = wave_window(passage, m, tolerance);
        EXPECT_EQ(window.valid_from, leading.valid_from);
        EXPECT_EQ(window.valid_until, leading.valid_until);
        EXPECT_LE(window.from, window.valid_from);
        EXPECT_GE(window.until, window.valid_until);
        EXPECT_TRUE(has_room_for(passage, lead_in(passage, window, 2)));
      }
      EXPECT_EQ(leading.valid_from > 0, passage.course == Course::Free);
    }
  }
}

}  // namespace
}  // namespace gyroflux
