#include "gyroflux/input/orbit_input.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "gyroflux/input/input_lists.hpp"
#include "gyroflux/input/orbit_rules.hpp"
#include "gyroflux/input/orbit_table.hpp"
#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/input/worldline_file.hpp"
#include "gyroflux/kinds/path.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"

namespace gyroflux {
namespace {

/// A key that a block or a row gives.
struct Axis {
  const ParameterKey* key;
  const InputNode* node;
  std::vector<KeyValue> values{};
};

struct Block {
  const InputNode* node = nullptr;
  const OrbitTable* table = nullptr;
  std::vector<Axis> axes{};
  double orbits = 1;  ///< with any repeats
};

using Tables = std::map<std::string, OrbitTable>;  ///< by path: a pipe can be read only once

void check_one_position(const std::vector<const Axis*>& axes) {
  const Axis* first = nullptr;
  for (const Axis* axis : axes) {
    if (!axis->key->has(locates_orbit)) continue;
    if (first != nullptr) {
      throw InputError(fmt::format(
          "{} and {} are both given, but an orbit takes only one of {} and {}",
          first->node->place(), axis->node->place(), first->key->name(), axis->key->name()));
    }
    first = axis;
  }
}

void require_position(const Request& orbit, const InputNode& place, KeyUse use) {
  const PathRequest& path = orbit.path;
  const bool repeats = kind_of(orbit).traits().repeats;
  if (repeats && (use == for_waveform || use == for_worldline)) {
    throw InputError(place.place() + ": --path is missing; give encounter, inspiral, free or file");
  }
  if (path.is_located()) return;
  std::vector<std::string_view> names;
  for (const ParameterKey& key : parameter_keys()) {
    if (key.has(locates_orbit) && key.is_for(use) && (key.courses & course_bit(path.course)) != 0) {
      names.push_back(key.name());
    }
  }
  if (names.size() == 1) {
    throw InputError(fmt::format("{}: --{} is missing, as a flag or as a column of a table",
                                 place.place(), names.front()));
  }
  if (names.empty()) return;
  throw InputError(fmt::format("{} has neither {}, but {} needs one of them", place.place(),
                               fmt::join(names, " nor "), repeats ? "an orbit" : "this path"));
}

bool takes_ranges(const ParameterKey& key) {
  return key.type.kind == ValueKind::Number || key.type.kind == ValueKind::Integer;
}

void for_each_value(const Axis& axis, const ValueVisitor& visit) {
  if (!axis.key->has(takes_list)) return visit(*axis.node);
  if (axis.key->type.kind == ValueKind::Vector) return for_each_vector(*axis.node, visit);
  takes_ranges(*axis.key) ? for_each_number(*axis.node, visit) : for_each_item(*axis.node, visit);
}

void refuse_file_name(const ParameterKey& key, const InputNode& item) {
  const std::string text = lower_case(item.text);
  const std::size_t dot = text.rfind('.');
  const bool has_ending =
      dot != std::string::npos && dot > 0 && text.size() - dot > 3 &&
      text.find_first_not_of("abcdefghijklmnopqrstuvwxyz", dot + 1) == text.npos;
  if (!has_ending && !text.starts_with('@')) return;
  refuse(item,
         fmt::format("must be values, not a file; {} reads a table whose header names its "
                     "columns, such as {}",
                     item.path.empty() ? "--orbits-from FILE" : "the key orbits_from", key.name()));
}

/// Checks what is written, and leaves the ranges unexpanded.
std::size_t count_values(const Axis& axis, InputContext& context) {
  const ParameterKey& key = *axis.key;
  if (!key.has(takes_list)) return 1;
  std::size_t count = 0;
  const ValueVisitor check = [&](const InputNode& item) {
    if (takes_ranges(key)) refuse_file_name(key, item);
    read_value(key.type, item, context);
    ++count;
  };
  if (!takes_ranges(key)) {
    for_each_value(axis, check);
    return count;
  }
  const std::string doubt = decimal_comma_doubt(*axis.node);
  if (doubt.empty()) return count_numbers(*axis.node, check);
  context.notes.push_back(axis.node->place() + ": " + doubt);
  try {
    return count_numbers(*axis.node, check);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}; {}", error.what(), doubt));
  }
}

void read_values(Axis& axis, const InputContext& context) {
  for_each_value(axis, [&](const InputNode& item) {
    axis.values.push_back(read_value(axis.key->type, item, context));
  });
}

const OrbitTable* table_of(const InputNode& block, InputContext& context, Tables& tables) {
  const InputNode flag = text_node(context.overriding_table, "--orbits-from");
  const InputNode* node = flag.text.empty() ? block.find(orbit_table_key) : &flag;
  if (node == nullptr) return nullptr;
  const auto path = std::get<std::string>(read_value({.kind = ValueKind::Path}, *node, context));
  return &tables.try_emplace(path, path, context, block.find("path") != nullptr).first->second;
}

Block block_of(const InputNode& node, InputContext& context, Tables& tables) {
  if (node.kind != InputNode::Kind::Map) refuse(node, "must be a block with r, x or p");
  Block block{&node, table_of(node, context, tables)};
  if (block.table != nullptr) block.orbits = static_cast<double>(block.table->size());
  for (const ParameterKey& key : parameter_keys()) {
    const InputNode* entry = key.orbit.set != nullptr ? node.find(key.name()) : nullptr;
    if (entry == nullptr) continue;
    if (block.table != nullptr && block.table->settles(key)) {
      if (!context.overriding_table.empty()) continue;
      throw InputError(fmt::format("{} is given, but the columns of {} settle it; leave one out",
                                   entry->place(), block.table->name()));
    }
    block.axes.push_back({&key, entry});
    block.orbits *= static_cast<double>(count_values(block.axes.back(), context));
  }
  if (block.table != nullptr) {
    block.table->check_ignored_columns(
        [&](const ParameterKey& key) { return node.find(key.name()) != nullptr; });
  }
  return block;
}

void check_size(const InputNode& place, double orbits, std::size_t modes) {
  if (orbits > max_cases) {
    throw InputError(fmt::format("{} makes {:.0f} orbits, but at most {} cases are allowed",
                                 place.place(), orbits, max_cases));
  }
  if (orbits * modes > max_cases) {
    throw InputError(
        fmt::format("{} and the {} values of m make {:.0f} cases, but at most {} are allowed",
                    place.place(), modes, orbits * modes, max_cases));
  }
}

/// Visits all combinations of the axes from `first` on.
template <class Visitor>
void combine(const std::vector<const Axis*>& axes, std::size_t first, Request orbit,
             const Visitor& visit) {
  if (first == axes.size()) return visit(orbit);
  for (const KeyValue& value : axes[first]->values) {
    axes[first]->key->orbit.set(orbit, value);
    combine(axes, first + 1, orbit, visit);
  }
}

void check_in_place(const Request& orbit, const std::vector<const Axis*>& axes,
                    const InputNode& place) try {
  check_rules(orbit);
} catch (const BrokenRule& broken) {
  const std::string row = place.kind == InputNode::Kind::Map ? "" : " in " + place.origin;
  for (const Axis* axis : axes) {
    if (axis->key->name() != broken.key) continue;
    const std::string value = exact_text(axis->key->type, axis->key->orbit.get(orbit));
    refuse(text_node(value, axis->node->origin, axis->node->path),
           broken.what() + (axis->node->origin == place.origin ? "" : row));
  }
  throw InputError(place.place() + ": " + broken.what());
}

}  // namespace

