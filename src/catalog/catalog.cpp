#include "gyroflux/catalog/catalog.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "gyroflux/input/parameters.hpp"
#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

std::map<Body, std::size_t> isco_positions(const Catalog& catalog) {
  std::map<Body, std::size_t> positions;
  for (std::size_t i = 0; i < catalog.iscos.size(); ++i) {
    positions.emplace(body_of(catalog.iscos[i].orbit), i);
  }
  return positions;
}

/// The better of two results has the smaller. A faint term is no result for an m that is listed.
auto demerit(const CaseResult& result, bool is_listed) {
  const bool is_ok = result.status == Status::Ok;
  // Ok, NotConverged and Failed are numbered in that order.
  return std::tuple(result.status == Status::Failed, is_listed && result.is_faint, result.status,
                    result.is_faint, is_ok ? 0 : -result.max_point_steps, result.bulk.is_dropped);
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

bool any_kind(const Catalog& catalog, bool KindTraits::*trait, bool value) {
  return std::ranges::any_of(catalog.orbits, [&](const CatalogOrbit& entry) {
    return kind_of(entry.path).traits().*trait == value;
  });
}

Case case_of(const Catalog& catalog, CaseId id) {
  const CatalogOrbit& entry = catalog.orbits[id.orbit];
  return {entry.request.body,     entry.path,      id.m,
          catalog.rungs[id.rung], entry.m.empty(), catalog.has_snapshots};
}

const CaseResult* find_case(const Catalog& catalog, CaseId id) {
  const auto found = catalog.cases.find(id);
  return found == catalog.cases.end() ? nullptr : &found->second;
}

void store_case(Catalog& catalog, FinishedCase finished) {
  catalog.sums.erase({finished.id.orbit, finished.id.rung});
  catalog.cases.insert_or_assign(finished.id, std::move(finished.result));
}

CaseResult absent_result(const CatalogOrbit& entry) {
  CaseResult absent;
  absent.status = entry.exists ? Status::Pending : Status::NoOrbit;
  absent.message = entry.exists ? "not computed yet" : entry.reason;
  return absent;
}

Catalog request_catalog(const Parameters& parameters, const std::vector<SolverSettings>& rungs) {
  Catalog catalog = bare_catalog(parameters, rungs);
  catalog.input_text = parameters.input_text;
  catalog.resolved_parameters = resolved_parameters(parameters);
  return catalog;
}

Catalog bare_catalog(const Parameters& parameters, const std::vector<SolverSettings>& rungs) {
  Catalog catalog;
  catalog.names_quadrupole = parameters.places.contains("orbits.quadrupole");
  catalog.has_snapshots = parameters.output.snapshot_every.has_value();
  catalog.keeps_bulk = keeps_bulk(parameters, rungs);
  catalog.is_study = !rungs.empty();
  catalog.rungs = catalog.is_study ? rungs : std::vector{parameters.solver};
  catalog.requested_rungs = static_cast<int>(catalog.rungs.size());
  for (const Request& request : parameters.orbits) {
    catalog.orbits.push_back({request, parameters.m, false, requested_path(request), ""});
  }
  catalog.requested_orbits = static_cast<int>(catalog.orbits.size());
  return catalog;
}

std::vector<CaseId> absorb(Catalog& catalog, Catalog other, Scope scope) {
  std::map<Request, int> orbit_positions;
  for (std::size_t i = 0; i < catalog.orbits.size(); ++i) {
    orbit_positions.emplace(catalog.orbits[i].request, static_cast<int>(i));
  }
  std::vector<std::optional<int>> rung_positions(other.rungs.size());
  std::vector<CaseId> taken;
  for (auto& [id, result] : other.cases) {
    std::optional<int>& rung = rung_positions.at(id.rung);
    if (!rung) rung = place_rung(catalog, other.rungs[id.rung], scope);
    const CatalogOrbit& source = other.orbits.at(id.orbit);
    if (!rung || (scope == Scope::Requested && !orbit_positions.contains(source.request))) continue;
    const auto [position, is_new] =
        orbit_positions.emplace(source.request, static_cast<int>(catalog.orbits.size()));
    if (is_new) catalog.orbits.push_back(source);
    // Results keep the very orbit that they were computed for.
    if (CatalogOrbit& target = catalog.orbits[position->second]; !target.exists) {
      target = {target.request, target.m, source.exists, source.path, ""};
    }
    const CaseId new_id{position->second, *rung, id.m};
    const CaseResult* present = find_case(catalog, new_id);
    const bool is_listed = !catalog.orbits[new_id.orbit].m.empty();
    if (present != nullptr && !(demerit(result, is_listed) < demerit(*present, is_listed)))
      continue;
    store_case(catalog, {new_id, std::move(result)});
    taken.push_back(new_id);
  }

  std::map<Body, std::size_t> present = isco_positions(catalog);
  const std::map<Body, std::size_t> offered = isco_positions(other);
  for (const CatalogOrbit& entry : catalog.orbits) {
    const auto found = offered.find(entry.request.body);
    if (found != offered.end() && present.insert(*found).second) {
      catalog.iscos.push_back(other.iscos[found->second]);
    }
  }
  return taken;
}

Verdict find_named_path(Path& path, const Request& request, const IscoSearch& isco) try {
  return find_path(path, request, isco);
} catch (const PathRefusal& refusal) {
  // The refusal of a table names its file and line.
  throw InputError((request.path.worldline.empty() ? file_name_of(request) + ": " : "") +
                   refusal.what());
}

void find_orbits(Catalog& catalog, const Interruption& interruption) {
  std::map<Body, std::size_t> positions = isco_positions(catalog);
  for (int i = 0; i < catalog.requested_orbits; ++i) {
    if (interruption) interruption();
    CatalogOrbit& entry = catalog.orbits[i];
    const Body& body = entry.request.body;
    const auto [isco, is_new] = positions.emplace(body, catalog.iscos.size());
    if (is_new) {
      catalog.iscos.push_back(find_isco(body.dynamics, body.a, body.sigma, body.quadrupole));
    }
    if (entry.exists) continue;
    const Isco& own = catalog.iscos[isco->second];
    const Verdict verdict =
        find_named_path(entry.path, entry.request, [&]() -> const Isco& { return own; });
    entry.exists = verdict.is_ok();
    entry.reason = verdict.message;
  }
}

std::string case_name(const Request& request, int m, const SolverSettings* study_rung) {
  return fmt::format("{}_m{}{}", file_name_of(request), m,
                     study_rung != nullptr ? fmt::format("_{}", settings_tag(*study_rung)) : "");
}

std::string case_name(const Catalog& catalog, CaseId id) {
  return case_name(catalog.orbits[id.orbit].request, id.m,
                   catalog.is_study ? &catalog.rungs[id.rung] : nullptr);
}

bool is_case_name(std::string_view name) {
  constexpr auto none = std::string_view::npos;
  const std::size_t end = name.find("_a");
  return end != none && std::ranges::count(dynamics_names, name.substr(0, end)) > 0 &&
         name.find("_sigma") != none && name.find("_m") != none;
}

}  // namespace gyroflux
