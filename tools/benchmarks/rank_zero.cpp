// On how many ranks a catalog saturates: the processor time of the solvers over that of rank zero.
// One process plays both parts, with the farm's own messages and a real folder. Rank zero's time is
// all of it, from reading the parameters to the last catalog.h5, but for MPI's own calls.
#include <fmt/format.h>
#include <unistd.h>

#include <ctime>
#include <iterator>
#include <stdexcept>
#include <string>

#include "gyroflux/campaign/campaign.hpp"
#include "gyroflux/campaign/farm.hpp"
#include "gyroflux/campaign/warnings.hpp"
#include "gyroflux/input/parameters.hpp"
#include "gyroflux/results/packing.hpp"

namespace gyroflux {
namespace {

constexpr int groups = 2;

template <class Action>
void timed(double& seconds, Action action) {
  const std::clock_t start = std::clock();
  action();
  seconds += static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

std::string message_for(const Assignment& assignment, const std::vector<FinishedWork>& by_orbit) {
  FinishedWork work;
  std::vector<FinishedCase> cases;
  for (const CaseId id : assignment.cases) {
    if (id.m != whole_sum)
      throw std::logic_error("the catalog is too small to go out in whole sums");
    std::ranges::move(unpacked<std::vector<FinishedCase>>(by_orbit[id.orbit].cases),
                      std::back_inserter(cases));
    work.sums.push_back(by_orbit[id.orbit].sums.at(0));
    ++work.done;
  }
  work.cases = packed(cases);
  return packed(work);
}

void measure(const char* name, const std::string& text, const char* target) {
  const FilePath directory =
      std::filesystem::temp_directory_path() / fmt::format("farm-{}", getpid());
  double planning = 0;
  double farming = 0;
  double writing = 0;
  double solving = 0;
  Parameters parameters;
  Catalog catalog;
  std::vector<PlannedCase> plan;
  RunFolder folder(directory);
  std::optional<Dispatcher> dispatcher;
  timed(planning, [&] {
    parameters = parse_parameters(text, name, {"solver.method=frequency", "modes.m=all"});
    catalog = preview_campaign(parameters, {});
    plan = plan_work(catalog, false);
    warn_of_sums(catalog, plan);
    folder.save(catalog);
    dispatcher.emplace(catalog, plan, &folder, groups);
  });
  FarmJob job{parameters, {}, {}, "", catalog.keeps_bulk};
  for (const CatalogOrbit& entry : catalog.orbits) job.paths.push_back(entry.path);
  // All is solved beforehand, so that results arrive as fast as rank zero takes them.
  std::vector<FinishedWork> by_orbit;
  timed(solving, [&] {
    for (int orbit = 0; orbit < catalog.requested_orbits; ++orbit)
      by_orbit.push_back(work_alone(job, {{orbit, 0, whole_sum}}));
  });
  for (std::vector<Assignment> assignments; !dispatcher->is_finished();) {
    timed(farming, [&] { assignments = dispatcher->assign(); });
    for (const Assignment& assignment : assignments) {
      const std::string message = message_for(assignment, by_orbit);
      timed(farming, [&] {
        dispatcher->accept(assignment.group, unpacked<FinishedWork>(message));
        folder.maintain(catalog);
      });
    }
  }
  timed(writing, [&] { folder.finish(catalog); });
  const double each = 1e6 / static_cast<double>(catalog.cases.size());
  fmt::print(
      "{}: {} cases. For each, in microseconds: the solver {:.0f}; rank zero {:.1f} to plan, "
      "{:.1f} "
      "in the farm and {:.1f} to write. The farm saturates at {:.0f} ranks ({}), and the whole job "
      "at {:.0f}\n",
      name, catalog.cases.size(), each * solving, each * planning, each * farming, each * writing,
      solving / farming, target, solving / (planning + farming + writing));
  std::filesystem::remove_all(directory);
}

}  // namespace
}  // namespace gyroflux

int main() {
  using gyroflux::measure;
  const std::string totals = "\noutput: {modes: false}";
  const std::string eccentric = "orbits: {e: 0.3, p: {from: 10, to: 20, count: 60}}";
  measure(
      "Circles to 1e-3",
      "orbits: {sigma: 0.5, r: {from: 6, to: 30, count: 8000}}\nsolver: {tolerance: 1e-3}" + totals,
      "target: 30");
  measure("Circles on Kerr",
          "orbits: {a: 0.9, sigma: 0.5, r: {from: 3, to: 30, count: 2000}}" + totals, "target: 30");
  measure("e = 0.3", eccentric + totals, "target: 300");
  measure("e = 0.3, with its modes", eccentric, "no target");
}
