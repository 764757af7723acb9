#include "gyroflux/results/catalog.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "gyroflux/input/stored_keys.hpp"

namespace gyroflux {
namespace {

Body body_of(const CircularOrbit& orbit) { return {orbit.dynamics, orbit.a, orbit.sigma}; }

std::map<Body, std::size_t> isco_positions(const Catalog& catalog) {
  std::map<Body, std::size_t> positions;
  for (std::size_t i = 0; i < catalog.iscos.size(); ++i) {
    positions.emplace(body_of(catalog.iscos[i].orbit), i);
  }
  return positions;
}

CircularOrbit fixed_by(const OrbitRequest& request) {
  CircularOrbit orbit{.dynamics = request.dynamics, .a = request.a, .sigma = request.sigma};
  if (request.locator == Locator::Radius) orbit.r = request.value;
  if (request.locator == Locator::Frequency) orbit.x = request.value;
  return orbit;
}

bool is_better(const StoredCase& first, const StoredCase& second) {
  // Ok, NotConverged and Failed are numbered in that order.
  if (first.result.status != second.result.status)
    return first.result.status < second.result.status;
  return first.result.status != Status::Ok && first.max_point_steps > second.max_point_steps;
}

/// The position of `rung` in `catalog`, which gains it if the scope allows.
std::optional<int> place_rung(Catalog& catalog, const SolverSettings& rung, Scope scope) {
  for (std::size_t i = 0; i < catalog.rungs.size(); ++i) {
    if (give_same_numbers(catalog.rungs[i], rung)) return static_cast<int>(i);
  }
  if (scope == Scope::Requested) return std::nullopt;
  catalog.rungs.push_back(rung);
  return static_cast<int>(catalog.rungs.size()) - 1;
}

}  // namespace

const StoredCase* find_case(const Catalog& catalog, CaseId id) {
  const auto found = catalog.cases.find(id);
  return found == catalog.cases.end() ? nullptr : &found->second;
}

Catalog request_catalog(const Parameters& parameters, const std::vector<SolverSettings>& rungs) {
  Catalog catalog;
  catalog.input_text = parameters.input_text;
  catalog.resolved_parameters = resolved_parameters(parameters);
  catalog.is_study = !rungs.empty();
  catalog.rungs = catalog.is_study ? rungs : std::vector{parameters.solver};
  catalog.requested_rungs = static_cast<int>(catalog.rungs.size());
  for (const MotionRequest& motion : parameters.orbits) {
    const OrbitRequest request = circle_request(motion);
    catalog.orbits.push_back({request, parameters.m, false, false, fixed_by(request), ""});
  }
  catalog.requested_orbits = static_cast<int>(catalog.orbits.size());
  return catalog;
}

std::vector<CaseId> absorb(Catalog& catalog, Catalog other, Scope scope) {
  std::map<OrbitRequest, int> orbit_positions;
  for (std::size_t i = 0; i < catalog.orbits.size(); ++i) {
    orbit_positions.emplace(catalog.orbits[i].request, static_cast<int>(i));
  }
  std::vector<std::optional<int>> rung_positions(other.rungs.size());
  std::vector<CaseId> taken;
  for (auto& [id, stored] : other.cases) {
    std::optional<int>& rung = rung_positions.at(id.rung);
    if (!rung) rung = place_rung(catalog, other.rungs[id.rung], scope);
    const CatalogOrbit& source = other.orbits.at(id.orbit);
    if (!rung || (scope == Scope::Requested && !orbit_positions.contains(source.request))) continue;
    const auto [position, is_new] =
        orbit_positions.emplace(source.request, static_cast<int>(catalog.orbits.size()));
    if (is_new) catalog.orbits.push_back(source);
    // Results keep the very orbit that they were computed for.
    if (CatalogOrbit& target = catalog.orbits[position->second]; !target.exists) {
      target = {target.request, target.m, source.exists, source.stable, source.orbit, ""};
    }
    const CaseId new_id{position->second, *rung, id.m};
    const StoredCase* present = find_case(catalog, new_id);
    if (present != nullptr && !is_better(stored, *present)) continue;
    catalog.cases[new_id] = std::move(stored);
    taken.push_back(new_id);
  }

  std::map<Body, std::size_t> present = isco_positions(catalog);
  const std::map<Body, std::size_t> offered = isco_positions(other);
  for (const CatalogOrbit& entry : catalog.orbits) {
    const auto found = offered.find(body_of(entry.orbit));
    if (found != offered.end() && present.insert(*found).second) {
      catalog.iscos.push_back(other.iscos[found->second]);
    }
  }
  return taken;
}

void find_orbits(Catalog& catalog) {
  std::map<Body, std::size_t> positions = isco_positions(catalog);
  for (int i = 0; i < catalog.requested_orbits; ++i) {
    CatalogOrbit& entry = catalog.orbits[i];
    const OrbitRequest& request = entry.request;
    const auto [isco, is_new] = positions.emplace(body_of(entry.orbit), catalog.iscos.size());
    if (is_new) catalog.iscos.push_back(find_isco(request.dynamics, request.a, request.sigma));
    if (entry.exists) continue;
    const OrbitSearch search = find_orbit(request);
    entry.reason = search.reason;
    if (!search.orbit) continue;
    entry.exists = true;
    entry.orbit = *search.orbit;
    entry.stable = is_stable(entry.orbit, catalog.iscos[isco->second]);
  }
}

std::string case_name(const OrbitRequest& request, int m, const SolverSettings* study_rung) {
  const std::string where =
      request.locator == Locator::Isco
          ? "isco"
          : fmt::format("{}{}", request.locator == Locator::Radius ? 'r' : 'x', request.value);
  // Adding zero turns -0 into 0.
  return fmt::format("{}_a{}_sigma{}_{}_m{}{}", name(request.dynamics), request.a + 0.0,
                     request.sigma + 0.0, where, m,
                     study_rung != nullptr ? fmt::format("_{}", settings_tag(*study_rung)) : "");
}

std::string case_name(const Catalog& catalog, CaseId id) {
  return case_name(catalog.orbits[id.orbit].request, id.m,
                   catalog.is_study ? &catalog.rungs[id.rung] : nullptr);
}

}  // namespace gyroflux
