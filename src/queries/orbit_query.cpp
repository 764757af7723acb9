// `orbit` and `isco`, which have the same columns.
#include <cmath>
#include <optional>

#include "gyroflux/queries/query.hpp"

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

void add_path(const OrbitRows& rows, const Request& request, const Path& path,
              const IscoSearch& isco, const Verdict& verdict) {
  static const std::vector<std::string> names = orbit_columns(true);
  const Stability stability = verdict.is_ok() ? kind_of(path).stability(isco) : Stability{};
  const auto flag = [](std::optional<bool> own) { return own ? Cell(*own) : Cell(); };
  std::vector<Cell> cells;
  for (const std::string& name : std::span(names).first(rows.own_columns)) {
    cells.push_back(name == "stable"         ? flag(stability.is_stable)
                    : name == "growing_mode" ? flag(stability.has_growing_mode)
                                             : Cell(path_number(path, name)));
  }
  rows.add(request, cells, verdict);
}

void add_isco(const OrbitRows& rows, const Request& request) {
  const Body& body = request.body;
  const Isco isco = find_isco(body.dynamics, body.a, body.sigma, body.quadrupole);
  if (!isco.exists) return rows.add(request, {}, {Status::NoOrbit, no_isco_reason(body.dynamics)});
  const bool unmapped = has_eob_radius(body.dynamics) && std::isnan(isco.orbit.r);
  add_path(rows, request, Circle(isco.orbit, Locator::Isco), [&]() -> const Isco& { return isco; },
           {Status::Ok, unmapped ? unmapped_radius_reason : ""});
}

Query make_orbits(const Arguments& arguments, std::vector<Request> requests) {
  const bool with_p = any_kind(requests, &KindTraits::has_elements);
  return query_of_orbits(
      arguments, std::move(requests), orbit_columns(with_p),
      [iscos = IscoMemory()](const OrbitRows& rows, const Request& request) mutable {
        Path path = requested_path(request);
        const IscoSearch isco = iscos.of(request.body);
        const Verdict verdict = find_path(path, request, isco);
        add_path(rows, request, path, isco, verdict);
      });
}

Query make_iscos(const Arguments& arguments, std::vector<Request> requests) {
  return query_of_orbits(arguments, std::move(requests), orbit_columns(false), add_isco);
}

}  // namespace

QueryKind orbit_query() { return {for_orbit, {}, make_orbits}; }

QueryKind isco_query() { return {for_isco, {}, make_iscos}; }

}  // namespace gyroflux
