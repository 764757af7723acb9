#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <type_traits>

#include "gyroflux/input/key_value.hpp"

namespace gyroflux {

/// Where the value of a key goes in an `Owner`. `set` takes whatever `get` can give, and throws
/// std::bad_variant_access for a value of another kind.
template <class Owner>
struct KeySlot {
  KeyValue (*get)(const Owner&) = nullptr;
  void (*set)(Owner&, const KeyValue&) = nullptr;
};

namespace key_slot {

template <class T>
inline constexpr bool is_optional = false;
template <class T>
inline constexpr bool is_optional<std::optional<T>> = true;

template <class T>
inline constexpr bool is_text =
    std::is_same_v<T, std::string> || std::is_same_v<T, std::filesystem::path>;

template <class T, class Member, class... Rest>
KeyValue get(const T& object, Member member, Rest... rest);

template <class T>
KeyValue get(const T& value) {
  if constexpr (is_optional<T>) {
    return value ? get(*value) : KeyValue();
  } else if constexpr (is_text<T>) {
    return value.empty() ? KeyValue() : KeyValue(std::string(value));
  } else if constexpr (std::is_enum_v<T> || std::is_same_v<T, int>) {
    return 1.0 * static_cast<int>(value);
  } else {
    return value;
  }
}

template <class T, class Member, class... Rest>
KeyValue get(const T& object, Member member, Rest... rest) {
  if constexpr (is_optional<T>) {
    return object ? key_slot::get(*object, member, rest...) : KeyValue();
  } else {
    return key_slot::get(object.*member, rest...);
  }
}

template <class T, class Member, class... Rest>
void set_member(const KeyValue& value, T& object, Member member, Rest... rest);

template <class T, class... Members>
void set(const KeyValue& value, T& object, Members... members) {
  if constexpr (is_optional<T>) {
    if (!is_set(value)) return object.reset();
    set(value, object ? *object : object.emplace(), members...);
  } else if constexpr (sizeof...(members) > 0) {
    set_member(value, object, members...);
  } else if constexpr (is_text<T>) {
    object = is_set(value) ? std::get<std::string>(value) : "";
  } else if constexpr (std::is_enum_v<T> || std::is_same_v<T, int>) {
    object = static_cast<T>(static_cast<int>(std::get<double>(value)));
  } else {
    object = std::get<T>(value);
  }
}

template <class T, class Member, class... Rest>
void set_member(const KeyValue& value, T& object, Member member, Rest... rest) {
  set(value, object.*member, rest...);
}

template <class Owner, class T>
Owner owner_of(T Owner::*);

}  // namespace key_slot

/// The slot at the end of a chain of members, such as slot<&Request::body, &Body::a>. An
/// empty std::optional on the way means that the key has no value.
template <auto First, auto... Rest>
inline constexpr KeySlot<decltype(key_slot::owner_of(First))> slot = {
    [](const auto& owner) { return key_slot::get(owner, First, Rest...); },
    [](auto& owner, const KeyValue& value) { key_slot::set(value, owner, First, Rest...); }};

}  // namespace gyroflux
