#pragma once

#include <algorithm>
#include <bit>
#include <boost/container/small_vector.hpp>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "gyroflux/results/field.hpp"

// Values of any length as bytes, for messages, the journal and checkpoints. Numbers are stored as
// they lie in memory, and a count takes seven bits a byte. A list of records is its length and then
// one column for each field: the name, the size, and the values of all records. A column
// of numbers is left out if all are missing, as they are by default.
namespace gyroflux {

static_assert(std::endian::native == std::endian::little, "stored bytes are little-endian");

class Packer {
 public:
  std::string bytes;

  template <class T>
  void put(const T& value) {
    if constexpr (Record<T>) {
      put_records(std::span(&value, 1));
    } else {
      static_assert(std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, Complex>);
      bytes.append(reinterpret_cast<const char*>(&value), sizeof(T));
    }
  }

  void put(const std::string& text);

  template <class T>
  void put(const std::vector<T>& values) {
    put_count(values.size());
    if constexpr (Record<T>) {
      put_records(std::span(values));
    } else {
      for (const T& value : values) put(value);
    }
  }

  template <class T>
  void put(const std::optional<T>& value) {
    put(value.has_value());
    if (value) put(*value);
  }

  template <class... Kinds>
  void put(const std::variant<Kinds...>& value) {
    put_count(value.index());
    std::visit([this](const auto& kind) { this->put(kind); }, value);
  }

 private:
  void put_count(std::size_t count);

  template <class T>
  static bool is_missing(const T& member) {
    if constexpr (std::is_same_v<T, double>) return std::isnan(member);
    return false;
  }

  template <class T>
  void put_records(std::span<const T> records) {
    struct Column {
      std::string name;
      bool is_needed = false;
    };
    static const std::vector<Column> blank = [] {
      std::vector<Column> own;
      T sample{};
      for_each_field(sample, [&](std::string_view name, const auto& member) {
        own.push_back({std::string(name), !is_missing(member)});
      });
      return own;
    }();
    std::vector<Packer> columns(records.empty() ? 0 : blank.size());
    std::vector<bool> is_needed(columns.size());
    for (const T& record : records) {
      std::size_t column = 0;
      for_each_field(const_cast<T&>(record), [&](std::string_view, const auto& member) {
        if (blank[column].is_needed || !is_missing(member)) is_needed[column] = true;
        columns[column++].put(member);
      });
    }
    put_count(std::ranges::count(is_needed, true));
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (is_needed[i]) put(blank[i].name);
    }
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (is_needed[i]) put(columns[i].bytes);
    }
  }
};

/// Takes values from the front of `bytes`. Throws std::runtime_error if they are too few.
class Unpacker {
 public:
  std::string_view bytes;

  std::string_view take_bytes(std::size_t count) {
    require(count <= bytes.size());
    const std::string_view taken(bytes.data(), count);
    bytes.remove_prefix(count);
    return taken;
  }

  template <class T>
  void take(T& value) {
    if constexpr (Record<T>) {
      take_records(std::span(&value, 1));
    } else {
      std::memcpy(&value, take_bytes(sizeof(T)).data(), sizeof(T));
    }
  }

  void take(std::string& text) { text = take_bytes(take_count()); }

  template <class T>
  void take(std::vector<T>& values) {
    values.clear();
    values.resize(take_length());
    if constexpr (Record<T>) {
      take_records(std::span(values));
    } else {
      for (T& value : values) take(value);
    }
  }

  template <class T>
  void take(std::optional<T>& value) {
    value.reset();
    if (next<bool>()) take(value.emplace());
  }

  template <class... Kinds>
  void take(std::variant<Kinds...>& value) {
    const std::size_t index = take_count();
    std::size_t kind = 0;
    require(((kind++ == index && (take(value.template emplace<Kinds>()), true)) || ...));
  }

  template <class T>
  T next() {
    T value{};
    take(value);
    return value;
  }

 private:
  template <class T>
  using Few = boost::container::small_vector<T, 16>;

  [[noreturn]] static void fail();
  static void require(bool holds) {
    if (!holds) fail();
  }
  std::size_t take_count();
  /// A count of things that take at least a byte each.
  std::size_t take_length();

  template <class T>
  void take_records(std::span<T> records) {
    Few<std::string_view> names(take_length());
    for (std::string_view& name : names) name = take_bytes(take_count());
    Few<std::string_view> columns(names.size());
    for (std::string_view& column : columns) column = take_bytes(take_count());
    Few<std::size_t> column_of_field;
    for (T& record : records) {
      std::size_t field = 0;
      for_each_field(record, [&](std::string_view name, auto& member) {
        if (field == column_of_field.size())
          column_of_field.push_back(std::ranges::find(names, name) - names.begin());
        const std::size_t column = column_of_field[field++];
        if (column == columns.size()) return;
        Unpacker rest{columns[column]};
        rest.take(member);
        columns[column] = rest.bytes;
      });
    }
  }
};

template <class T>
std::string packed(const T& value) {
  Packer packer;
  packer.put(value);
  return std::move(packer.bytes);
}

template <class T>
T unpacked(std::string_view bytes) {
  return Unpacker{bytes}.next<T>();
}

}  // namespace gyroflux
