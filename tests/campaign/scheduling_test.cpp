#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "gyroflux/campaign/dispatcher.hpp"
#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/results/packing.hpp"

namespace gyroflux {
namespace {

Catalog catalog_for_all_m() {
  Parameters parameters;
  parameters.solver.method = Method::Frequency;
  for (const double r : {6, 7, 8}) parameters.orbits.push_back(request_for({.value = r}));
  Catalog catalog = request_catalog(parameters, {});
  find_orbits(catalog);
  return catalog;
}

FinishedCase geometric_term(CaseId id) {
  FinishedCase finished{id, {}};
  CaseResult& result = finished.result;
  result.status = Status::Ok;
  result.seconds = 1e-3;
  result.flux() = result.rates[rate::energy_horizon] = {std::pow(2.0 + id.orbit, -id.m), 0};
  return finished;
}

/// Lets the groups finish in a random order, and returns the cases that were handed out, sorted.
std::vector<CaseId> farm_out(Catalog& catalog, int groups, unsigned seed) {
  Dispatcher dispatcher(catalog, plan_work(catalog, false), nullptr, groups);
  std::mt19937 random(seed);
  std::vector<CaseId> computed;
  std::vector<Assignment> running = dispatcher.assign();
  while (!running.at(0).cases.empty()) {
    std::ranges::shuffle(running, random);
    std::vector<FinishedCase> finished;
    for (const CaseId id : running.back().cases) {
      computed.push_back(id);
      finished.push_back(geometric_term(id));
    }
    dispatcher.accept(running.back().group, {static_cast<int>(finished.size()), packed(finished)});
    running.pop_back();
    for (const Assignment& next : dispatcher.assign()) running.push_back(next);
  }
  EXPECT_EQ(std::ssize(running), groups) << "each group is dismissed once";
  EXPECT_TRUE(dispatcher.is_finished());
  std::ranges::sort(computed);
  return computed;
}

TEST(Dispatcher, AllMTakesTheSameCasesOnceInAnyOrder) {
  Catalog alone = catalog_for_all_m();
  const std::vector<CaseId> expected = farm_out(alone, 1, 0);
  EXPECT_EQ(expected.size(), alone.cases.size());
  for (int orbit = 0; orbit < 3; ++orbit) {
    const CaseResult total = orbit_total(alone, orbit, 0);
    EXPECT_EQ(total.status, Status::Ok);
    EXPECT_NEAR(total.flux().value * (1 + orbit), 1, 1e-6);
  }
  for (unsigned seed = 0; seed < 20; ++seed) {
    Catalog catalog = catalog_for_all_m();
    EXPECT_EQ(farm_out(catalog, 2 + static_cast<int>(seed), seed), expected);
  }
}

TEST(Dispatcher, AStopWaitsForTheBusyAndLeavesTheRestUnfinished) {
  Catalog catalog = catalog_for_all_m();
  Dispatcher dispatcher(catalog, plan_work(catalog, false), nullptr, 2);
  const std::vector<Assignment> running = dispatcher.assign();
  dispatcher.stop();
  dispatcher.accept(0, {});
  EXPECT_TRUE(dispatcher.assign().empty());
  dispatcher.accept(1, {1, packed(std::vector{geometric_term(running.at(1).cases.at(0))})});
  EXPECT_EQ(dispatcher.assign().size(), 2U);
  EXPECT_EQ(catalog.cases.size(), 1U);
  EXPECT_FALSE(dispatcher.is_finished());
  EXPECT_TRUE(std::isnan(orbit_total(catalog, running[1].cases[0].orbit, 0).flux().value));
}

}  // namespace
}  // namespace gyroflux
