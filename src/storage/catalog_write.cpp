#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/storage/catalog_file.hpp"
#include "gyroflux/storage/folder_layout.hpp"
#include "gyroflux/storage/hdf5_table.hpp"

namespace gyroflux {
namespace {

using enum FieldType;

/// Calls list(item, field) for a copy of each item, where field(name, member) gives a column.
template <class Item, class List>
void write_table(const Hdf5Group& group, const std::vector<Item>& items, List list) {
  TableBuilder table;
  const auto field = [&](std::string_view name, auto member) { table.set(name, &member); };
  for (Item item : items) {
    list(item, field);
    table.end_row();
  }
  if (Item sample; items.empty()) list(sample, field);
  table.write(group);
}

// `request` and `settings` are what is read back. The columns beside them are for other programs.
void write_orbits(const Hdf5Group& group, const Catalog& catalog) {
  group.set_attribute("requested", catalog.requested_orbits);
  write_table(group, catalog.orbits, [](CatalogOrbit& entry, const auto& field) {
    field("request", stored_text(entry.request));
    field("locator_value", entry.request.path.value);
    field("modes", entry.m.empty() ? "all" : comma_separated(entry.m));
    field("exists", entry.exists);
    field("message", entry.reason);
    std::visit([&](auto& kind) { for_each_field(kind, field); }, entry.path);
  });
}

void write_rungs(const Hdf5Group& group, const Catalog& catalog) {
  group.set_attribute("requested", catalog.requested_rungs);
  group.set_attribute("is_study", int{catalog.is_study});
  write_table(group, catalog.rungs, [](const SolverSettings& rung, const auto& field) {
    const GridSpec grid = rung.grid.value_or(CaseResult().grid);
    field("settings", stored_text(rung));
    field("method", std::string(method_names.at(static_cast<std::size_t>(rung.method))));
    field("tolerance", rung.tolerance);
    field("ny", grid.ny);
    field("ntheta", grid.ntheta);
    field("order", grid.order);
    field("scri", grid.scri);
    field("final_time", rung.final_time.value_or(missing));
    field("spin_derivative", rung.spin_derivative);
    field("max_point_steps", rung.max_point_steps);
  });
}

/// The attributes tell a reader which columns `export` prints, and which of them are flags.
void describe_columns(const Hdf5Group& group, const Columns& shown) {
  std::vector<std::string> names;
  std::vector<std::string> flags;
  for (const Column& column : shown) {
    names.push_back(column.name);
    if (column.type == Flag) flags.push_back(column.name);
  }
  group.set_text("columns", fmt::format("{}", fmt::join(names, ",")));
  group.set_text("flags", fmt::format("{}", fmt::join(flags, ",")));
}

/// A table of result rows.
class RowTable {
 public:
  explicit RowTable(Columns columns) : columns_(std::move(columns)) {
    for (const Column& column : columns_)
      values_.push_back(&table_.column(column.name, column.type));
  }

  void add(const Row& row) {
    for (std::size_t i = 0; i < columns_.size(); ++i)
      table_.set(*values_[i], columns_[i].value(row));
    table_.end_row();
  }

  void write(const Hdf5Group& group, const Columns& shown) {
    describe_columns(group, shown);
    table_.write(group);
  }

 private:
  Columns columns_;
  TableBuilder table_;
  std::vector<ColumnValues*> values_;
};

FieldValue waveform_of(const Row& row) {
  if (!has_waveform(row.result)) return {};
  return CaseFiles{"", case_name(row.catalog, row.id().value())}.waveform().string();
}

void write_rows(const Hdf5Group& group, const Catalog& catalog, RowsBy by) {
  Columns columns = all_columns(catalog, by);
  append(columns, {{"orbit", Integer, [](const Row& row) { return std::int64_t{row.orbit}; }},
                   {"requested", Flag, [](const Row& row) { return row.requested; }}});
  if (by == RowsBy::M) columns.push_back({"waveform", Text, waveform_of});
  RowTable table(std::move(columns));
  for_each_row(catalog, by, Scope::Everything, [&](const Row& row) { table.add(row); });
  table.write(group, shown_columns(catalog, by));
}

/// What a multipole or a mode shares with its case stands in that case's row alone.
void write_parts(const Hdf5Group& group, const Catalog& catalog, RowsBy by) {
  Columns columns = all_columns(catalog, by);
  std::erase_if(columns, [](const Column& own) { return own.rows.size() > 1 && own.name != "m"; });
  std::int64_t case_row = 0;
  columns.push_back({"case", Integer, [&](const Row&) { return case_row; }});
  RowTable table(std::move(columns));
  for_each_row(catalog, RowsBy::M, Scope::Everything, [&](const Row& row) {
    for_each_part(row, by, [&](const Row& part) { table.add(part); });
    ++case_row;
  });
  table.write(group, shown_columns(catalog, by));
}

/// The series of the rows of `multipoles` that have any, one after another.
void write_samples(const Hdf5Group& group, const Catalog& catalog) {
  for (const auto& [name, series] :
       {std::pair("psi4", &WaveMode::psi4), {"strain", &WaveMode::strain}}) {
    std::vector<Complex> values;
    for_each_row(catalog, RowsBy::Lm, Scope::Everything, [&, member = series](const Row& row) {
      if (row.wave == nullptr) return;
      values.insert(values.end(), (row.wave->*member).begin(), (row.wave->*member).end());
    });
    group.write(name, values);
  }
  describe_columns(group, shown_columns(catalog, RowsBy::Time));
}

}  // namespace

void write_catalog(const std::filesystem::path& path, const Catalog& catalog) {
  Hdf5File file = Hdf5File::create(path);
  stamp(file, catalog_format, catalog.input_text, catalog.resolved_parameters);
  file.set_attribute("journal_id", catalog.journal_id);
  if (catalog.names_quadrupole) file.set_attribute("names_quadrupole", 1);
  write_rungs(file.create_group("rungs"), catalog);
  write_orbits(file.create_group("orbits"), catalog);
  write_table(file.create_group("iscos"), catalog.iscos,
              [](Isco& isco, const auto& field) { for_each_field(isco, field); });
  write_rows(file.create_group("cases"), catalog, RowsBy::M);
  write_rows(file.create_group("totals"), catalog, RowsBy::Orbit);
  write_parts(file.create_group("multipoles"), catalog, RowsBy::Lm);
  write_parts(file.create_group("modes"), catalog, RowsBy::Mode);
  if (has_kind<Passage>(catalog)) write_samples(file.create_group("samples"), catalog);
  file.commit();
}

}  // namespace gyroflux
