#include "gyroflux/input/flags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/input/text_encoding.hpp"

namespace gyroflux {
namespace {

std::string help_of(const ParameterKey& key, KeyUse use) {
  if (!key.flag.help.empty()) return std::string(key.flag.help);
  std::string help(key.meaning);
  if (key.type.kind == ValueKind::Boolean || key.type.kind == ValueKind::Path) return help;
  const std::string allowed = allowed_text(key.type, use);
  help += ". Takes " + allowed;
  const bool offers_default =
      key.type.kind != ValueKind::Choice || allowed.find(key.fallback) != allowed.npos;
  if (key.fallback.empty() || !offers_default) return help;
  // A flag's list has no brackets.
  const std::string fallback = replaced(replaced(default_text(key), "[", ""), "]", "");
  return help + "; default " + replaced(fallback, ", ", ",");
}

/// The piece of a flag such as "--grid 160x32,8" that belongs to `key`, if it is there.
std::optional<InputNode> piece_for(const ParameterKey& key, const InputNode& flag) {
  std::vector<const ParameterKey*> sharing;
  for (const ParameterKey& each : parameter_keys()) {
    if (each.flag.shared == key.flag.shared) sharing.push_back(&each);
  }
  const auto pieces = split_text(flag.text, "xX,");
  if (pieces.size() > sharing.size() ||
      (pieces.size() < sharing.size() && sharing[pieces.size()]->fallback.empty())) {
    refuse(flag, fmt::format("must read {}", key.flag.value_name));
  }
  const auto index = static_cast<std::size_t>(std::ranges::find(sharing, &key) - sharing.begin());
  if (index >= pieces.size()) return std::nullopt;
  return text_node(pieces[index], flag.origin, split_text(key.path, ".").back());
}

std::optional<InputNode> node_for(const ParameterKey& key, const std::string& text) {
  const std::string flag = flag_of(key);
  if (!key.flag.shared.empty()) return piece_for(key, text_node(text, flag));
  if (key.flag.value_name.empty()) return text_node("true", flag);
  const bool has_commas_of_its_own =
      key.type.kind == ValueKind::Vector || key.type.kind == ValueKind::Path;
  return key.has(takes_list) && !has_commas_of_its_own ? list_node(text, flag)
                                                       : text_node(text, flag);
}

}  // namespace

std::vector<Option> key_options(KeyUse use) {
  std::vector<Option> options;
  for (const ParameterKey& key : parameter_keys()) {
    if (!key.is_for(use) || std::ranges::count(options, flag_of(key), &Option::name) > 0) continue;
    options.push_back({flag_of(key), std::string(key.flag.value_name), help_of(key, use)});
  }
  return options;
}

InputNode key_tree(const Arguments& arguments, KeyUse use) {
  InputNode root;
  InputNode orbits;
  orbits.kind = InputNode::Kind::Map;
  orbits.origin = "the command line";
  root.set("orbits", orbits);
  for (const ParameterKey& key : parameter_keys()) {
    const auto text = key.is_for(use) ? arguments.value(flag_of(key)) : std::nullopt;
    const auto node = text ? node_for(key, *text) : std::nullopt;
    if (!node) continue;
    const auto names = split_text(key.path, ".");
    InputNode* section = &root;
    for (std::size_t i = 0; i + 1 < names.size(); ++i) section = &section->entry(names[i]);
    if (!key.flag.shared.empty()) {
      section->origin = node->origin;
      section->path.clear();
    }
    section->set(names.back(), *node);
  }
  return root;
}

std::optional<InputNode> flag_text(const Arguments& arguments, const std::string& name) {
  const auto text = arguments.value(name);
  return text ? std::optional(text_node(*text, name)) : std::nullopt;
}

std::optional<double> read_number(const Arguments& arguments, const std::string& name,
                                  double lowest, double highest) {
  const auto flag = flag_text(arguments, name);
  return flag ? std::optional(number_of(*flag, lowest, highest)) : std::nullopt;
}

std::optional<int> read_integer(const Arguments& arguments, const std::string& name, int lowest,
                                int highest) {
  const auto flag = flag_text(arguments, name);
  return flag ? std::optional(integer_of(*flag, lowest, highest)) : std::nullopt;
}

}  // namespace gyroflux
