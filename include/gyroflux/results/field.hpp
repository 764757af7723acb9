#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/paths/passage.hpp"
#include "gyroflux/results/status.hpp"

// A record is a struct with an overload
//   void for_each_field(Struct& record, auto&& field) { field("name", record.member); ... }
// Messages and files hold its members under those names, and a member that a file lacks keeps its
// default. So a record may gain fields at any time, but a name never changes its type.
namespace gyroflux {

template <class T>
concept Record = requires(T& record) {
  for_each_field(record, [](const auto&, auto&) {});
};

enum class FieldType { Number, Integer, Flag, Text, Amplitude };

/// The value of a field or of a column; std::monostate if it is missing.
using FieldValue = std::variant<std::monostate, double, std::int64_t, bool, std::string, Complex>;

/// A member that can be a column of a table. Enumerations are text, as are lists of numbers with
/// spaces between them, and an integer of -1 is missing.
using Slot =
    std::variant<double*, int*, std::int64_t*, bool*, std::optional<bool>*, Complex*, std::string*,
                 Dynamics*, Locator*, Status*, Course*, Fate*, std::vector<double>*>;

FieldType type_of(Slot slot);
FieldValue value_of(Slot slot);

/// `value` has the slot's type, with a flag as 1, 0 or -1. False if text does not fit it.
bool assign(Slot slot, const FieldValue& value);

}  // namespace gyroflux
