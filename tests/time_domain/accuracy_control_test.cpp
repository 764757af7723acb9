#include "gyroflux/time_domain/accuracy_control.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "cases.hpp"
#include "gyroflux/time_domain/steady_problem.hpp"
#include "gyroflux/time_domain/time_result.hpp"

namespace gyroflux {
namespace {

using Outcome = std::function<RunRecord(const RunPlan& plan, int index)>;

/// A run whose true flux is 1 at both ends, with these errors in its amplitudes.
RunRecord run_with(const RunPlan& plan, double error, double transient = 0) {
  const Channel channel{{1 + error, 0, 0, 0}, transient};
  return {plan, RunEnd::Finished, 300, 1000, channel, channel};
}

std::vector<RunRecord> climb(const TimeCase& task, const Outcome& outcome) {
  std::vector<RunRecord> runs;
  while (const std::optional<RunPlan> plan = next_run(task, runs)) {
    runs.push_back(outcome(*plan, static_cast<int>(runs.size())));
  }
  return runs;
}

SolverSettings unlimited() {
  SolverSettings solver;
  solver.max_point_steps = 1e18;
  return solver;
}

bool says(const CaseResult& result, const char* words) {
  return result.message.find(words) != std::string::npos;
}

TEST(AccuracyControl, RefinesUntilTheStatedErrorHoldsAndMeetsTheTolerance) {
  const TimeCase task = circle_case(0, 6, 2);
  for (const double first_error : {1e-9, 1e-6, -1e-4, 1e-2}) {
    const auto runs = climb(task, [&](const RunPlan& plan, int index) {
      return run_with(plan, first_error / std::pow(14, index));
    });
    const CaseResult result = time_result(task, runs);
    EXPECT_EQ(result.status, Status::Ok);
    EXPECT_LE(std::abs(result.flux().value - 1), result.flux().error);
    EXPECT_LE(result.flux().error, 1e-6);
    EXPECT_EQ(result.grid, runs.back().plan.grid);
    ASSERT_GE(runs.size(), 2U);
    const Assessment earlier = assess(std::span(runs).first(runs.size() - 1));
    EXPECT_FALSE(earlier.compared && earlier.meets(0.8e-6)) << "the last grid was not needed";
  }
}

TEST(AccuracyControl, AnUnstableGridIsPassedOver) {
  const TimeCase task = circle_case(0, 6, 2);
  const auto runs = climb(task, [](const RunPlan& plan, int index) {
    RunRecord run = run_with(plan, index == 1 ? 1e6 : 0);
    if (index == 1) run.end = RunEnd::Growing;
    return run;
  });
  EXPECT_EQ(runs.size(), 3U);
  EXPECT_EQ(time_result(task, runs).flux().value, 1);
}

TEST(AccuracyControl, EachWayOfFallingShortNamesItsOwnCause) {
  const auto wavering = [](double size) {
    return [size](const RunPlan& plan, int index) { return run_with(plan, index % 2 * size); };
  };
  const TimeCase task = circle_case(0, 6, 2, unlimited());
  const CaseResult stalled = time_result(task, climb(task, wavering(1e-5)));
  EXPECT_TRUE(says(stalled, "no longer reduce"));

  const auto runs = climb(task, wavering(1e-2));
  const CaseResult used_up = time_result(task, runs);
  EXPECT_EQ(std::ssize(runs), most_grids);
  EXPECT_TRUE(says(used_up, "10 grids") && !says(used_up, "max_point_steps")) << used_up.message;

  SolverSettings small;
  small.max_point_steps = 1e8;
  const TimeCase poor = circle_case(0, 6, 2, small);
  const CaseResult over_budget = time_result(poor, climb(poor, wavering(1e-2)));
  EXPECT_TRUE(says(over_budget, "max_point_steps"));
  for (const CaseResult& result : {stalled, used_up, over_budget}) {
    EXPECT_EQ(result.status, Status::NotConverged);
  }
}

TEST(AccuracyControl, TheFrequencyMethodIsAdvisedOnlyWhereItWorks) {
  SolverSettings solver;
  solver.max_point_steps = 1;
  EXPECT_TRUE(says(time_result(circle_case(0.9, 6, 2, solver), {}), "frequency"));
  EXPECT_FALSE(says(time_result(circle_case(0.9999, 6, 2, solver), {}), "frequency"));
}

TEST(AccuracyControl, AFixedRunIsOkOnlyWithTwoDigits) {
  for (const bool fixes_grid : {false, true}) {
    SolverSettings solver;
    solver.final_time = 300;
    if (fixes_grid) solver.grid = {160, 32};
    const TimeCase task = circle_case(0, 6, 2, solver);
    for (const double transient : {1e-3, 6e-3, 50.0, missing}) {
      const auto runs =
          climb(task, [&](const RunPlan& plan, int) { return run_with(plan, 0, transient); });
      EXPECT_EQ(runs.size(), fixes_grid ? 1U : 2U);
      EXPECT_EQ(time_result(task, runs).status == Status::Ok, transient < 5e-3) << transient;
    }
  }
}

TEST(AccuracyControl, NeighboursInSigmaFollowOnTheFinestGrid) {
  SolverSettings solver;
  solver.spin_derivative = true;
  const TimeCase task = circle_case(0, 6, 2, solver);
  const auto runs = climb(task, [](const RunPlan& plan, int) { return run_with(plan, 0); });
  ASSERT_EQ(runs.size(), expected_runs(task).size());
  EXPECT_EQ(runs.back().plan.spin_node, 5);
  EXPECT_EQ(runs.back().plan.grid, runs[1].plan.grid);
  for (std::size_t done = 0; done < runs.size(); ++done) {
    EXPECT_EQ(expected_runs_after(task, std::span(runs).first(done), runs[done].plan).size(),
              runs.size() - done - 1);
  }
}

}  // namespace
}  // namespace gyroflux
