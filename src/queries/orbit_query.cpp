// `orbit` and `isco`, which have the same columns.
#include <cmath>
#include <optional>

#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/orbit/radial_modes.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/queries/query.hpp"
#include "gyroflux/kinds/path.hpp"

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

void add_bound_orbit(const OrbitRows& rows, const Request& request) {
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

/// The cells r and x of a row without a circle: whichever was asked for.
std::vector<Cell> requested_position(const PathRequest& path) {
  std::vector<Cell> cells(2);
  if (path.locator == Locator::Radius) cells[0] = path.value;
  if (path.locator == Locator::Frequency) cells[1] = path.value;
  return cells;
}

/// `isco` is that of the last body, since the radii of one body come together.
void add_orbit(const OrbitRows& rows, const Request& request, std::optional<Isco>& isco) {
  const Body& body = request.body;
  if (request.path.kind == PathKind::Bound) return add_bound_orbit(rows, request);
  const OrbitSearch search = find_orbit(circle_request(request));
  if (!search.orbit) {
    return rows.add(request, requested_position(request.path), Status::NoOrbit, search.reason);
  }
  if (!isco || body_of(isco->orbit) != body) {
    isco = find_isco(body.dynamics, body.a, body.sigma, body.quadrupole);
  }
  rows.add(request, cells_of(*search.orbit, *isco));
}

void add_isco(const OrbitRows& rows, const Request& request) {
  const Body& body = request.body;
  const Isco isco = find_isco(body.dynamics, body.a, body.sigma, body.quadrupole);
  if (!isco.exists) return rows.add(request, {}, Status::NoOrbit, no_isco_reason(body.dynamics));
  const bool unmapped = body.dynamics == Dynamics::Ham && std::isnan(isco.orbit.r);
  rows.add(request, cells_of(isco.orbit, isco), Status::Ok, unmapped ? unmapped_radius_reason : "");
}

Query make_orbits(const Arguments& arguments, std::vector<Request> requests) {
  const bool with_p = has_bound_orbits(requests);
  return query_of_orbits(
      arguments, std::move(requests), orbit_columns(with_p),
      [isco = std::optional<Isco>()](const OrbitRows& rows, const Request& request) mutable {
        add_orbit(rows, request, isco);
      });
}

Query make_iscos(const Arguments& arguments, std::vector<Request> requests) {
  return query_of_orbits(arguments, std::move(requests), orbit_columns(false), add_isco);
}

}  // namespace

QueryKind orbit_query() { return {for_orbit, {}, make_orbits}; }

QueryKind isco_query() { return {for_isco, {}, make_iscos}; }

}  // namespace gyroflux
