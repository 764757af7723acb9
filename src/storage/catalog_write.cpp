#include <functional>
#include <variant>

#include "gyroflux/results/columns.hpp"
#include "gyroflux/storage/catalog_file.hpp"
#include "gyroflux/storage/folder_layout.hpp"
#include "gyroflux/storage/hdf5.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

/// Writes one value for each item, as the dataset `name`.
template <class Item, class Getter>
void write_column(const Hdf5Group& group, const char* name, const std::vector<Item>& items,
                  Getter get) {
  using Value = std::remove_cvref_t<std::invoke_result_t<Getter, const Item&>>;
  constexpr bool is_text = std::is_convertible_v<Value, std::string_view>;
  using Number = std::conditional_t<std::is_same_v<Value, bool>, int, Value>;
  std::vector<std::conditional_t<is_text, std::string, Number>> values;
  values.reserve(items.size());
  for (const Item& item : items) values.emplace_back(std::invoke(get, item));
  if constexpr (is_text) {
    group.write_texts(name, values);
  } else {
    group.write(name, values);
  }
}

template <class Item>
void write_orbit_fields(const Hdf5Group& group, const std::vector<Item>& items) {
  write_column(group, "dynamics", items,
               [](const Item& item) { return name(item.orbit.dynamics); });
  for (const auto& field : stored_orbit_fields) {
    write_column(group, field.first, items,
                 [&](const Item& item) { return item.orbit.*field.second; });
  }
  write_column(group, "exists", items, &Item::exists);
}

void write_orbits(const Hdf5Group& group, const Catalog& catalog) {
  const std::vector<CatalogOrbit>& orbits = catalog.orbits;
  group.set_attribute("requested", catalog.requested_orbits);
  write_orbit_fields(group, orbits);
  write_column(group, "locator", orbits, [](const CatalogOrbit& entry) {
    return stored_locator_names.at(static_cast<std::size_t>(entry.request.locator));
  });
  write_column(group, "locator_value", orbits,
               [](const CatalogOrbit& entry) { return entry.request.value; });
  write_column(group, "modes", orbits, [](const CatalogOrbit& entry) {
    return entry.m.empty() ? "all" : comma_separated(entry.m);
  });
  write_column(group, "stable", orbits,
               [](const CatalogOrbit& entry) { return entry.exists ? int{entry.stable} : -1; });
  write_column(group, "message", orbits, &CatalogOrbit::reason);
}

void write_rungs(const Hdf5Group& group, const Catalog& catalog) {
  using Rung = const SolverSettings&;
  const std::vector<SolverSettings>& rungs = catalog.rungs;
  group.set_attribute("requested", catalog.requested_rungs);
  group.set_attribute("is_study", int{catalog.is_study});
  write_column(group, "method", rungs,
               [](Rung rung) { return method_names.at(static_cast<std::size_t>(rung.method)); });
  write_column(group, "tolerance", rungs, &SolverSettings::tolerance);
  write_column(group, "ny", rungs, [](Rung rung) { return rung.grid ? rung.grid->ny : -1; });
  write_column(group, "ntheta", rungs,
               [](Rung rung) { return rung.grid ? rung.grid->ntheta : -1; });
  write_column(group, "order", rungs, [](Rung rung) { return rung.grid ? rung.grid->order : -1; });
  write_column(group, "scri", rungs,
               [](Rung rung) { return rung.grid ? rung.grid->scri : missing; });
  write_column(group, "final_time", rungs,
               [](Rung rung) { return rung.final_time.value_or(missing); });
  write_column(group, "spin_derivative", rungs, &SolverSettings::spin_derivative);
  write_column(group, "max_point_steps", rungs, &SolverSettings::max_point_steps);
}

/// The values of one column on their way to the file.
struct ColumnValues {
  std::vector<double> numbers;
  std::vector<std::int64_t> integers;
  std::vector<std::string> texts;

  void add(ColumnType type, Cell cell) {
    if (const bool* flag = std::get_if<bool>(&cell)) cell = std::int64_t{*flag};
    const bool absent = std::holds_alternative<std::monostate>(cell);
    if (type == ColumnType::Number) numbers.push_back(absent ? missing : std::get<double>(cell));
    if (type == ColumnType::Integer) integers.push_back(absent ? -1 : std::get<std::int64_t>(cell));
    if (type == ColumnType::Text) texts.push_back(absent ? "" : std::get<std::string>(cell));
  }
};

