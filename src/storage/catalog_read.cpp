#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/storage/catalog_file.hpp"
#include "gyroflux/storage/format1.hpp"
#include "gyroflux/storage/hdf5_table.hpp"

namespace gyroflux {
namespace {

/// Calls fill(item, field) for each row, where field(name, member) reads a member from that row.
template <class Item, class Fill>
std::vector<Item> read_table(const Hdf5Group& group, const char* any_column, Fill fill) {
  TableReader table(group, any_column);
  std::vector<Item> items(table.rows());
  for (std::size_t row = 0; row < items.size(); ++row) {
    fill(items[row], [&](std::string_view name, auto& member) { table.read(name, row, &member); });
  }
  return items;
}

std::string text_of(const auto& field, const char* name) {
  std::string text;
  field(name, text);
  return text;
}

CatalogTables read_tables(const Hdf5File& file) {
  const auto rung = [](SolverSettings& settings, const auto& field) {
    settings = stored_solver(text_of(field, "settings"));
  };
  const auto orbit = [](CatalogOrbit& entry, const auto& field) {
    entry.request = stored_motion(text_of(field, "request"));
    entry.path = requested_path(entry.request);
    std::visit([&](auto& kind) { for_each_field(kind, field); }, entry.path);
    field("exists", entry.exists);
    field("message", entry.reason);
    std::istringstream modes(text_of(field, "modes"));
    for (int m = 0; modes >> m; modes.ignore()) entry.m.push_back(m);
  };
  const auto isco = [](Isco& item, const auto& field) { for_each_field(item, field); };
  const auto one_case = [](FinishedCase& finished, const auto& field) {
    for_each_field(finished.id, field);
    for_each_stored_column(finished.result, field);
  };
  const auto part = [](auto& item, const auto& field) {
    std::int64_t row = -1;
    field("case", row);
    item.first = static_cast<std::size_t>(row);
    for_each_field(item.second, field);
  };
  return {read_table<SolverSettings>(file.group("rungs"), "settings", rung),
          read_table<CatalogOrbit>(file.group("orbits"), "request", orbit),
          read_table<Isco>(file.group("iscos"), "a", isco),
          read_table<FinishedCase>(file.group("cases"), "status", one_case),
          read_table<std::pair<std::size_t, Multipole>>(file.group("multipoles"), "case", part),
          read_table<std::pair<std::size_t, SpectralMode>>(file.group("modes"), "case", part)};
}

void require(bool holds, const Hdf5File& file, const char* name) {
  if (!holds) throw Hdf5Error(fmt::format("'{}' in {} is not valid", name, file.path().string()));
}

/// Turns the multipoles that have samples into waves.
void read_waves(const Hdf5File& file, CatalogTables& tables) {
  const Hdf5Group samples = file.group("samples");
  const auto psi4 = samples.read<Complex>("psi4");
  const auto strain = samples.read<Complex>("strain");
  const Hdf5Group group = file.group("multipoles");
  TableReader table(group, "samples");
  decltype(tables.multipoles) others;
  std::int64_t first = 0;
  for (std::size_t row = 0; row < tables.multipoles.size(); ++row) {
    std::int64_t count = 0;
    table.read("samples", row, &count);
    if (count <= 0) {
      others.push_back(tables.multipoles[row]);
      continue;
    }
    const std::size_t owner = tables.multipoles[row].first;
    require(owner < tables.cases.size(), file, "case");
    require(count <= std::min(std::ssize(psi4), std::ssize(strain)) - first, file, "samples");
    WaveMode& wave = tables.cases[owner].result.waves.emplace_back();
    for_each_summary(wave,
                     [&](std::string_view name, auto& member) { table.read(name, row, &member); });
    require(wave.spacing > 0 && std::isfinite(wave.first_time), file, "spacing");
    wave.psi4.assign(psi4.begin() + first, psi4.begin() + first + count);
    wave.strain.assign(strain.begin() + first, strain.begin() + first + count);
    first += count;
  }
  tables.multipoles = std::move(others);
}

int requested_rows(const Hdf5File& file, const char* table, std::ptrdiff_t rows) {
  const int requested = file.group(table).attribute<int>("requested");
  require(requested >= 0 && requested <= rows, file, "requested");
  return requested;
}

}  // namespace

Catalog read_catalog(const std::filesystem::path& path) {
  const Hdf5File file = Hdf5File::open(path);
  CatalogTables tables;
  try {
    tables =
        check_format(file, catalog_format) == 1 ? format1::read_tables(file) : read_tables(file);
  } catch (const std::invalid_argument& error) {
    throw Hdf5Error(fmt::format("{}: {}", path.string(), error.what()));
  }
  Catalog catalog;
  catalog.input_text = file.text("input");
  catalog.resolved_parameters = file.text("parameters");
  catalog.journal_id = file.attribute<std::int64_t>("journal_id");
  catalog.names_quadrupole = file.has_attribute("names_quadrupole");
  catalog.is_study = file.group("rungs").attribute<int>("is_study") != 0;
  catalog.rungs = std::move(tables.rungs);
  require(!catalog.rungs.empty(), file, "rungs");
  catalog.requested_rungs = requested_rows(file, "rungs", std::ssize(catalog.rungs));
  catalog.orbits = std::move(tables.orbits);
  catalog.requested_orbits = requested_rows(file, "orbits", std::ssize(catalog.orbits));
  catalog.iscos = std::move(tables.iscos);

  if (file.has("samples")) read_waves(file, tables);
  for (const auto& [row, multipole] : tables.multipoles) {
    require(row < tables.cases.size(), file, "case");
    tables.cases[row].result.flux.multipoles.push_back(multipole);
  }
  for (const auto& [row, mode] : tables.modes) {
    require(row < tables.cases.size(), file, "case");
    tables.cases[row].result.spectrum.push_back(mode);
  }
  for (auto& [id, result] : tables.cases) {
    if (result.status == Status::Pending || result.status == Status::NoOrbit) continue;
    require(id.orbit >= 0 && id.orbit < std::ssize(catalog.orbits), file, "orbit");
    require(id.rung >= 0 && id.rung < std::ssize(catalog.rungs), file, "rung");
    catalog.cases.emplace(id, std::move(result));
  }
  return catalog;
}

}  // namespace gyroflux
