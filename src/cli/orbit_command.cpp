// `orbit` and `isco`, which print the same columns.
#include <cmath>
#include <optional>

#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/orbit/radial_modes.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/results/path.hpp"
#include "key_flags.hpp"
#include "options.hpp"
#include "orbit_rows.hpp"

namespace gyroflux {
namespace {

std::vector<std::string> orbit_columns(bool with_p) {
  std::vector<std::string> columns = {
      "r",  "x",    "omega",  "energy",       "binding_energy", "angular_momentum", "vt",
      "pt", "pphi", "stable", "growing_mode", "eob_radius",     "eob_pphi"};
  if (with_p) {
    columns.insert(columns.end(), {"p", "e", "cos_inclination", "omega_r", "omega_theta",
                                   "omega_phi", "separatrix", "carter_constant"});
  }
  return columns;
}

void add_bound_orbit(OrbitRows& rows, const MotionRequest& request) {
  Path path = requested_path(request);
  const std::string reason = find_path(path, request, {});
  std::vector<Cell> cells;
  for (const std::string& name : orbit_columns(true)) {
    const FieldValue value = path_value(path, name);
    const bool* flag = std::get_if<bool>(&value);
    cells.push_back(flag != nullptr ? Cell(*flag) : Cell(path_number(path, name)));
  }
  rows.add(request, cells, reason.empty() ? Status::Ok : Status::NoOrbit, reason);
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
  const auto requests = read_motions(arguments, for_orbit);
  OrbitRows rows(arguments, requests, orbit_columns(has_bound_orbits(requests)));
  std::optional<Isco> isco;  // the radii of one body come together
  return rows.print(requests, [&](const MotionRequest& request) {
    const Body& body = request.body;
    if (request.path.kind == PathKind::Bound) return add_bound_orbit(rows, request);
    const OrbitSearch search = find_orbit(circle_request(request));
    if (!search.orbit) {
      rows.add(request, requested_position(request), Status::NoOrbit, search.reason);
      return;
    }
    if (!isco || body_of(isco->orbit) != body) {
      isco = find_isco(body.dynamics, body.a, body.sigma, body.quadrupole);
    }
    rows.add(request, cells_of(*search.orbit, *isco));
  });
}

ExitCode print_iscos(const Arguments& arguments) {
  const auto requests = read_motions(arguments, for_isco);
  OrbitRows rows(arguments, requests, orbit_columns(false));
  return rows.print(requests, [&](const MotionRequest& request) {
    const Body& body = request.body;
    const Isco isco = find_isco(body.dynamics, body.a, body.sigma, body.quadrupole);
    if (!isco.exists) {
      rows.add(request, {}, Status::NoOrbit, no_isco_reason(body.dynamics));
      return;
    }
    const bool unmapped = body.dynamics == Dynamics::Ham && std::isnan(isco.orbit.r);
    rows.add(request, cells_of(isco.orbit, isco), Status::Ok,
             unmapped ? unmapped_radius_reason : "");
  });
}

}  // namespace

Command orbit_command() {
  return {.name = "orbit",
          .summary = "Print the data of circular, eccentric and inclined orbits",
          .example = "gyroflux orbit --dynamics T,P,OKS,Ham --sigma -0.9,0.9 --r 6,10",
          .options = joined({key_options(for_orbit), {format_option()}}),
          .serial = print_orbits};
}

Command isco_command() {
  return {.name = "isco",
          .summary = "Print the innermost stable circular orbits",
          .example = "gyroflux isco --dynamics T,P,OKS,Ham,HamAna,BFG --sigma -0.9:0.9:10",
          .options = joined({key_options(for_isco), {format_option()}}),
          .serial = print_iscos};
}

}  // namespace gyroflux
