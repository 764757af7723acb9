// A parameter file and its overrides. Only this file and yaml_input.cpp need yaml-cpp.
#include <algorithm>
#include <optional>
#include <span>

#include "gyroflux/input/input_node.hpp"
#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/request/input_limits.hpp"

namespace gyroflux {
namespace {

using Kind = InputNode::Kind;

constexpr const char* origin = "--set";

/// Nothing stands for `null`.
std::optional<InputNode> value_of(const std::string& text, const std::string& path) {
  if (lower_case(text) == "null") return std::nullopt;
  if (text.find_first_of("[{\"'") == 0) return yaml_node(text, YamlSource::Flag, origin, path);
  const ParameterKey* key = find_parameter_key(path);
  if (key != nullptr && key->has(takes_list)) return list_node(text, origin, path);
  return text_node(text, origin, path);
}

void assign(InputNode& node, std::span<const std::string> keys,
            const std::optional<InputNode>& value) {
  if (node.kind == Kind::List && node.path == "orbits") {
    for (InputNode& block : node.children) assign(block, keys, value);
    return;
  }
  if (node.kind != Kind::Map && node.kind != Kind::Empty) {
    refuse(node, "--set takes it for a block with the key " + in_quotes(keys.front()));
  }
  const bool is_new = node.find(keys.front()) == nullptr;
  if (is_new && !value) return;
  if (keys.size() > 1) {
    InputNode& block = node.entry(keys.front());
    if (is_new) block.origin = origin;
    assign(block, keys.subspan(1), value);
  } else if (value) {
    node.set(keys.front(), *value);
  } else {
    std::erase_if(node.children, [&](const InputNode& child) { return child.key == keys.front(); });
  }
}

}  // namespace

void apply_override(InputNode& root, const std::string& assignment) {
  const auto equals = assignment.find('=');
  const std::string path = lower_case(trimmed(assignment.substr(0, equals)));
  const auto keys = split_text(path, ".");
  if (equals == std::string::npos || std::ranges::count(keys, "") > 0 ||
      keys.size() > max_nesting) {
    refuse(text_node(assignment, origin), "must read KEY=VALUE, as in solver.tolerance=1e-8");
  }
  const auto value = value_of(trimmed(assignment.substr(equals + 1)), path);
  if (!value) check_key_is_known(text_node("", origin, path));
  assign(root, keys, value);
}

Parameters parse_parameters(const std::string& content, const std::string& file_name,
                            const std::vector<std::string>& overrides, InputContext context) {
  std::string text = decode_text(content, file_name);
  InputNode root = yaml_node(text, YamlSource::File, file_name);
  for (const std::string& assignment : overrides) apply_override(root, assignment);
  if (!context.overriding_table.empty()) {
    check_keys(root);
    if (InputNode& orbits = root.entry("orbits"); orbits.kind == InputNode::Kind::Empty) {
      orbits.kind = InputNode::Kind::Map;
    }
  }
  Parameters parameters = read_parameters(root, std::move(context));
  parameters.input_text = std::move(text);
  return parameters;
}

}  // namespace gyroflux