std::vector<Request> read_orbit_blocks(const InputNode& orbits, InputContext& context,
                                       std::size_t modes) {
  Tables tables;
  std::vector<Block> blocks;
  double count = 0;
  for_each_item(orbits, [&](const InputNode& node) {
    blocks.push_back(block_of(node, context, tables));
    check_size(node, count += blocks.back().orbits, modes);
  });

  Request start = default_orbit();
  if (context.use == for_isco) start.path.position = Position::Isco;
  std::vector<Request> requests;
  std::set<Request> seen;
  WorldlineFiles worldlines;
  for (Block& block : blocks) {
    for (Axis& axis : block.axes) read_values(axis, context);
    const auto add = [&](const InputNode& place, const std::vector<OrbitCell>& cells) {
      std::vector<Axis> row;
      row.reserve(cells.size());
      for (const auto& [key, node] : cells)
        row.push_back({key, &node, {read_value(key->type, node, context)}});
      std::vector<const Axis*> axes;
      for (const auto* some : {&row, &block.axes}) {
        for (const Axis& axis : *some) axes.push_back(&axis);
      }
      // In the order of the table of keys, which also gives the order of the rows.
      std::ranges::sort(axes, {}, &Axis::key);
      check_one_position(axes);
      combine(axes, 0, start, [&](const Request& given) {
        context.has_p = context.has_p || given.path.is_given_by_p();
        Request orbit = in_standard_form(given, context);
        if (kind_of(orbit).traits().repeats) require_position(orbit, place, context.use);
        check_in_place(orbit, axes, place);
        require_position(orbit, place, context.use);
        if (!orbit.path.worldline.empty()) worldlines.load(orbit, context);
        if (seen.insert(orbit).second) requests.push_back(orbit);
      });
    };
    block.table != nullptr ? block.table->for_each_row(add) : add(*block.node, {});
  }
  return requests;
}

}  // namespace gyroflux
