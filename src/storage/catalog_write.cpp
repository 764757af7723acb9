#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>

#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/results/bulk.hpp"
#include "gyroflux/storage/bulk_table.hpp"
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
    field("held_fixed",
          std::string(held_fixed_names.at(static_cast<std::size_t>(rung.held_fixed))));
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

/// A finished case, and its row in `cases`.
struct Owner {
  CaseId id;
  const CaseResult* result = nullptr;
  int row = 0;
};

/// In the order of their bulk on disk, so that few stretches hold all of it, and else of their
/// rows.
std::vector<Owner> owners_of(const Catalog& catalog) {
  std::vector<Owner> owners;
  int count = 0;
  for_each_row(catalog, RowsBy::M, Scope::Everything, [&](const Row& row) {
    const bool is_stored = row.result.status != Status::Pending && row.entry().exists;
    if (is_stored) owners.push_back({row.id().value(), &row.result, count});
    ++count;
  });
  const auto in_memory =
      std::stable_partition(owners.begin(), owners.end(),
                            [](const Owner& owner) { return !owner.result->bulk.file.empty(); });
  std::ranges::sort(owners.begin(), in_memory, {}, [](const Owner& owner) {
    return std::tie(owner.result->bulk.file, owner.result->bulk.first);
  });
  return owners;
}

/// What a multipole shares with its case stands in that case's row alone.
void write_multipoles(const Hdf5Group& group, const Catalog& catalog,
                      const std::vector<Owner>& owners) {
  Columns columns = all_columns(catalog, RowsBy::Lm);
  std::erase_if(columns, [](const Column& own) { return own.rows.size() > 1 && own.name != "m"; });
  std::int64_t case_row = 0;
  columns.push_back({"case", Integer, [&](const Row&) { return case_row; }});
  RowTable table(std::move(columns));
  for (const auto& [id, result, row] : owners) {
    case_row = row;
    for_each_part({catalog, id.orbit, id.rung, id.m, *result}, RowsBy::Lm,
                  [&](const Row& part) { table.add(part); });
  }
  table.write(group, shown_columns(catalog, RowsBy::Lm));
}

/// The group `modes` or `samples`: the rows themselves, or virtual datasets if files hold them.
void write_bulk(const Hdf5File& file, const Catalog& catalog, const std::vector<Owner>& owners,
                RowsBy by) {
  const bool with_slopes = std::ranges::any_of(catalog.rungs, &SolverSettings::spin_derivative);
  BulkTable table = by == RowsBy::Mode ? BulkTable::of_modes(with_slopes) : BulkTable::of_samples();
  std::vector<Stretch> stretches;
  std::vector<Repeat> cases;
  for (const auto& [id, result, row] : owners) {
    const std::size_t rows = bulk_rows(*result);
    if (rows == 0 || result->waves.empty() != (by == RowsBy::Mode)) continue;
    cases.push_back({row, rows});
    if (result->bulk.file.empty()) {
      table.add(id.m, *result);
      continue;
    }
    const Stretch own{bulk_folder("") / result->bulk.file,
                      static_cast<std::size_t>(result->bulk.first), rows};
    Stretch* last = stretches.empty() ? nullptr : &stretches.back();
    if (last != nullptr && last->file == own.file && last->first + last->rows == own.first) {
      last->rows += rows;
    } else {
      stretches.push_back(own);
    }
  }
  const Hdf5Group group = file.create_group(table.name());
  table.for_each_column([&]<class T>(const std::string& name, const std::vector<T>& values) {
    if (stretches.empty()) return group.write(name, values);
    group.write_virtual(name, fmt::format("/{}/{}", table.name(), name), stretches,
                        absent_value<T>);
  });
  if (by == RowsBy::Mode) group.write_repeats("case", cases);
  describe_columns(group, shown_columns(catalog, by));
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
  const std::vector<Owner> owners = owners_of(catalog);
  write_multipoles(file.create_group("multipoles"), catalog, owners);
  write_bulk(file, catalog, owners, RowsBy::Mode);
  if (has_waveforms(catalog)) write_bulk(file, catalog, owners, RowsBy::Time);
  file.commit();
}

}  // namespace gyroflux
