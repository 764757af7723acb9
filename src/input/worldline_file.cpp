#include "gyroflux/input/worldline_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cmath>
#include <span>

#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/input/text_table.hpp"
#include "gyroflux/paths/table_fit.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"

namespace gyroflux {
namespace {

constexpr auto absent = std::string::npos;
/// A theta that stays this close to pi/2, and never changes, is pi/2 rounded.
constexpr double rounded_equator = 5e-3;

std::string standard_name(const std::string& column) {
  for (const auto& [alias, name] :
       {std::pair("time", "t"), {"radius", "r"}, {"θ", "theta"}, {"φ", "phi"}, {"ϕ", "phi"}}) {
    if (column == alias) return name;
  }
  return column;
}

bool is_worldline_column(const std::string& column) {
  return std::ranges::count(worldline_columns, standard_name(column)) > 0;
}

std::size_t find_column(const TextTable& table, std::string_view name) {
  std::size_t found = absent;
  for (std::size_t i = 0; i < table.columns().size(); ++i) {
    if (standard_name(table.columns()[i]) != name) continue;
    if (found != absent) {
      throw InputError(
          fmt::format("{}: the column {} is repeated", table.header_origin(), in_quotes(name)));
    }
    found = i;
  }
  return found;
}

/// Adds the places of these columns, of which the table must have all or, unless `needed`, none.
bool add_group(const TextTable& table, std::span<const std::string_view> names, bool needed,
               std::vector<std::size_t>& places) {
  std::vector<std::string_view> lacking;
  for (const std::string_view name : names) {
    if (places.emplace_back(find_column(table, name)) == absent) lacking.push_back(name);
  }
  if (lacking.empty() || (!needed && lacking.size() == names.size())) return lacking.empty();
  throw InputError(fmt::format(
      "{}: there is no column {}; {} {}", table.header_origin(), fmt::join(lacking, " or "),
      needed ? "a worldline needs" : "give all or none of", fmt::join(names, ", ")));
}

double number_in(const TextTable& table, std::size_t row, const std::vector<std::string>& cells,
                 std::size_t column) {
  const std::string& cell = cells[column];
  // Where commas do not separate cells, they can only be decimal ones.
  const auto value = parse_number(table.separator() == ',' ? cell : replaced(cell, ",", "."));
  return value ? *value : number_of(text_node(cell, table.origin(row), table.columns()[column]));
}

void note_ignored_columns(const TextTable& table, InputContext& context) {
  constexpr std::array<std::string_view, 5> ours = {"dynamics", "a", "sigma", "status", "message"};
  std::vector<std::string> ignored;
  for (const std::string& column : table.columns()) {
    if (!column.empty() && !is_worldline_column(column) && std::ranges::count(ours, column) == 0) {
      ignored.push_back(column);
    }
  }
  if (ignored.empty()) return;
  context.notes.push_back(
      fmt::format("{}: these columns are ignored: {}", table.name(), fmt::join(ignored, ", ")));
}

}  // namespace

std::vector<double> worldline_values(const SpinningBody& body) {
  std::vector<double> values = tabulated_values(body, true, true);
  values[1] += pi / 2;
  values.insert(values.begin(), body.position[0]);
  return values;
}

WorldlineFiles::File WorldlineFiles::read(const std::string& path, InputContext& context) {
  const TextTable text(context.read_file(path, "worldline", max_table_bytes),
                       path == "-" ? "standard input" : path, is_worldline_column, "t r theta phi");
  const auto table = std::make_shared<WorldlineTable>();
  const std::span names(worldline_columns);
  std::vector<std::size_t> places;
  add_group(text, names.first(4), true, places);
  table->has_momentum = add_group(text, names.subspan(4, 4), false, places);
  table->has_spin = add_group(text, names.last(6), false, places);
  note_ignored_columns(text, context);

  boost::crc_32_type checksum;
  std::vector<std::size_t> lines;
  std::vector<double> last;
  for (std::size_t row = 0; row < text.size(); ++row) {
    const std::vector<std::string> cells = text.cells(row);
    std::vector<double> values;
    values.reserve(places.size());
    for (const std::size_t place : places)
      values.push_back(place == absent ? 0 : number_in(text, row, cells, place));
    if (values == last) continue;  // where two tables were joined
    if (!last.empty() && !(values[0] > last[0])) {
      throw InputError(fmt::format("{}: t is {} after {}, but must rise from row to row",
                                   text.origin(row), values[0], last[0]));
    }
    checksum.process_bytes(values.data(), values.size() * sizeof(double));
    SpinningBody& body =
        table->rows.emplace_back(tabulated_body({values.begin() + 1, values.end()}));
    body.position[0] = values[0];
    body.position[2] -= pi / 2;
    lines.push_back(text.line(row));
    last = std::move(values);
  }
  const double latitude = table->rows.front().position[2];
  if (std::abs(latitude) < rounded_equator &&
      std::ranges::all_of(table->rows,
                          [&](const SpinningBody& body) { return body.position[2] == latitude; })) {
    for (SpinningBody& body : table->rows) body.position[2] = 0;
  }
  table->place = [name = text.name(), lines = std::move(lines)](std::size_t row) {
    return fmt::format("{}:{}", name, lines.at(row));
  };
  const auto first_value = [&](std::string_view name) {
    const std::size_t place = find_column(text, name);
    return place == absent ? missing : parse_number(text.cells(0)[place]).value_or(missing);
  };
  return {table, 1.0 * checksum.checksum(), first_value("a"), first_value("sigma")};
}

void WorldlineFiles::load(Request& request, InputContext& context) {
  PathRequest& path = request.path;
  if (!files_.contains(path.worldline)) files_[path.worldline] = read(path.worldline, context);
  const File& file = files_.at(path.worldline);
  const auto require_same = [&](const char* name, double stated, double given) {
    if (!(std::abs(stated - given) > 1e-6)) return;
    throw InputError(fmt::format("{}: the table is for {} = {}, and the run for {}; give the same",
                                 file.table->place(0), name, stated, given));
  };
  require_same("a", file.a, request.body.a);
  if (!file.table->has_spin || request.body.sigma != 0)
    require_same("sigma", file.sigma, request.body.sigma);
  if (file.table->has_spin && request.body.sigma != 0 && std::isnan(file.sigma)) {
    throw InputError(fmt::format("{} has the spin, so leave sigma out", path.worldline));
  }
  if (path.worldline_checksum.value_or(file.checksum) != file.checksum) {
    throw InputError(fmt::format("{} has changed: its checksum is {}, and worldline_checksum is {}",
                                 path.worldline, file.checksum, path.worldline_checksum.value()));
  }
  path.worldline_checksum = file.checksum;
  path.loaded = {file.table};
}

}  // namespace gyroflux
