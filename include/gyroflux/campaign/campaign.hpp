#pragma once

#include <functional>
#include <vector>

#include "gyroflux/catalog/catalog.hpp"
#include "gyroflux/parallel/world.hpp"
#include "gyroflux/storage/folder_layout.hpp"

namespace gyroflux {

struct CampaignOptions {
  /// For a study: every case is solved under each of these, in place of parameters.solver.
  std::vector<SolverSettings> rungs;
  bool retry = false;    ///< compute failed and not_converged cases again
  bool profile = false;  ///< print PETSc's log at the end
  FilePath borrow_from;  ///< another run's folder, whose results for these cases are taken over
  /// Writes further files at the end, on rank zero, while the job still holds its folder.
  std::function<void(const Catalog&, const FilePath& folder)> write_reports;
  /// Prints the rows of a job that has no folder and is ended by its Watch, so that it never
  /// returns.
  std::function<void(const Catalog&)> print_last_rows;
};

struct CampaignOutcome {
  /// On rank zero only. Orbit i is parameters.orbits[i], and rung k is options.rungs[k]. It is
  /// empty if a signal came while the work was still being planned.
  Catalog catalog;
  bool stopped = false;  ///< by a signal or the wall clock, with work left; the same on all ranks
};

/// Collective. Computes the cases that parameters.output.directory does not hold yet, and stores
/// them there; with no directory it writes nothing. It starts MPI and PETSc if the time domain
/// needs them, so call it once. An InputError is thrown on all ranks, before anything is changed.
/// Afterwards rank zero works alone.
CampaignOutcome run_campaign(World& world, const Parameters& parameters,
                             const CampaignOptions& options);

/// What run_campaign would start from, found without a lock and without writing.
Catalog preview_campaign(const Parameters& parameters, const CampaignOptions& options,
                         const Interruption& interruption = {});

}  // namespace gyroflux
