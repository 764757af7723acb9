#pragma once

#include <array>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "gyroflux/input/input_context.hpp"
#include "gyroflux/input/input_node.hpp"

namespace gyroflux {

/// The value of a key; std::monostate if it has none. A whole number, the index of a choice and the
/// seconds of a duration are doubles too.
using KeyValue = std::variant<std::monostate, bool, double, std::string, std::vector<double>>;

inline bool is_set(const KeyValue& value) { return !std::holds_alternative<std::monostate>(value); }

enum class ValueKind { Number, Integer, Boolean, Choice, Duration, Path, Vector };
inline constexpr std::array<std::string_view, 7> value_kind_names = {
    "number", "integer", "boolean", "choice", "duration", "path", "vector"};

/// What a key allows. The same description reads its values and words its help.
struct ValueType {
  ValueKind kind = ValueKind::Number;
  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();
  bool excludes_lowest = false;
  bool excludes_highest = false;
  std::string_view word{};                    ///< may stand in place of a value, as "isco" does
  std::span<const std::string_view> names{};  ///< of a choice, in the order of its enum
  bool (*offers)(std::size_t name, KeyUse use) = nullptr;  ///< for names that not all commands take
  KeyValue (*read)(const InputNode&) = nullptr;            ///< replaces the reader of the kind
  std::string_view allowed{};                              ///< replaces the wording of the range
  std::string_view if_lower{}, if_higher{};  ///< what to use instead, for a number out of range
};

/// Throws InputError.
KeyValue read_value(const ValueType& type, const InputNode& node, const InputContext& context);

/// "above 0, or isco"
std::string allowed_text(const ValueType& type, KeyUse use = for_flux);

/// The value as a user would write it: a choice by its name, and a duration as H:M:S.
KeyValue as_written(const ValueType& type, const KeyValue& value);

/// The same as text, with the fewest digits that read back exactly. Empty if there is no value.
std::string exact_text(const ValueType& type, const KeyValue& value);

}  // namespace gyroflux
