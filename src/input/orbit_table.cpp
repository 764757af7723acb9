#include "gyroflux/input/orbit_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <utility>

#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"

namespace gyroflux {
namespace {

constexpr auto none = std::string::npos;

bool is_column(const ParameterKey& key, KeyUse use) {
  return key.orbit.set != nullptr && key.is_for(use);
}

const ParameterKey* key_named(const std::string& name, KeyUse use) {
  const ParameterKey* key = find_parameter_key("orbits." + name);
  return key != nullptr && is_column(*key, use) ? key : nullptr;
}

/// As "simga", "a0", "sigma_1" and "spin" do.
bool resembles(const std::string& column, std::string_view key) {
  constexpr std::array<std::string_view, 5> spins = {"s", "q", "chi", "kerr", "ssc"};
  const bool is_spin = column.find("spin") != none || std::ranges::count(spins, column) > 0;
  if (is_spin && (key == "a" || key == "sigma")) return true;
  const std::string stem = column.substr(0, column.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  if (stem == key || (stem.size() >= 3 && key.starts_with(stem))) return true;
  return key.size() >= 5 && edit_distance(stem.substr(0, 64), key) <= 2;
}

bool is_missing(const std::string& cell) {
  return cell.empty() || cell == "-" || lower_case(cell) == "nan" || cell == "NA";
}

/// "1,000" and "-12.500", where the mark could also group thousands.
bool may_group_thousands(const std::string& cell, char mark) {
  const std::size_t first = cell.find_first_not_of("+-");
  const std::size_t at = cell.find(mark);
  return at != none && at > first && at - first <= 3 && cell[first] != '0' &&
         cell.size() == at + 4 && cell.find_first_not_of("0123456789", at + 1) == none;
}

bool has_decimal_comma(const std::string& cell) {
  return std::ranges::count(cell, ',') == 1 && cell.find('.') == none &&
         parse_number(replaced(cell, ",", "."));
}

}  // namespace

OrbitTable::OrbitTable(const std::string& path, InputContext& context, bool has_path_key)
    : use_(context.use == for_flux && has_path_key ? for_waveform : context.use),
      table_(
          context.read_file(path, "table of orbits", max_table_bytes),
          path == "-" ? "standard input" : path,
          [&](const std::string& name) {
            return key_named(name, use_) != nullptr || name == "path";
          },
          context.use == for_isco         ? "a sigma"
          : context.use == for_energetics ? "sigma x"
                                          : "a sigma r") {
  const std::vector<std::string>& names = table_.columns();
  // Beside orbits, columns such as `energy` are results and no keys.
  if (use_ == for_flux && std::ranges::count(names, "path") > 0) use_ = for_waveform;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const ParameterKey* key = key_named(names[i], use_);
    if (key != nullptr && std::ranges::count(names, names[i]) > 1) {
      throw InputError(fmt::format("{}: the column {} is repeated", table_.header_origin(),
                                   in_quotes(names[i])));
    }
    if (key != nullptr) columns_.push_back({i, key});
    if (key == nullptr && !names[i].empty()) ignored_.push_back(names[i]);
  }
  std::ranges::sort(columns_, {}, &Column::key);
  is_our_output_ = std::ranges::count(names, "status") > 0 && names.back() == "message";
  if (ignored_.empty()) return;
  const bool has_both = is_our_output_ && std::ranges::count_if(columns_, [](const Column& column) {
                                            return column.key->has(locates_orbit);
                                          }) > 1;
  context.notes.push_back(
      fmt::format("{}: these columns are ignored: {}{}", name(), fmt::join(ignored_, ", "),
                  has_both ? "; and x where a row has r, and both where it has p" : ""));
}

bool OrbitTable::settles(const ParameterKey& key) const {
  return std::ranges::any_of(columns_, [&](const Column& column) {
    return column.key == &key || (key.has(locates_orbit) && column.key->has(locates_orbit));
  });
}

void OrbitTable::check_ignored_columns(
    const std::function<bool(const ParameterKey&)>& is_given) const {
  for (const std::string& column : ignored_) {
    std::vector<std::string_view> meant;
    for (const ParameterKey& key : parameter_keys()) {
      if (is_column(key, use_) && !settles(key) && !is_given(key) &&
          resembles(column, key.name())) {
        meant.push_back(key.name());
      }
    }
    if (meant.empty()) continue;
    throw InputError(
        fmt::format("{0}: unknown column {1}; name it {2} if that is meant, or else give {3} too",
                    table_.header_origin(), in_quotes(column), fmt::join(meant, " or "),
                    fmt::join(meant, " and ")));
  }
}

/// Whether a cell has a comma that can only be a decimal one.
bool OrbitTable::has_decimal_commas() const {
  for (std::size_t row = 0; row < size(); ++row) {
    for (const std::string& cell : table_.cells(row)) {
      const bool is_clear = table_.separator() == ';' || !may_group_thousands(cell, ',');
      if (is_clear && has_decimal_comma(cell)) return true;
    }
  }
  return false;
}

void OrbitTable::for_each_row(
    const std::function<void(const InputNode&, const std::vector<OrbitCell>&)>& visit) const {
  // In one column, "6,8" may as well be two values.
  const bool decimal_commas = table_.columns().size() > 1 && has_decimal_commas();
  std::vector<OrbitCell> filled;
  for (std::size_t row = 0; row < size(); ++row) {
    const std::vector<std::string> cells = table_.cells(row);
    const InputNode place = text_node("", table_.origin(row));
    filled.clear();
    bool is_located = false;
    // Our own rows give r and x beside p.
    const bool has_p = is_our_output_ && std::ranges::any_of(columns_, [&](const Column& column) {
                         return column.key->name() == "p" && !is_missing(cells[column.index]);
                       });
    for (const auto& [index, key] : columns_) {
      InputNode node = text_node(cells[index], place.origin, std::string(key->name()));
      // A blank a or sigma is more likely a slip than a zero.
      if (is_missing(node.text) && (key->fallback.empty() || !key->has(in_format_1))) continue;
      if (key->has(locates_orbit) && has_p && key->name() != "p") continue;
      if (key->has(locates_orbit) && std::exchange(is_located, true) && is_our_output_) continue;
      if (node.text.empty()) refuse(node, "every row needs a value in this column");
      if (decimal_commas && may_group_thousands(node.text, '.')) {
        refuse(node,
               "other cells have decimal commas, so this point may group thousands; use "
               "one decimal mark, and no grouping");
      }
      if (has_decimal_comma(node.text)) {
        if (!decimal_commas) {
          refuse(node,
                 "that may or may not be a decimal comma; write one number with a decimal "
                 "point, and no grouping of thousands");
        }
        node.text = replaced(node.text, ",", ".");
      }
      filled.push_back({key, std::move(node)});
    }
    visit(place, filled);
  }
}

}  // namespace gyroflux
