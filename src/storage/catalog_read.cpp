#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/storage/bulk_files.hpp"
#include "gyroflux/storage/catalog_file.hpp"
#include "gyroflux/storage/format1.hpp"
#include "gyroflux/storage/format2.hpp"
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
    entry.request = stored_request(text_of(field, "request"));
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
          read_table<std::pair<std::size_t, Multipole>>(file.group("multipoles"), "case", part)};
}

void require(bool holds, const Hdf5File& file, const char* name) {
  if (!holds) throw Hdf5Error(fmt::format("'{}' in {} is not valid", name, file.path().string()));
}

/// The next rows of `modes` or `samples`, from `first`, belong to this case. A case that has a file
/// of its own names its rows there.
void add_bulk(const Hdf5File& file, CatalogTables& tables, std::int64_t owner, std::int64_t first,
              std::int64_t rows) {
  require(owner >= 0 && owner < std::ssize(tables.cases), file, "case");
  BulkPlace& place = tables.cases[owner].result.bulk;
  if (!place.file.empty() || rows == 0) return;
  if (place.rows < 0) place = {"", first, 0};
  require(place.first + place.rows == first, file, "case");
  place.rows += rows;
}

void find_modes(const Hdf5File& file, CatalogTables& tables) {
  const auto has_file = [](const FinishedCase& own) { return !own.result.bulk.file.empty(); };
  if (!file.has("modes") || std::ranges::any_of(tables.cases, has_file)) return;
  const Hdf5Group group = file.group("modes");
  const std::size_t rows = TableReader(group, "case").rows();
  constexpr std::size_t piece = 1 << 18;
  for (std::size_t first = 0; first < rows; first += piece) {
    auto row = static_cast<std::int64_t>(first);
    for (const std::int64_t owner :
         group.read_rows<std::int64_t>("case", first, std::min(piece, rows - first))) {
      add_bulk(file, tables, owner, row++, 1);
    }
  }
}

/// Turns the multipoles that count samples into waves.
void find_waves(const Hdf5File& file, CatalogTables& tables) {
  const Hdf5Group group = file.group("multipoles");
  TableReader table(group, "samples");
  decltype(tables.multipoles) others;
  std::int64_t first = 0;
  for (std::size_t row = 0; row < tables.multipoles.size(); ++row) {
    std::int64_t count = 0;
    table.read("samples", row, &count);
    if (count < 0) {
      others.push_back(tables.multipoles[row]);
      continue;
    }
    const std::size_t owner = tables.multipoles[row].first;
    add_bulk(file, tables, static_cast<std::int64_t>(owner), first, count);
    WaveMode& wave = tables.cases[owner].result.waves.emplace_back();
    for_each_summary(wave,
                     [&](std::string_view name, auto& member) { table.read(name, row, &member); });
    require(wave.spacing > 0 && std::isfinite(wave.first_time), file, "spacing");
    first += count;
  }
  tables.multipoles = std::move(others);
}

void attach_bulk(Catalog& catalog, Hdf5File file) {
  const auto outside = bulk_in_folder(file.path().parent_path());
  const auto inside = bulk_in_catalog(std::move(file));
  std::size_t bytes = 0;
  for (auto& [id, result] : catalog.cases) {
    if (result.bulk.rows > 0) result.bulk.source = result.bulk.file.empty() ? inside : outside;
    if (result.bulk.source == inside) bytes += bulk_bytes(result);
  }
  for (auto& [id, result] : catalog.cases) {
    if (bytes < most_held_bytes() && result.bulk.source == inside)
      result = with_bulk(std::move(result));
  }
}

int requested_rows(const Hdf5File& file, const char* table, std::ptrdiff_t rows) {
  const int requested = file.group(table).attribute<int>("requested");
  require(requested >= 0 && requested <= rows, file, "requested");
  return requested;
}

}  // namespace

Catalog read_catalog(const std::filesystem::path& path) {
  Hdf5File file = Hdf5File::open(path);
  const int format = check_format(file, catalog_format);
  CatalogTables tables;
  try {
    tables = format == 1 ? format1::read_tables(file) : read_tables(file);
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

  find_modes(file, tables);
  if (file.has("samples")) find_waves(file, tables);
  for (const auto& [row, multipole] : tables.multipoles) {
    require(row < tables.cases.size(), file, "case");
    tables.cases[row].result.multipoles.push_back(multipole);
  }
  for (auto& [id, result] : tables.cases) {
    if (result.status == Status::Pending || result.status == Status::NoOrbit) continue;
    require(id.orbit >= 0 && id.orbit < std::ssize(catalog.orbits), file, "orbit");
    require(id.rung >= 0 && id.rung < std::ssize(catalog.rungs), file, "rung");
    if (format == 2) format2::upgrade(result);
    catalog.cases.emplace(id, std::move(result));
  }
  attach_bulk(catalog, std::move(file));
  return catalog;
}

}  // namespace gyroflux
