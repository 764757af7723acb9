#include "gyroflux/results/field.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <span>
#include <string_view>
#include <type_traits>

#include "gyroflux/math/decimal.hpp"

namespace gyroflux {
namespace {

using Names = std::span<const std::string_view>;

constexpr std::array<std::string_view, 3> locator_names = {"r", "x", "isco"};

Names names_of(Dynamics) { return dynamics_names; }
Names names_of(Locator) { return locator_names; }
Names names_of(Status) { return status_names; }
Names names_of(Course) { return course_names; }
Names names_of(Fate) { return fate_names; }

bool read_numbers(std::string_view text, std::vector<double>& numbers) {
  numbers.clear();
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(' ', start), text.size());
    const auto number = nearest_double(text.substr(start, end - start));
    if (!number) return false;
    numbers.push_back(*number);
    start = end + 1;
  }
  return true;
}

template <class T>
constexpr FieldType type_for() {
  if (std::is_same_v<T, double>) return FieldType::Number;
  if (std::is_same_v<T, Complex>) return FieldType::Amplitude;
  if (std::is_same_v<T, bool> || std::is_same_v<T, std::optional<bool>>) return FieldType::Flag;
  return std::is_integral_v<T> ? FieldType::Integer : FieldType::Text;
}

template <class T>
FieldValue read(const T& member) {
  if constexpr (std::is_enum_v<T>) {
    return std::string(names_of(member)[static_cast<std::size_t>(member)]);
  } else if constexpr (type_for<T>() == FieldType::Integer) {
    return member == -1 ? FieldValue() : FieldValue(std::int64_t{member});
  } else if constexpr (std::is_same_v<T, std::optional<bool>>) {
    return member ? FieldValue(*member) : FieldValue();
  } else if constexpr (std::is_same_v<T, std::vector<double>>) {
    return fmt::format("{}", fmt::join(member, " "));
  } else {
    return member;
  }
}

template <class T>
bool write(T& member, const FieldValue& value) {
  if constexpr (std::is_enum_v<T>) {
    const Names names = names_of(member);
    const auto found = std::ranges::find(names, std::get<std::string>(value));
    if (found == names.end()) return false;
    member = static_cast<T>(found - names.begin());
  } else if constexpr (type_for<T>() == FieldType::Integer) {
    member = static_cast<T>(std::get<std::int64_t>(value));
  } else if constexpr (type_for<T>() == FieldType::Flag) {
    const auto flag = std::get<std::int64_t>(value);
    member = flag < 0 ? T{} : T{flag > 0};
  } else if constexpr (std::is_same_v<T, std::vector<double>>) {
    return read_numbers(std::get<std::string>(value), member);
  } else {
    member = std::get<T>(value);
  }
  return true;
}

}  // namespace

FieldType type_of(Slot slot) {
  return std::visit([]<class T>(T*) { return type_for<T>(); }, slot);
}

FieldValue value_of(Slot slot) {
  return std::visit([](const auto* member) { return read(*member); }, slot);
}

bool assign(Slot slot, const FieldValue& value) {
  return std::visit([&](auto* member) { return write(*member, value); }, slot);
}

}  // namespace gyroflux