void write_rows(const Hdf5Group& group, const Catalog& catalog, RowsBy by, Columns columns) {
  append(columns, result_columns(by, true, true));
  append(columns,
         {{"orbit", ColumnType::Integer, [](const Row& row) { return std::int64_t{row.id.orbit}; }},
          {"requested", ColumnType::Integer, [](const Row& row) { return row.requested; }}});
  std::vector<ColumnValues> values(columns.size());
  for_each_row(catalog, by, Scope::Everything, [&](const Row& row) {
    for (std::size_t i = 0; i < columns.size(); ++i)
      values[i].add(columns[i].type, columns[i].value(row));
  });
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].type == ColumnType::Number) group.write(columns[i].name, values[i].numbers);
    if (columns[i].type == ColumnType::Integer) group.write(columns[i].name, values[i].integers);
    if (columns[i].type == ColumnType::Text) group.write_texts(columns[i].name, values[i].texts);
  }
}

Columns bookkeeping_columns() {
  return {{"max_point_steps", ColumnType::Number,
           [](const Row& row) {
             const StoredCase* stored = find_case(row.catalog, row.id);
             return stored != nullptr ? stored->max_point_steps : missing;
           }},
          {"build", ColumnType::Text,
           [](const Row& row) {
             const StoredCase* stored = find_case(row.catalog, row.id);
             return stored != nullptr ? stored->build : "";
           }},
          {"waveform", ColumnType::Text, [](const Row& row) {
             if (!has_waveform(row.result)) return std::string();
             return waveform_path("", case_name(row.catalog, row.id)).string();
           }}};
}

void write_multipoles(const Hdf5Group& group, const Catalog& catalog) {
  struct Line {
    std::int64_t case_row;
    int m;
    const CircularOrbit* orbit;
    const Multipole* multipole;

    Complex amplitude() const { return multipole->amplitude; }
    double flux() const { return flux_at_infinity(amplitude(), m * orbit->omega); }
  };
  std::vector<Line> lines;
  std::int64_t case_row = 0;
  for_each_row(catalog, RowsBy::M, Scope::Everything, [&](const Row& row) {
    for (const Multipole& multipole : row.result.flux.multipoles) {
      lines.push_back({case_row, row.id.m, &row.orbit(), &multipole});
    }
    ++case_row;
  });
  write_column(group, "case", lines, &Line::case_row);
  write_column(group, "l", lines, [](const Line& line) { return line.multipole->l; });
  write_column(group, "m", lines, &Line::m);
  write_column(group, "amplitude", lines, &Line::amplitude);
  write_column(group, "h", lines, [](const Line& line) {
    return strain_amplitude(line.amplitude(), line.m * line.orbit->omega);
  });
  write_column(group, "flux_infinity", lines, &Line::flux);
  write_column(group, "flux_horizon", lines,
               [](const Line& line) { return line.multipole->flux_horizon; });
  write_column(group, "flux_hat", lines, [](const Line& line) {
    return line.flux() / leading_order_flux(line.multipole->l, line.m, line.orbit->x);
  });
}

}  // namespace

void write_catalog(const std::filesystem::path& path, const Catalog& catalog) {
  Hdf5File file = Hdf5File::create(path);
  stamp(file, catalog_format, catalog.input_text, catalog.resolved_parameters);
  file.set_attribute("journal_id", catalog.journal_id);
  write_rungs(file.create_group("rungs"), catalog);
  write_orbits(file.create_group("orbits"), catalog);
  const Hdf5Group iscos = file.create_group("iscos");
  write_orbit_fields(iscos, catalog.iscos);
  write_column(iscos, "stable_from", catalog.iscos, &Isco::stable_from);
  write_rows(file.create_group("cases"), catalog, RowsBy::M, bookkeeping_columns());
  write_rows(file.create_group("totals"), catalog, RowsBy::Orbit, {});
  write_multipoles(file.create_group("multipoles"), catalog);
  file.commit();
}

}  // namespace gyroflux
