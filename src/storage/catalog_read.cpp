#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <sstream>

#include "gyroflux/results/packing.hpp"
#include "gyroflux/storage/catalog_file.hpp"
#include "gyroflux/storage/hdf5.hpp"

namespace gyroflux {
namespace {

void require(bool holds, const Hdf5Group& group, const char* name) {
  if (!holds) throw Hdf5Error(fmt::format("'{}' in {} is not valid", name, group.path().string()));
}

/// Calls store(item, value) for each item and its value in the dataset `name`.
template <class Value, class Item, class Setter>
void read_column(const Hdf5Group& group, const char* name, std::vector<Item>& items, Setter store) {
  std::vector<Value> values;
  if constexpr (std::is_same_v<Value, std::string>) {
    values = group.read_texts(name);
  } else {
    values = group.read<Value>(name);
  }
  require(values.size() == items.size(), group, name);
  for (std::size_t i = 0; i < items.size(); ++i) store(items[i], values[i]);
}

/// The same for a field, to which `field(item)` gives a reference.
template <class Item, class Field>
void read_field(const Hdf5Group& group, const char* name, std::vector<Item>& items, Field field) {
  using Target = std::remove_cvref_t<std::invoke_result_t<Field, Item&>>;
  using Value = std::conditional_t<std::is_same_v<Target, bool>, int, Target>;
  read_column<Value>(group, name, items, [&](Item& item, const Value& value) {
    if constexpr (std::is_same_v<Target, bool>) {
      std::invoke(field, item) = value > 0;
    } else {
      std::invoke(field, item) = value;
    }
  });
}

/// The same for an enumeration that is stored by its names.
template <class Item, class Names, class Field>
void read_names(const Hdf5Group& group, const char* name, std::vector<Item>& items,
                const Names& names, Field field) {
  using Target = std::remove_cvref_t<std::invoke_result_t<Field, Item&>>;
  read_column<std::string>(group, name, items, [&](Item& item, const std::string& text) {
    const auto found = std::ranges::find(names, text);
    require(found != names.end(), group, name);
    std::invoke(field, item) = static_cast<Target>(found - names.begin());
  });
}

std::size_t row_count(const Hdf5Group& group, const char* name) {
  const Shape shape = group.shape(name);
  require(shape.size() == 1, group, name);
  return shape[0];
}

template <class Item>
std::vector<Item> read_orbit_fields(const Hdf5Group& group) {
  std::vector<Item> items(row_count(group, "a"));
  read_names(
      group, "dynamics", items, dynamics_names,
      [](Item & item) -> auto& { return item.orbit.dynamics; });
  for (const auto& field : stored_orbit_fields) {
    read_field(
        group, field.first, items, [&](Item & item) -> auto& { return item.orbit.*field.second; });
  }
  read_field(group, "exists", items, &Item::exists);
  return items;
}

std::vector<CatalogOrbit> read_orbits(const Hdf5Group& group) {
  auto orbits = read_orbit_fields<CatalogOrbit>(group);
  for (CatalogOrbit& entry : orbits)
    entry.request = {entry.orbit.dynamics, entry.orbit.a, entry.orbit.sigma};
  read_names(
      group, "locator", orbits, stored_locator_names,
      [](CatalogOrbit & entry) -> auto& { return entry.request.locator; });
  read_field(
      group, "locator_value", orbits,
      [](CatalogOrbit & entry) -> auto& { return entry.request.value; });
  read_column<std::string>(group, "modes", orbits,
                           [](CatalogOrbit& entry, const std::string& text) {
                             std::istringstream list(text);
                             for (int m = 0; list >> m; list.ignore()) entry.m.push_back(m);
                           });
  read_field(group, "stable", orbits, &CatalogOrbit::stable);
  read_field(group, "message", orbits, &CatalogOrbit::reason);
  return orbits;
}

std::vector<GridSpec> read_grids(const Hdf5Group& group) {
  std::vector<GridSpec> grids(row_count(group, "ny"));
  read_field(group, "ny", grids, &GridSpec::ny);
  read_field(group, "ntheta", grids, &GridSpec::ntheta);
  read_field(group, "order", grids, &GridSpec::order);
  read_field(group, "scri", grids, &GridSpec::scri);
  return grids;
}

std::vector<SolverSettings> read_rungs(const Hdf5Group& group) {
  const std::vector<GridSpec> grids = read_grids(group);
  std::vector<SolverSettings> rungs(grids.size());
  require(!rungs.empty(), group, "rungs");
  for (std::size_t i = 0; i < rungs.size(); ++i) {
    if (grids[i].ny > 0) rungs[i].grid = grids[i];
  }
  read_names(group, "method", rungs, method_names, &SolverSettings::method);
  read_field(group, "tolerance", rungs, &SolverSettings::tolerance);
  read_column<double>(group, "final_time", rungs, [](SolverSettings& rung, double time) {
    if (!std::isnan(time)) rung.final_time = time;
  });
  read_field(group, "spin_derivative", rungs, &SolverSettings::spin_derivative);
  read_field(group, "max_point_steps", rungs, &SolverSettings::max_point_steps);
  return rungs;
}

std::vector<FinishedCase> read_cases(const Hdf5Group& group) {
  using Case = FinishedCase&;
  const std::vector<GridSpec> grids = read_grids(group);
  std::vector<FinishedCase> cases(grids.size());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (grids[i].ny > 0) cases[i].stored.result.grid = grids[i];
  }
  read_field(
      group, "orbit", cases, [](Case row) -> auto& { return row.id.orbit; });
  read_field(
      group, "rung", cases, [](Case row) -> auto& { return row.id.rung; });
  read_field(
      group, "m", cases, [](Case row) -> auto& { return row.id.m; });
  read_field(
      group, "max_point_steps", cases,
      [](Case row) -> auto& { return row.stored.max_point_steps; });
  read_field(
      group, "build", cases, [](Case row) -> auto& { return row.stored.build; });
  read_names(
      group, "status", cases, status_names,
      [](Case row) -> auto& { return row.stored.result.status; });
  const auto read_result = [&](const char* name, auto member) {
    read_field(
        group, name, cases, [&](Case row) -> auto& { return row.stored.result.*member; });
  };
  read_result("message", &CaseResult::message);
  read_result("point_steps", &CaseResult::point_steps);
  read_result("seconds", &CaseResult::seconds);
  read_result("final_time", &CaseResult::final_time);
  read_result("transient", &CaseResult::transient);
  const auto read_flux = [&](const char* name, double ModeFlux::*member) {
    read_field(
        group, name, cases, [&](Case row) -> auto& { return row.stored.result.flux.*member; });
  };
  read_flux("flux_infinity", &ModeFlux::infinity);
  read_flux("flux_horizon", &ModeFlux::horizon);
  read_flux("error", &ModeFlux::error);
  read_flux("error_horizon", &ModeFlux::error_horizon);
  read_flux("dflux_infinity_dsigma", &ModeFlux::dinfinity_dsigma);
  read_flux("dflux_horizon_dsigma", &ModeFlux::dhorizon_dsigma);
  read_flux("error_dflux_infinity", &ModeFlux::error_dinfinity);
  read_flux("error_dflux_horizon", &ModeFlux::error_dhorizon);
  return cases;
}

void read_multipoles(const Hdf5Group& group, std::vector<FinishedCase>& cases) {
  std::vector<Multipole> multipoles(row_count(group, "l"));
  read_field(group, "l", multipoles, &Multipole::l);
  read_field(group, "amplitude", multipoles, &Multipole::amplitude);
  read_field(group, "flux_horizon", multipoles, &Multipole::flux_horizon);
  read_column<int>(group, "case", multipoles, [&](const Multipole& multipole, int row) {
    require(row >= 0 && row < std::ssize(cases), group, "case");
    cases[row].stored.result.flux.multipoles.push_back(multipole);
  });
}

int read_requested(const Hdf5Group& group, std::ptrdiff_t rows) {
  const int requested = group.attribute<int>("requested");
  require(requested >= 0 && requested <= rows, group, "requested");
  return requested;
}

}  // namespace

