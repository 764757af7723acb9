#pragma once

#include "gyroflux/paths/cuts.hpp"
#include "gyroflux/paths/window.hpp"
#include "gyroflux/time_domain/travelling_source.hpp"

namespace gyroflux {

/// Collective. Rank zero follows the body, on its mirror image for the plan's second part, and with
/// shorter steps at each refinement. The lead-in is for a piece that does not rise at a cut.
Source passage_source(MPI_Comm comm, const Passage& passage, const PathPiece& piece, int m,
                      const LeadIn& lead, const RunPlan& plan, const Schedule& schedule);

}  // namespace gyroflux
