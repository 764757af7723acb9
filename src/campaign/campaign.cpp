#include "gyroflux/campaign/campaign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "gyroflux/campaign/farm.hpp"
#include "gyroflux/campaign/group_choice.hpp"
#include "gyroflux/campaign/shared_folder.hpp"
#include "gyroflux/campaign/warnings.hpp"
#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/results/bulk.hpp"
#include "gyroflux/results/packing.hpp"
#include "gyroflux/storage/own_files.hpp"

namespace gyroflux {
namespace {

/// What rank zero finds in planning.
struct Outlook {
  bool is_stopped = false;
  bool may_split = false;
};

/// What rank zero then decides for all.
struct Deployment {
  GroupRule groups;
  std::size_t working_groups = 0;  ///< at most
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

/// The most that groups can work on at once, before any sum asks for more.
std::size_t job_count(const std::vector<PlannedCase>& plan) {
  std::size_t count = 0;
  for (const PlannedCase& planned : plan)
    count += std::max<std::size_t>(1, planned.estimate.pieces.size());
  return count;
}

/// A cautious guess, for all groups writing their checkpoints at once and then the catalog.
double expected_saving_seconds(const Books& books, const RankGroups& groups) {
  constexpr double bytes_per_second = 2e8;
  constexpr double seconds_per_row = 5e-5;
  constexpr double seconds_per_mode = 2e-8;
  double modes = 0;
  for (const auto& [id, result] : books.catalog.cases) modes += bulk_rows(result);
  double largest = 0;
  for (const PlannedCase& planned : books.plan) largest = std::max(largest, planned.estimate.bytes);
  const double writers = std::min<double>(groups.count(), job_count(books.plan));
  return writers * largest / bytes_per_second + seconds_per_mode * modes +
         seconds_per_row * (books.plan.size() + books.catalog.cases.size());
}

void announce(const Books& books, const RankGroups& groups, const FilePath& directory) {
  const auto due = std::ranges::count(books.plan, true, &PlannedCase::is_due);
  const std::size_t checkpoints = checkpointed_cases(directory).size();
  note(fmt::format("{}: {}{} to compute{}, {} stored; {} in {}", directory.string(),
                   due < std::ssize(books.plan) ? "about " : "", counted(books.plan.size(), "case"),
                   checkpoints > 0 ? fmt::format(" ({} from a checkpoint)", checkpoints) : "",
                   books.catalog.cases.size(), counted(groups.ranks(), "rank"),
                   counted(groups.count(), "group")));
}

Outlook plan_campaign(Books& books, const Parameters& parameters, const CampaignOptions& options,
                      const std::vector<RankHome>& homes) try {
  const FilePath& directory = parameters.output.directory;
  // A new folder is made only once the input has passed every check.
  std::error_code ignored;
  if (std::filesystem::exists(directory, ignored)) books.folder.emplace(directory);
  books.catalog = preview_campaign(parameters, options, throw_if_signalled);
  books.plan = plan_work(books.catalog, options.retry, throw_if_signalled);
  check_work(books.catalog, books.plan, parameters);
  return {.may_split = may_split_grids(books.catalog, books.plan, parameters, homes)};
} catch (const Signalled& signal) {
  note(fmt::format("stopped by {} before any work began", describe_stop(signal.cause)));
  return {.is_stopped = true};
}

Deployment deploy(Books& books, const Parameters& parameters, const std::vector<RankHome>& homes,
                  const std::optional<RankCosts>& costs) {
  const FilePath& directory = parameters.output.directory;
  Deployment deployment;
  deployment.groups = choose_groups(books.catalog, books.plan, parameters, homes, costs);
  const RankGroups groups(homes, deployment.groups);
  deployment.has_work = !books.plan.empty();
  deployment.needs_petsc = std::ranges::any_of(books.plan, [&](const PlannedCase& planned) {
    return books.catalog.rungs[planned.id.rung].method == Method::Time;
  });
  deployment.saving_seconds = expected_saving_seconds(books, groups);
  warn_of_sums(books.catalog, books.plan);
  // Idle groups are given work in their order.
  deployment.working_groups = parameters.m.empty() ? groups.count() : job_count(books.plan);
  if (directory.empty() || books.folder) return deployment;
  books.folder.emplace(directory);
  if (std::filesystem::exists(catalog_path(directory))) {
    throw InputError(fmt::format("another job has just used {}; run again", directory.string()));
  }
  return deployment;
}

void open_books(Books& books, const Deployment& deployment, const RankGroups& groups,
                const FilePath& directory) {
  if (!books.folder) return;
  books.folder->save(books.catalog);
  books.folder->remove_spent_checkpoints(books.catalog);
  if (deployment.needs_petsc) books.folder->make_case_folders();
  announce(books, groups, directory);
}

constexpr const char* only_rows_are_kept =
    "; with no output.directory, the printed rows are all that is kept";

/// The end of a Watch::Rescue.
std::string close_books_early(Books& books, const CampaignOptions& options) {
  if (books.folder) {
    books.folder->leave();
    return "; all other work is saved, and the same command resumes";
  }
  if (options.print_last_rows) options.print_last_rows(books.catalog);
  return only_rows_are_kept;
}

/// Collective. The requested paths of rank zero's catalog, however long each is.
std::vector<Path> shared_paths(const World& world, const Catalog& catalog) {
  std::vector<Path> paths;
  paths.reserve(catalog.requested_orbits);
  for (int i = 0; i < catalog.requested_orbits; ++i) paths.push_back(catalog.orbits[i].path);
  if (world.size() == 1) return paths;
  std::string bytes = packed(paths);
  world.broadcast(bytes);
  return world.is_root() ? paths : unpacked<std::vector<Path>>(bytes);
}

/// Returns, on rank zero, whether work is left.
bool run_farm(World& world, const FarmJob& job, const Deployment& deployment,
              const RankGroups& groups, Books& books, const CampaignOptions& options) {
  std::optional<PetscSession> petsc;
  if (deployment.needs_petsc) {
    world.start_mpi();
    petsc.emplace(options.profile);
  }
  std::optional<Dispatcher> dispatcher;
  if (world.is_root()) {
    dispatcher.emplace(books.catalog, books.plan, books.folder ? &*books.folder : nullptr,
                       groups.count());
    books.plan = std::vector<PlannedCase>();
  }
  const StopRequest stop(job.parameters.output.walltime, deployment.saving_seconds);
  FarmLink link(world, groups, stop, dispatcher ? &*dispatcher : nullptr);
  {
    const RescuePlan rescue(world.watch(), [&] {
      link.collect_reachable_work();
      return close_books_early(books, options);
    });
    work_on_farm(job, link);
  }
  link.close();
  const bool work_is_left = dispatcher && !dispatcher->is_finished();
  dispatcher.reset();
  // The others sleep meanwhile, which they would not do in PETSc's finalising.
  world.on_root([&] {
    if (books.folder) books.folder->finish(books.catalog);
    if (!work_is_left) return;
    note(fmt::format(
        "stopped by {}{}", describe_stop(link.stop_cause()),
        books.folder ? ", with all work saved; the same command resumes" : only_rows_are_kept));
  });
  return work_is_left;
}

CampaignOutcome conduct(World& world, const Parameters& parameters, const CampaignOptions& options,
                        Books& books, std::string& claimed) {
  if (world.watch() != nullptr) world.watch()->set_stop({parameters.output.walltime, 0});
  const std::vector<RankHome> homes = gather_homes(world);
  Outlook outlook;
  world.on_root([&] { outlook = plan_campaign(books, parameters, options, homes); });
  world.broadcast(outlook);
  if (outlook.is_stopped) return {{}, true};
  std::optional<RankCosts> costs;
  if (outlook.may_split) {
    const PetscSession petsc(false);
    costs = measure_rank_costs(MPI_COMM_WORLD);
  }
  Deployment deployment;
  world.on_root([&] { deployment = deploy(books, parameters, homes, costs); });
  world.broadcast(deployment);
  const RankGroups groups(homes, deployment.groups);
  if (books.folder && deployment.needs_petsc) claimed = books.folder->claimed();
  world.broadcast(claimed);
  if (!claimed.empty()) {
    const std::size_t group = groups.group_of(world.rank());
    require_shared_folder(world, claimed, group < deployment.working_groups);
  }
  world.on_root([&] { open_books(books, deployment, groups, parameters.output.directory); });
  const RescuePlan rescue(world.watch(), [&] { return close_books_early(books, options); });

  bool stopped = false;
  if (deployment.has_work) {
    const FarmJob job{parameters, options.rungs, shared_paths(world, books.catalog), claimed,
                      keeps_bulk(parameters, options.rungs)};
    stopped = run_farm(world, job, deployment, groups, books, options);
    world.broadcast(stopped);
  }
  if (world.is_root()) world.work_alone();
  if (books.folder && options.write_reports) {
    options.write_reports(books.catalog, books.folder->claimed());
  }
  return {std::move(books.catalog), stopped};
}

}  // namespace

Catalog preview_campaign(const Parameters& parameters, const CampaignOptions& options,
                         const Interruption& interruption) {
  Catalog catalog = request_catalog(parameters, options.rungs);
  if (const FilePath& directory = parameters.output.directory; !directory.empty()) {
    continue_from(directory, catalog, parameters, Scope::Everything);
    require_free_names(directory, catalog.is_study, parameters.solver.method == Method::Time);
  }
  if (!options.borrow_from.empty()) {
    continue_from(options.borrow_from, catalog, parameters, Scope::Requested);
  }
  find_orbits(catalog, interruption);
  for (auto next = catalog.cases.begin(); next != catalog.cases.end();) {
    if (interruption) interruption();
    const CaseId id = next->first;
    remember_sum(catalog, id.orbit, id.rung);
    next = catalog.cases.lower_bound({id.orbit, id.rung + 1, whole_sum});
  }
  return catalog;
}

CampaignOutcome run_campaign(World& world, const Parameters& parameters,
                             const CampaignOptions& options) {
  catch_stop_signals();
  Books books;
  std::string claimed;
  try {
    return conduct(world, parameters, options, books, claimed);
  } catch (...) {
    rethrow_plainly(books.folder ? books.folder->claimed() : FilePath(claimed));
  }
}

}  // namespace gyroflux