Catalog read_catalog(const std::filesystem::path& path) {
  const Hdf5File file = Hdf5File::open(path);
  check_format(file, catalog_format);
  Catalog catalog;
  catalog.input_text = file.text("input");
  catalog.resolved_parameters = file.text("parameters");
  catalog.journal_id = file.attribute<std::int64_t>("journal_id");
  catalog.rungs = read_rungs(file.group("rungs"));
  catalog.requested_rungs = read_requested(file.group("rungs"), std::ssize(catalog.rungs));
  catalog.is_study = file.group("rungs").attribute<int>("is_study") != 0;
  catalog.orbits = read_orbits(file.group("orbits"));
  catalog.requested_orbits = read_requested(file.group("orbits"), std::ssize(catalog.orbits));
  catalog.iscos = read_orbit_fields<Isco>(file.group("iscos"));
  read_field(file.group("iscos"), "stable_from", catalog.iscos, &Isco::stable_from);

  std::vector<FinishedCase> cases = read_cases(file.group("cases"));
  read_multipoles(file.group("multipoles"), cases);
  for (auto& [id, stored] : cases) {
    if (stored.result.status == Status::Pending || stored.result.status == Status::NoOrbit)
      continue;
    require(id.orbit >= 0 && id.orbit < std::ssize(catalog.orbits), file, "orbit");
    require(id.rung >= 0 && id.rung < std::ssize(catalog.rungs), file, "rung");
    catalog.cases.emplace(id, std::move(stored));
  }
  return catalog;
}

}  // namespace gyroflux
