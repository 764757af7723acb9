#include "gyroflux/input/key_value.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

std::vector<std::string_view> offered_names(const ValueType& type, KeyUse use) {
  std::vector<std::string_view> names;
  for (std::size_t i = 0; i < type.names.size(); ++i) {
    if (type.offers == nullptr || type.offers(i, use)) names.push_back(type.names[i]);
  }
  return names;
}

std::string range_text(const ValueType& type) {
  const std::string lowest = short_text(type.lowest);
  const std::string highest = short_text(type.highest);
  if (std::isinf(type.lowest) && std::isinf(type.highest)) return "any number";
  if (std::isinf(type.highest))
    return type.excludes_lowest ? "above " + lowest : lowest + " or more";
  if (type.excludes_highest) {
    return (type.excludes_lowest ? "above " : "at least ") + lowest + " and below " + highest;
  }
  return type.excludes_lowest ? "above " + lowest + ", up to " + highest
                              : lowest + " to " + highest;
}

double number_in_range(const ValueType& type, const InputNode& node) {
  if (!type.word.empty() && !has_digit(node)) {
    refuse(node, fmt::format("must be a finite number, or {}", type.word));
  }
  const double value = number_of(node);
  if ((type.excludes_lowest ? value <= type.lowest : value < type.lowest) ||
      (type.excludes_highest ? value >= type.highest : value > type.highest)) {
    const bool is_closed = !type.excludes_lowest && !type.excludes_highest;
    const std::string_view advice = value <= type.lowest ? type.if_lower : type.if_higher;
    refuse(node,
           fmt::format("must be {}{}{}{}", is_closed && std::isfinite(type.highest) ? "from " : "",
                       range_text(type), advice.empty() ? "" : "; ", advice));
  }
  return value;
}

std::string path_of(const InputNode& node, const InputContext& context) {
  const std::string& text = node.text;
  if (node.kind != InputNode::Kind::Text || text.empty() ||
      std::ranges::any_of(text, [](unsigned char character) { return character < ' '; })) {
    refuse(node, "must be a path");
  }
  if (text.find(replacement_character) != std::string::npos) {
    refuse(node, "has a character of an unknown code page; save the file as UTF-8");
  }
  // A flag, which has no path of keys, has been through the shell already.
  if (!node.path.empty() && text.find('$') != std::string::npos) {
    refuse(node, fmt::format("$ is not expanded here; write the path out, start it with ~, or let "
                             "the shell do it: --set {}=\"$HOME/name\"",
                             node.path));
  }
  try {
    return text.starts_with('~') ? context.expand_home(text) : text;
  } catch (const InputError& error) {
    throw InputError(node.place() + " " + error.what());
  }
}

std::vector<double> vector_of(const ValueType& type, const InputNode& node) {
  std::vector<InputNode> items = node.children;
  if (node.kind == InputNode::Kind::Text) {
    const bool has_commas = node.text.find(',') != std::string::npos;
    for (const std::string& word : split_text(node.text, has_commas ? "," : " \t")) {
      if (has_commas || !word.empty()) items.push_back(text_node(word, node.origin, node.path));
    }
  }
  if (node.kind == InputNode::Kind::Map || items.size() != 3) {
    refuse(node, "must be three numbers, along r, theta and phi, as in 0,-0.2,0.4");
  }
  std::vector<double> components;
  components.reserve(items.size());
  for (const InputNode& item : items) components.push_back(number_in_range(type, item) + 0.0);
  return components;
}

std::string duration_text(double seconds) {
  if (seconds != std::floor(seconds)) return fmt::format("00:00:{:.17f}", seconds);
  const auto whole = static_cast<long>(seconds);
  return fmt::format("{:02}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace

KeyValue read_value(const ValueType& type, const InputNode& node, const InputContext& context) {
  if (type.read != nullptr) return type.read(node);
  switch (type.kind) {
    case ValueKind::Number:
      if (!type.word.empty() && is_word(node, type.word)) return std::string(type.word);
      return number_in_range(type, node);
    case ValueKind::Integer:
      return 1.0 * integer_of(node, static_cast<int>(type.lowest), static_cast<int>(type.highest));
    case ValueKind::Boolean:
      return boolean_of(node);
    case ValueKind::Choice: {
      const auto names = offered_names(type, context.use);
      const auto chosen = std::ranges::find(type.names, names[choice_of(node, names)]);
      return static_cast<double>(chosen - type.names.begin());
    }
    case ValueKind::Duration:
      if (const auto seconds = duration_of(node)) return *seconds;
      if (type.word.empty()) refuse(node, "must be a duration above zero");
      return {};
    case ValueKind::Vector:
      return vector_of(type, node);
    case ValueKind::Path:
      break;
  }
  return path_of(node, context);
}

std::string allowed_text(const ValueType& type, KeyUse use) {
  if (!type.allowed.empty()) return std::string(type.allowed);
  if (type.kind == ValueKind::Choice) {
    return fmt::format("{}", fmt::join(offered_names(type, use), ", "));
  }
  if (type.kind == ValueKind::Boolean) return "true, false";
  if (type.kind == ValueKind::Path) return "a path";
  if (type.kind == ValueKind::Vector) return "three numbers";
  const std::string values = type.kind == ValueKind::Duration ? "a duration" : range_text(type);
  return type.word.empty() ? values : fmt::format("{}, or {}", values, type.word);
}

KeyValue as_written(const ValueType& type, const KeyValue& value) {
  const auto* number = std::get_if<double>(&value);
  if (type.kind == ValueKind::Duration) {
    return number != nullptr ? duration_text(*number) : std::string(type.word);
  }
  if (type.kind == ValueKind::Choice && number != nullptr) {
    return std::string(type.names[static_cast<std::size_t>(*number)]);
  }
  return value;
}

std::string exact_text(const ValueType& type, const KeyValue& value) {
  const KeyValue written = as_written(type, value);
  // Adding zero turns -0 into 0.
  if (const auto* number = std::get_if<double>(&written)) return fmt::format("{}", *number + 0.0);
  if (const auto* truth = std::get_if<bool>(&written)) return *truth ? "true" : "false";
  if (const auto* numbers = std::get_if<std::vector<double>>(&written)) {
    return fmt::format("{}", fmt::join(*numbers, ","));
  }
  return is_set(written) ? std::get<std::string>(written) : "";
}

}  // namespace gyroflux
