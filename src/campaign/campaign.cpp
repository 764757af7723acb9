#include "gyroflux/campaign/campaign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "gyroflux/campaign/farm.hpp"
#include "gyroflux/campaign/group_choice.hpp"
#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/input/input_error.hpp"

namespace gyroflux {
namespace {

/// What rank zero decides for all.
struct Schedule {
  RankGroups groups;
  bool has_work = false;
  bool needs_petsc = false;
  double saving_seconds = 0;
};

/// What rank zero alone holds.
struct Books {
  std::optional<RunFolder> folder;
  Catalog catalog;
  std::vector<PlannedCase> plan;
};

/// A cautious guess, for all groups writing their checkpoints at once and then the catalog.
double expected_saving_seconds(const Books& books, const RankGroups& groups) {
  constexpr double bytes_per_second = 2e8;
  constexpr double seconds_per_row = 5e-5;
  double largest = 0;
  for (const PlannedCase& planned : books.plan) largest = std::max(largest, planned.estimate.bytes);
  const double writers = std::min<double>(groups.count(), books.plan.size());
  return writers * largest / bytes_per_second +
         seconds_per_row * (books.plan.size() + books.catalog.cases.size());
}

void announce(const Books& books, const Schedule& schedule, const Path& directory) {
  const auto due = std::ranges::count(books.plan, true, &PlannedCase::is_due);
  const std::size_t checkpoints = checkpointed_cases(directory).size();
  note(fmt::format("{}: {}{} to compute{}, {} stored; {} in {}", directory.string(),
                   due < std::ssize(books.plan) ? "about " : "", counted(books.plan.size(), "case"),
                   checkpoints > 0 ? fmt::format(" ({} from a checkpoint)", checkpoints) : "",
                   books.catalog.cases.size(), counted(schedule.groups.ranks, "rank"),
                   counted(schedule.groups.count(), "group")));
}

Schedule open_books(Books& books, const Parameters& parameters, const CampaignOptions& options,
                    const std::vector<RankHome>& homes) {
  const Path& directory = parameters.output.directory;
  // A new folder is made only once the input has passed every check.
  std::error_code ignored;
  if (std::filesystem::exists(directory, ignored)) books.folder.emplace(directory);
  books.catalog = preview_campaign(parameters, options);
  books.plan = plan_work(books.catalog, options.retry);
  check_work(books.catalog, books.plan, parameters);

  Schedule schedule;
  schedule.groups = choose_groups(books.catalog, books.plan, parameters, homes);
  schedule.has_work = !books.plan.empty();
  schedule.needs_petsc = std::ranges::any_of(books.plan, [&](const PlannedCase& planned) {
    return books.catalog.rungs[planned.id.rung].method == Method::Time;
  });
  schedule.saving_seconds = expected_saving_seconds(books, schedule.groups);
  if (directory.empty()) return schedule;

  if (!books.folder) {
    books.folder.emplace(directory);
    if (std::filesystem::exists(catalog_path(directory))) {
      throw InputError(fmt::format("another job has just used {}; run again", directory.string()));
    }
  }
  books.folder->save(books.catalog);
  books.folder->remove_spent_checkpoints(books.catalog);
  if (schedule.needs_petsc) books.folder->make_case_folders();
  announce(books, schedule, directory);
  return schedule;
}

/// Returns, on rank zero, whether work is left.
bool run_farm(World& world, const FarmJob& job, const Schedule& schedule, Books& books,
              bool profile) {
  std::optional<PetscSession> petsc;
  if (schedule.needs_petsc) {
    world.start_mpi();
    petsc.emplace(profile);
  }
  std::optional<Dispatcher> dispatcher;
  if (world.is_root()) {
    dispatcher.emplace(books.catalog, books.plan, books.folder ? &*books.folder : nullptr,
                       schedule.groups.count());
    books.plan = std::vector<PlannedCase>();
  }
  const StopRequest stop(job.parameters.output.walltime, schedule.saving_seconds);
  FarmLink link(world, schedule.groups, stop, dispatcher ? &*dispatcher : nullptr);
  work_on_farm(job, link);
  const bool work_is_left = dispatcher && !dispatcher->is_finished();
  dispatcher.reset();
  // The others sleep meanwhile, which they would not do in PETSc's finalising.
  world.on_root([&] {
    if (books.folder) books.folder->finish(books.catalog);
    if (!work_is_left) return;
    note(fmt::format("stopped by {}, with all work saved; the same command resumes",
                     describe_stop(link.stop_cause())));
  });
  return work_is_left;
}

}  // namespace

Catalog preview_campaign(const Parameters& parameters, const CampaignOptions& options) {
  Catalog catalog = request_catalog(parameters, options.rungs);
  if (const Path& directory = parameters.output.directory; !directory.empty()) {
    continue_from(directory, catalog, parameters, Scope::Everything);
  }
  if (!options.borrow_from.empty()) {
    continue_from(options.borrow_from, catalog, parameters, Scope::Requested);
  }
  find_orbits(catalog);
  return catalog;
}

CampaignOutcome run_campaign(World& world, const Parameters& parameters,
                             const CampaignOptions& options) {
  // With nowhere to save, a signal may as well end the process.
  if (!parameters.output.directory.empty()) catch_stop_signals();
  const std::vector<RankHome> homes = gather_homes(world);
  Books books;
  Schedule schedule;
  world.on_root([&] { schedule = open_books(books, parameters, options, homes); });
  world.broadcast(schedule);

  bool stopped = false;
  if (schedule.has_work) {
    FarmJob job{parameters, options.rungs, {}};
    for (int i = 0; i < books.catalog.requested_orbits; ++i) {
      job.orbits.push_back(books.catalog.orbits[i].orbit);
    }
    world.broadcast(job.orbits);
    stopped = run_farm(world, job, schedule, books, options.profile);
    world.broadcast(stopped);
  }
  return {std::move(books.catalog), stopped};
}

}  // namespace gyroflux
