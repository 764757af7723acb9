#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

using Kind = InputNode::Kind;

/// The keys and the sections above them.
std::set<std::string> list_known_paths() {
  std::set<std::string> paths;
  for (const ParameterKey& key : parameter_keys()) {
    std::string path;
    for (const auto& name : split_text(key.path, ".")) paths.insert(path = child_path(path, name));
  }
  return paths;
}

const std::set<std::string>& known_paths() {
  static const std::set<std::string> paths = list_known_paths();
  return paths;
}

std::string last_name(const std::string& path) { return path.substr(path.rfind('.') + 1); }

std::string section_of(const std::string& path) {
  const auto dot = path.rfind('.');
  return dot == std::string::npos ? "" : path.substr(0, dot);
}

/// A right name in the wrong section comes first, then the nearest name in the same section.
std::string nearest_path(const std::string& path) {
  const auto distance = [&](const std::string& known) {
    const std::size_t edits = edit_distance(last_name(path).substr(0, 64), last_name(known));
    const bool is_elsewhere = section_of(known) != section_of(path);
    return std::pair(edits > 0 && is_elsewhere, edits);
  };
  return *std::ranges::min_element(known_paths(), {}, distance);
}

void check_entry(const InputNode& entry, const InputNode& map) {
  if (const InputNode* first = map.find(entry.key); first != &entry) {
    throw InputError(
        fmt::format("{} is repeated; it was already set at {}", entry.place(), first->origin));
  }
  if (entry.kind == Kind::Empty && entry.key.find_first_of("0123456789") == 0) {
    throw InputError(
        fmt::format("{}: {} stands alone after a comma; write a decimal point, not a "
                    "decimal comma",
                    entry.origin, in_quotes(entry.key)));
  }
  if (entry.key.find_first_of(":=") != std::string::npos) {
    throw InputError(
        fmt::format("{}: {} must be written 'key: value', with a space after the colon",
                    entry.origin, in_quotes(entry.key)));
  }
  if (entry.key == "<<") {
    throw InputError(entry.origin + ": merge keys (<<) are not supported; write the keys out");
  }
  if (entry.key.find('.') != std::string::npos) {
    throw InputError(fmt::format("{}: the key {} has a dot; nest the keys, each under its section",
                                 entry.origin, in_quotes(entry.key)));
  }
}

void check_range_keys(const InputNode& node) {
  for (const InputNode& child : node.children) {
    if (node.kind == Kind::Map) {
      check_entry(child, node);
      if (child.key != "from" && child.key != "to" && child.key != "count" &&
          child.key != "spacing") {
        throw InputError(
            fmt::format("{}: unknown key {}; a range has the keys from, to and count, and may have "
                        "spacing: log",
                        child.origin, in_quotes(child.path)));
      }
    }
    check_range_keys(child);
  }
}

void check_section(const InputNode& section, const std::string& section_path) {
  if (section.kind != Kind::Map && section.kind != Kind::Empty) {
    refuse(section, "must be a block of keys, each written as 'key: value'");
  }
  for (const InputNode& entry : section.children) {
    check_entry(entry, section);
    const std::string path = child_path(section_path, entry.key);
    check_key_is_known(text_node("", entry.origin, path));
    if (const ParameterKey* key = find_parameter_key(path)) {
      if (key->has(takes_list)) check_range_keys(entry);
    } else if (path == "orbits" && entry.kind == Kind::List) {
      for (const InputNode& block : entry.children) check_section(block, path);
    } else {
      check_section(entry, path);
    }
  }
}

}  // namespace

void check_key_is_known(const InputNode& node) {
  if (known_paths().contains(node.path)) return;
  std::string neighbours;
  for (const std::string& known : known_paths()) {
    if (section_of(known) != section_of(node.path)) continue;
    neighbours += (neighbours.empty() ? " (allowed here: " : ", ") + last_name(known);
  }
  throw InputError(fmt::format("{}: unknown key {}; the nearest valid key is '{}'{}{}", node.origin,
                               in_quotes(node.path), nearest_path(node.path), neighbours,
                               neighbours.empty() ? "" : ")"));
}

void check_keys(const InputNode& root) { check_section(root, ""); }

}  // namespace gyroflux
