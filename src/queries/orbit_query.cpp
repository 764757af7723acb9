// `orbit` and `isco`, which have the same columns.
#include <fmt/format.h>

#include <cmath>
#include <optional>

#include "gyroflux/input/input_values.hpp"
#include "gyroflux/queries/query.hpp"

namespace gyroflux {
namespace {

/// What the rows have beyond the data of a circle.
struct Extras {
  bool with_p = false;
  std::optional<HeldFixed> derivative{};
};

constexpr std::array<std::pair<const char*, Estimate SumSlopes::*>, 6> slope_columns = {
    {{"energy", &SumSlopes::energy},
     {"angular_momentum", &SumSlopes::angular_momentum},
     {"carter_constant", &SumSlopes::carter_constant},
     {"omega_r", &SumSlopes::omega_r},
     {"omega_theta", &SumSlopes::omega_theta},
     {"omega_phi", &SumSlopes::omega_phi}}};

const std::vector<std::string>& path_columns(bool with_p) {
  static const std::vector<std::string> of_circles = {
      "r",  "x",    "omega",  "energy",       "binding_energy", "angular_momentum", "vt",
      "pt", "pphi", "stable", "growing_mode", "eob_radius",     "eob_pphi"};
  static const std::vector<std::string> all = [] {
    std::vector<std::string> own = of_circles;
    own.insert(own.end(), {"p", "e", "cos_inclination", "omega_r", "omega_theta", "omega_phi",
                           "separatrix", "carter_constant", "spin_order"});
    return own;
  }();
  return with_p ? all : of_circles;
}

std::vector<std::string> orbit_columns(const Extras& extras) {
  std::vector<std::string> columns = path_columns(extras.with_p);
  if (!extras.derivative) return columns;
  for (const auto& column : slope_columns)
    columns.push_back(fmt::format("d{}_dsigma", column.first));
  for (const auto& column : slope_columns)
    columns.push_back(fmt::format("error_d{}", column.first));
  return columns;
}

void add_path(const OrbitRows& rows, const Request& request, const Path& path,
              const IscoSearch& isco, Verdict verdict, const Extras& extras = {}) {
  const Stability stability = verdict.is_ok() ? kind_of(path).stability(isco) : Stability{};
  const auto flag = [](std::optional<bool> own) { return own ? Cell(*own) : Cell(); };
  const auto order = [](const FieldValue& own) {
    return std::holds_alternative<std::int64_t>(own) ? Cell(std::get<std::int64_t>(own)) : Cell();
  };
  std::vector<Cell> cells;
  cells.reserve(rows.own_columns);
  for (const std::string& name : path_columns(extras.with_p)) {
    cells.push_back(name == "stable"         ? flag(stability.is_stable)
                    : name == "growing_mode" ? flag(stability.has_growing_mode)
                    : name == "spin_order"   ? order(path_value(path, name))
                                             : Cell(path_number(path, name)));
  }
  if (extras.derivative && verdict.is_ok()) {
    const OrbitSlopes found = kind_of(path).slopes(*extras.derivative);
    const SumSlopes slopes = sum_slopes_of(found);
    for (const auto part : {&Estimate::value, &Estimate::error}) {
      for (const auto& column : slope_columns) cells.emplace_back(slopes.*column.second.*part);
    }
    verdict = verdict_on(found.shortfall);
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
  Parameters parameters;
  parameters.orbits = std::move(requests);
  SolverSettings& solver = parameters.solver;
  solver.spin_derivative = arguments.has("--spin-derivative");
  if (const auto held = flag_text(arguments, "--held-fixed"))
    solver.held_fixed = static_cast<HeldFixed>(choice_of(*held, held_fixed_names));
  parameters.places = {{"solver.spin_derivative", "--spin-derivative"},
                       {"solver.held_fixed", "--held-fixed"}};
  check_derivative(parameters);
  const Extras extras{any_kind(parameters.orbits, &KindTraits::has_elements), solver.derivative()};
  return query_of_orbits(
      arguments, std::move(parameters.orbits), orbit_columns(extras),
      [extras, iscos = IscoMemory()](const OrbitRows& rows, const Request& request) mutable {
        Path path = requested_path(request);
        const IscoSearch isco = iscos.of(request.body);
        const Verdict verdict = find_path(path, request, isco);
        add_path(rows, request, path, isco, verdict, extras);
      });
}

Query make_iscos(const Arguments& arguments, std::vector<Request> requests) {
  return query_of_orbits(arguments, std::move(requests), orbit_columns({}), add_isco);
}

}  // namespace

QueryKind orbit_query() { return {for_orbit, {}, make_orbits}; }

QueryKind isco_query() { return {for_isco, {}, make_iscos}; }

}  // namespace gyroflux
