#include "gyroflux/time_domain/steady_problem.hpp"

#include <cmath>

#include "gyroflux/evolution/settling.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"

namespace gyroflux {
namespace {

/// Leaves room for the remainder of a sum over m.
constexpr double ladder_share = 0.85;

/// The last two l stand in for those that the grid does not resolve.
double unresolved_part(const Channel& channel) {
  const double size = norm(channel.amplitudes);
  const double highest = norm(std::span(channel.amplitudes).last(2 * channel.harmonics()));
  return size == 0 ? 0 : (std::pow(highest, 2) + channel.unmeasured) / (2 * size);
}

double uncertainty(const Channel& fine, const Channel& coarse, const GridSpec& grid) {
  const double round_off = round_off_error(grid) / 2 * norm(fine.amplitudes);
  return separation(fine, coarse.amplitudes) + fine.transient + unresolved_part(fine) + round_off;
}

}  // namespace

bool SteadyProblem::wants_finer_grid(const TimeCase& task, std::span<const RunRecord> runs) const {
  if (has_stalled(runs)) return false;
  const Assessment now = assess(runs);
  if (!now.compared) return true;
  // A finer grid does not help against a transient that the user's final time has left.
  const bool transient_rules =
      task.solver.final_time && (now.scri_uncertainty < 10 * now.run->scri.transient ||
                                 !(transient_error(now.run->scri) <= two_digits));
  return !now.meets(ladder_share * task.solver.tolerance) && !transient_rules;
}

bool Assessment::has_two_digits() const {
  if (compared || run == nullptr) return meets(two_digits);
  return within_tolerance(*run, scri_uncertainty + unresolved_part(run->scri),
                          horizon_uncertainty + unresolved_part(run->horizon), two_digits);
}

Assessment assess(std::span<const RunRecord> runs) {
  const auto [fine, coarse] = finest_runs(runs);
  if (fine == nullptr) return {};
  if (coarse == nullptr) return {fine, false, fine->scri.transient, fine->horizon.transient};
  return {fine, true, uncertainty(fine->scri, coarse->scri, fine->plan.grid),
          uncertainty(fine->horizon, coarse->horizon, fine->plan.grid)};
}

bool has_stalled(std::span<const RunRecord> runs) {
  while (!runs.empty() && runs.back().plan.spin_node >= 0) runs = runs.first(runs.size() - 1);
  if (runs.size() < 4) return false;
  const Assessment now = assess(runs);
  const Assessment before = assess(runs.first(runs.size() - 2));
  return before.compared && now.run != before.run &&
         now.scri_uncertainty > before.scri_uncertainty / 2 &&
         now.horizon_uncertainty > before.horizon_uncertainty / 2 && now.meets(1e-4);
}

}  // namespace gyroflux
