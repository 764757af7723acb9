// `orbit` and `isco`, which print the same columns.
#include <cmath>
#include <optional>

#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/orbit/radial_modes.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "options.hpp"
#include "orbit_rows.hpp"

namespace gyroflux {
namespace {

OrbitRows orbit_table(const Arguments& arguments) {
  return {read_format(arguments),
          {"r", "x", "omega", "energy", "binding_energy", "angular_momentum", "vt", "pt", "pphi",
           "stable", "growing_mode", "eob_radius", "eob_pphi"}};
}

std::vector<Cell> cells_of(const CircularOrbit& orbit, const Isco& isco) {
  const Cell stable = std::isnan(isco.stable_from) ? Cell() : Cell(is_stable(orbit, isco));
  const Cell growing = spin_condition(orbit.dynamics) == nullptr
                           ? Cell()
                           : Cell(!is_stable(orbit, isco) || has_growing_mode(orbit));
  return {orbit.r,
          orbit.x,
          orbit.omega,
          orbit.energy,
          orbit.binding_energy,
          orbit.angular_momentum,
          orbit.vt,
          orbit.pt,
          orbit.pphi,
          stable,
          growing,
          orbit.eob_radius,
          orbit.eob_pphi};
}

ExitCode print_orbits(const Arguments& arguments) {
  const auto requests = read_orbits(arguments);
  OrbitRows rows = orbit_table(arguments);
  std::optional<Isco> isco;  // the radii of one body come together
  return rows.print(requests, [&](const OrbitRequest& request) {
    const OrbitSearch search = find_orbit(request);
    if (!search.orbit) {
      rows.add(request, requested_position(request), Status::NoOrbit, search.reason);
      return;
    }
    if (!isco || isco->orbit.dynamics != request.dynamics || isco->orbit.a != request.a ||
        isco->orbit.sigma != request.sigma) {
      isco = find_isco(request.dynamics, request.a, request.sigma);
    }
    rows.add(request, cells_of(*search.orbit, *isco));
  });
}

ExitCode print_iscos(const Arguments& arguments) {
  const auto requests = read_isco_orbits(arguments);
  OrbitRows rows = orbit_table(arguments);
  return rows.print(requests, [&](const OrbitRequest& request) {
    const Isco isco = find_isco(request.dynamics, request.a, request.sigma);
    if (!isco.exists) {
      rows.add(request, {}, Status::NoOrbit, no_isco_reason(request.dynamics));
      return;
    }
    const bool unmapped = request.dynamics == Dynamics::Ham && std::isnan(isco.orbit.r);
    rows.add(request, cells_of(isco.orbit, isco), Status::Ok,
             unmapped ? unmapped_radius_reason : "");
  });
}

}  // namespace

Command orbit_command() {
  return {.name = "orbit",
          .summary = "Print the data of circular orbits",
          .example = "gyroflux orbit --dynamics T,P,OKS,Ham --sigma -0.9,0.9 --r 6,10",
          .options = joined({orbit_options(), {format_option()}}),
          .serial = print_orbits};
}

Command isco_command() {
  return {.name = "isco",
          .summary = "Print the innermost stable circular orbits",
          .example = "gyroflux isco --dynamics T,P,OKS,Ham,HamAna,BFG --sigma -0.9:0.9:10",
          .options = joined({isco_options(), {format_option()}}),
          .serial = print_iscos};
}

}  // namespace gyroflux
