#include "gyroflux/time_domain/stop_rule.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "cases.hpp"

namespace gyroflux {
namespace {

constexpr int multipoles = 4;

struct Trial {
  TimeCase task = circle_case(0, 6, 2);
  RunPlan plan{{64, 20, 10, 4}, 1e-6, 3000};
  bool fixed_duration = false;

  Schedule schedule() const { return make_schedule(task.scales, plan, fixed_duration); }
  StopRule rule() const {
    return {task.scales, plan, schedule(), fixed_duration,
            task.problem->reader(plan, schedule(), multipoles)};
  }

  /// The end of a run whose leading multipole is signal(tau) at both ends of the grid.
  StopRule::Look follow(const std::function<Complex(double)>& signal) const {
    const Schedule steps = schedule();
    const StopRule stop = rule();
    Signal seen{multipoles, {}};
    for (std::int64_t step = 0;;) {
      step = stop.next_look(step);
      while (seen.samples() <= step / steps.steps_per_sample) {
        const double tau = steps.time_at(seen.samples() * steps.steps_per_sample);
        seen.values.insert(seen.values.end(), {signal(tau), 0, 0, 0});
      }
      StopRule::Look look = stop.look(step, {seen, seen, seen, {}}, true);
      if (look.end) return look;
    }
  }
};

double constant(double) { return 1; }

TEST(StopRule, TheTransientBoundsWhatIsLeftOfRingingAndOfATail) {
  const double settled = norm(Trial().follow(constant).record.scri.amplitudes);
  const std::vector<std::function<Complex(double)>> signals = {
      [](double tau) { return 1.0 + 1e4 * std::exp(Complex(-0.089, 0.24) * tau); },
      [](double tau) { return 1 + 1e4 * std::exp(-0.03 * tau); },
      [](double tau) { return 1 + std::pow(60 / (tau + 1), 6); }};
  for (const auto& signal : signals) {
    for (const double tolerance : {1e-2, 1e-6, 1e-8}) {
      Trial trial;
      trial.plan.tolerance = tolerance;
      const auto [record, end] = trial.follow(signal);
      EXPECT_EQ(end, RunEnd::Finished);
      EXPECT_LT(record.final_time, trial.plan.duration);
      EXPECT_LE(std::abs(norm(record.scri.amplitudes) - settled),
                record.scri.transient + 1e-15 * settled);
      EXPECT_LE(transient_error(record.scri), transient_share * tolerance);
    }
  }
}

TEST(StopRule, ASteadySignalIsNotTrustedBeforeTheStartHasEchoed) {
  Trial trial;
  trial.task = circle_case(0, 200, 2);
  EXPECT_GT(trial.follow(constant).record.final_time, 2 * 200 + trial.schedule().ramp_end());
}

TEST(StopRule, AGrowingOrInfiniteSignalEndsTheRun) {
  Trial trial;
  trial.fixed_duration = true;
  const auto growing = trial.follow([](double tau) { return 1 + 1e-9 * std::exp(0.03 * tau); });
  EXPECT_EQ(growing.end, RunEnd::Growing);
  EXPECT_LT(growing.record.final_time, 600);
  EXPECT_EQ(trial.follow([](double tau) { return tau < 50 ? 1 : missing; }).end, RunEnd::NotFinite);
}

TEST(StopRule, AFixedDurationOfAnySizeEndsOnItsLastStep) {
  for (const double duration : {5e-324, 1e-300, 1e-20, 1e-3, 1.0, 777.7}) {
    Trial trial;
    trial.fixed_duration = true;
    trial.plan.duration = duration;
    const auto [record, end] = trial.follow(constant);
    EXPECT_EQ(end, RunEnd::Finished);
    EXPECT_EQ(record.final_time, duration);
    EXPECT_TRUE(std::isfinite(trial.schedule().ramp(0)));
  }
}

TEST(StopRule, TheLongestRunHasFewLooksAndTheSameOnesFromAnyStep) {
  Trial trial;
  trial.fixed_duration = true;
  trial.plan.duration = 1e9;
  const StopRule rule = trial.rule();
  const Schedule schedule = trial.schedule();
  int looks = 0;
  for (std::int64_t step = 0; step < schedule.last_step; ++looks) {
    const std::int64_t next = rule.next_look(step);
    ASSERT_EQ(rule.next_look((step + next) / 2), next);
    ASSERT_EQ(next % schedule.steps_per_sample, 0);
    step = next;
  }
  EXPECT_LT(looks, 3000);
  EXPECT_LT(schedule.last_step / schedule.steps_per_sample, 1'100'000);
}

}  // namespace
}  // namespace gyroflux
