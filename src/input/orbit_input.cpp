#include "gyroflux/input/orbit_input.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "gyroflux/input/input_error.hpp"
#include "gyroflux/input/input_limits.hpp"
#include "gyroflux/input/input_lists.hpp"
#include "gyroflux/input/orbit_table.hpp"
#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/orbit/isco.hpp"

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

struct BrokenRule {
  std::string_view key;
  std::string rule;
};

/// The rules between the keys of one orbit.
std::optional<BrokenRule> broken_rule(const MotionRequest& orbit) {
  if (orbit.body.a != 0 && is_closed_form(orbit.body.dynamics)) {
    return {{"a", fmt::format("the dynamics {} needs a = 0", name(orbit.body.dynamics))}};
  }
  const PathRequest& path = orbit.path;
  const bool is_circle = path.kind == PathKind::Circle && path.e == 0 && path.cos_inclination == 1;
  if (orbit.body.quadrupole != 0 && !(is_circle && orbit.body.dynamics == Dynamics::T)) {
    return {
        {"quadrupole", "only circles under the dynamics T, given by r or x, take a quadrupole"}};
  }
  if (path.kind == PathKind::Circle) {
    const char* rule = "r and x name circles on the equator; give p in their place";
    if (path.e != 0) return {{"e", rule}};
    if (path.cos_inclination != 1) return {{"cos_inclination", rule}};
    return std::nullopt;
  }
  if (path.cos_inclination == 0) {
    return {{"cos_inclination",
             fmt::format("a polar orbit is out of range; give {} to 1, with either sign",
                         smallest_cos_inclination)}};
  }
  const std::string fault = bound_request_fault(bound_request(orbit));
  return fault.empty() ? std::nullopt : std::optional(BrokenRule{"", fault});
}

void note_once(InputContext& context, const std::string& note) {
  if (std::ranges::count(context.notes, note) == 0) context.notes.push_back(note);
}

/// Of the orbits with spin, only those of T are known by p. With e = 0 the others are circles.
MotionRequest as_circle_if_needed(const MotionRequest& orbit, InputContext& context) {
  const auto& [body, path] = orbit;
  if (path.kind != PathKind::Bound || body.dynamics == Dynamics::T || path.e != 0 ||
      path.cos_inclination != 1 || (body.a != 0 && is_closed_form(body.dynamics))) {
    return orbit;
  }
  const bool is_offset = path.bound_locator == BoundLocator::AboveSeparatrix;
  const double r =
      path.value + (is_offset ? find_isco(body.dynamics, body.a, body.sigma).orbit.r : 0);
  if (std::isnan(r)) return orbit;
  note_once(context, "except under T, an orbit with e = 0 is taken as the circle r = p");
  return motion_request({body.dynamics, body.a, body.sigma, Locator::Radius, r, body.quadrupole});
}

/// An orbit always runs toward +phi, so a retrograde one is named by the sign of a.
MotionRequest turned_prograde(MotionRequest orbit, InputContext& context) {
  if (orbit.path.cos_inclination >= 0) return orbit;
  note_once(context,
            "a negative cos_inclination is a retrograde orbit; its rows have a positive one, and "
            "the opposite sign of a");
  orbit.path.cos_inclination = -orbit.path.cos_inclination;
  orbit.body.a = 0 - orbit.body.a;
  return orbit;
}

void check_one_position(const std::vector<const Axis*>& axes, const InputNode& place, KeyUse use) {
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
  if (first != nullptr) return;
  std::vector<std::string_view> names;
  for (const ParameterKey& key : parameter_keys()) {
    if (key.has(locates_orbit) && key.is_for(use)) names.push_back(key.name());
  }
  if (names.size() == 1) {
    throw InputError(fmt::format("{}: --{} is missing, as a flag or as a column of a table",
                                 place.place(), names.front()));
  }
  if (names.empty()) return;
  throw InputError(fmt::format("{} has neither {}, but an orbit needs one of them", place.place(),
                               fmt::join(names, " nor ")));
}

bool takes_ranges(const ParameterKey& key) {
  return key.type.kind == ValueKind::Number || key.type.kind == ValueKind::Integer;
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
    for_each_item(*axis.node, check);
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
  const ValueVisitor add = [&](const InputNode& item) {
    axis.values.push_back(read_value(axis.key->type, item, context));
  };
  if (!axis.key->has(takes_list)) return add(*axis.node);
  takes_ranges(*axis.key) ? for_each_number(*axis.node, add) : for_each_item(*axis.node, add);
}

const OrbitTable* table_of(const InputNode& block, InputContext& context, Tables& tables) {
  const InputNode flag = text_node(context.overriding_table, "--orbits-from");
  const InputNode* node = flag.text.empty() ? block.find(orbit_table_key) : &flag;
  if (node == nullptr) return nullptr;
  const auto path = std::get<std::string>(read_value({.kind = ValueKind::Path}, *node, context));
  return &tables.try_emplace(path, path, context).first->second;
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
void combine(const std::vector<const Axis*>& axes, std::size_t first, MotionRequest orbit,
             const Visitor& visit) {
  if (first == axes.size()) return visit(orbit);
  for (const KeyValue& value : axes[first]->values) {
    axes[first]->key->orbit.set(orbit, value);
    combine(axes, first + 1, orbit, visit);
  }
}

void check_rules(const MotionRequest& orbit, const std::vector<const Axis*>& axes,
                 const InputNode& place) {
  const auto broken = broken_rule(orbit);
  if (!broken) return;
  const std::string row = place.kind == InputNode::Kind::Map ? "" : " in " + place.origin;
  for (const Axis* axis : axes) {
    if (axis->key->name() != broken->key) continue;
    const std::string value = exact_text(axis->key->type, axis->key->orbit.get(orbit));
    refuse(text_node(value, axis->node->origin, axis->node->path),
           broken->rule + (axis->node->origin == place.origin ? "" : row));
  }
  throw InputError(place.place() + ": " + broken->rule);
}

}  // namespace

std::vector<MotionRequest> read_orbit_blocks(const InputNode& orbits, InputContext& context,
                                             std::size_t modes) {
  Tables tables;
  std::vector<Block> blocks;
  double count = 0;
  for_each_item(orbits, [&](const InputNode& node) {
    blocks.push_back(block_of(node, context, tables));
    check_size(node, count += blocks.back().orbits, modes);
  });

  MotionRequest start = default_orbit();
  if (context.use == for_isco) start.path.locator = Locator::Isco;
  std::vector<MotionRequest> requests;
  std::set<MotionRequest> seen;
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
      check_one_position(axes, place, context.use);
      combine(axes, 0, start, [&](const MotionRequest& given) {
        context.has_p = context.has_p || given.path.kind == PathKind::Bound;
        const MotionRequest orbit = as_circle_if_needed(turned_prograde(given, context), context);
        check_rules(orbit, axes, place);
        if (seen.insert(orbit).second) requests.push_back(orbit);
      });
    };
    block.table != nullptr ? block.table->for_each_row(add) : add(*block.node, {});
  }
  return requests;
}

}  // namespace gyroflux
