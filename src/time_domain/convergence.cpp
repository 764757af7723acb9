#include "gyroflux/time_domain/convergence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/catalog/catalog.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"
#include "gyroflux/time_domain/problem.hpp"
#include "gyroflux/waves/wave_comparison.hpp"

namespace gyroflux {
namespace {

/// A study must leave less transient than the grid errors that it is to show.
constexpr double settling_tolerance = 1e-8;
constexpr double coarsest_tolerance = 1e-4;

std::vector<Scales> scales_of_cases(const Parameters& parameters) {
  Catalog catalog = request_catalog(parameters, {});
  find_orbits(catalog);
  std::vector<Scales> cases;
  for (const CatalogOrbit& entry : catalog.orbits) {
    if (!entry.exists) continue;
    for (const int m : parameters.m) {
      cases.push_back(
          make_problem({entry.request.body, entry.path, m, parameters.solver})->scales());
    }
  }
  return cases;
}

/// One grid for all cases: their mean S, and the most points that any of them needs there.
GridSpec common_grid(const std::vector<Scales>& cases) {
  double log_scri = 0;
  for (const Scales& scales : cases)
    log_scri += std::log(grid_for(scales, coarsest_tolerance).scri);
  const double mean = std::exp(log_scri / std::max<std::size_t>(1, cases.size()));
  GridSpec common{32, 16, automatic_order, std::ceil(2 * mean) / 2};
  for (const Scales& scales : cases) {
    const GridSpec grid = grid_for(scales, coarsest_tolerance, common.scri);
    common.ny = std::max(common.ny, grid.ny);
    common.ntheta = std::max(common.ntheta, grid.ntheta);
  }
  return common;
}

double refinement(const CaseResult& fine, const CaseResult& coarse) {
  return (fine.grid.ny - 1.0 - fine.grid.inner_rows) /
         (coarse.grid.ny - 1.0 - coarse.grid.inner_rows);
}

double studied_value(const CaseResult& level) {
  return level.waves.empty() ? level.flux().value : level.emission.seen_energy.value;
}

/// Of any multipole that both have, relative to the peak.
double psi4_change(const CaseResult& fine, const CaseResult& coarse) {
  const TimeSpan valid{fine.emission.valid_from, fine.emission.valid_until};
  double change = missing;
  for (const WaveMode& mode : fine.waves) {
    if (const WaveMode* twin = find_twin(coarse.waves, mode)) {
      change =
          std::fmax(change, distance(mode, twin, valid, valid).psi4 / fine.emission.psi4.value);
    }
  }
  return change;
}

/// The p for which errors in proportion to dy^p give this ratio of two successive changes.
double order_from(double ratio, double lower_factor, double upper_factor) {
  double order = std::log(ratio) / std::log(lower_factor);
  // Rounding the grids makes the two factors differ a little.
  for (int pass = 0; pass < 20 && order > 0.5; ++pass) {
    const double skew = (1 - std::pow(lower_factor, -order)) / (1 - std::pow(upper_factor, -order));
    order = std::log(ratio / skew) / std::log(lower_factor);
  }
  return order;
}

}  // namespace

std::vector<SolverSettings> convergence_ladder(const Parameters& parameters) {
  if (parameters.solver.method != Method::Time) {
    throw InputError(parameters.place("solver.method") +
                     " is frequency, which has no grid to refine; converge needs time");
  }
  if (parameters.m.empty()) {
    throw InputError(parameters.place("modes.m") + " is all; converge needs a list of m");
  }
  const std::vector<Scales> cases = scales_of_cases(parameters);
  const GridSpec coarsest = parameters.solver.grid ? *parameters.solver.grid : common_grid(cases);
  int inside = 0;
  for (const Scales& scales : cases) inside = std::max(inside, scales.inner_rows);
  std::vector<SolverSettings> ladder;
  for (int level = 0; level < parameters.convergence.levels; ++level) {
    const double factor = std::pow(parameters.convergence.factor, level);
    if (factor * factor * coarsest.ny * coarsest.ntheta > max_grid_points) {
      throw InputError(fmt::format("{} is {}; from {} x {}, only {} levels stay under {:g} points",
                                   parameters.place("convergence.levels"),
                                   parameters.convergence.levels, coarsest.ny, coarsest.ntheta,
                                   level, max_grid_points));
    }
    SolverSettings solver = parameters.solver;
    solver.spin_derivative = false;
    solver.held_fixed = HeldFixed::TurningPoints;
    if (!has_waveforms(parameters.orbits))
      solver.tolerance = std::min(solver.tolerance, settling_tolerance);
    GridSpec& grid = solver.grid.emplace(coarsest);
    // The equator keeps its place among the columns, so the source's error scales smoothly.
    grid.ntheta += 2 * static_cast<int>(std::lround((factor - 1) * coarsest.ntheta / 2));
    grid.ny =
        std::max(coarsest.ny + level,
                 1 + inside + static_cast<int>(std::lround(factor * (coarsest.ny - 1 - inside))));
    ladder.push_back(solver);
  }
  return ladder;
}

std::vector<LevelAnalysis> analyse_convergence(std::span<const CaseResult> levels) {
  std::vector<LevelAnalysis> analyses(levels.size());
  for (std::size_t k = 1; k < levels.size(); ++k) {
    const CaseResult& level = levels[k];
    const LevelAnalysis& below = analyses[k - 1];
    LevelAnalysis& now = analyses[k];
    const double flux = studied_value(level);
    const double step = flux - studied_value(levels[k - 1]);
    if (std::isnan(step)) continue;
    now.change = std::abs(step / flux);
    now.psi4_change = psi4_change(level, levels[k - 1]);

    const double floor = round_off_error(level.grid);
    const bool has_stalled = now.change > below.change / 2 && now.change < 1e3 * floor;
    now.round_off = below.round_off || now.change < floor || has_stalled;
    const double factor = refinement(level, levels[k - 1]);
    if (!now.round_off && !std::isnan(below.change)) {
      now.observed_order =
          order_from(below.change / now.change, refinement(levels[k - 1], levels[k - 2]), factor);
    }
    // Richardson's step at the design order. It is trusted as far as the level below confirms it.
    now.extrapolated = flux + (now.round_off ? 0 : step / (std::pow(factor, level.grid.order) - 1));
    const double doubt = now.round_off || std::isnan(below.extrapolated)
                             ? now.change
                             : std::max(std::abs(now.extrapolated - below.extrapolated),
                                        std::abs(now.extrapolated - flux)) /
                                   flux;
    now.extrapolated_error = doubt + (level.waves.empty() ? level.transient : 0) + floor;
  }
  return analyses;
}

}  // namespace gyroflux
