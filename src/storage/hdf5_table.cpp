#include "gyroflux/storage/hdf5_table.hpp"

#include <fmt/format.h>

#include <type_traits>

namespace gyroflux {
namespace {

ColumnValues empty_column(FieldType type) {
  if (type == FieldType::Number) return std::vector<double>();
  if (type == FieldType::Text) return std::vector<std::string>();
  if (type == FieldType::Amplitude) return std::vector<Complex>();
  return std::vector<std::int64_t>();
}

}  // namespace

ColumnValues& TableBuilder::column(std::string_view name, FieldType type) {
  const auto found = columns_.find(name);
  return (found != columns_.end() ? found : columns_.emplace(name, empty_column(type)).first)
      ->second;
}

void TableBuilder::set(ColumnValues& column, const FieldValue& value) const {
  if (const bool* flag = std::get_if<bool>(&value)) return set(column, std::int64_t{*flag});
  if (std::holds_alternative<std::monostate>(value)) return;
  const auto store = [&]<class T>(std::vector<T>& values) {
    if (values.size() != rows_) values.resize(rows_, absent_value<T>);
    values.push_back(std::get<T>(value));
  };
  std::visit(store, column);
}

void TableBuilder::write(const Hdf5Group& group) {
  for (auto& column : columns_) {
    const auto write_values = [&]<class T>(std::vector<T>& values) {
      values.resize(rows_, absent_value<T>);
      if constexpr (std::is_same_v<T, std::string>) {
        group.write_texts(column.first, values);
      } else {
        group.write(column.first, values);
      }
    };
    std::visit(write_values, column.second);
  }
}

TableReader::TableReader(const Hdf5Group& group, const std::string& any_column) : group_(group) {
  const Shape shape = group.shape(any_column);
  require(shape.size() == 1, any_column);
  rows_ = shape[0];
}

bool TableReader::read(std::string_view name, std::size_t row, Slot slot) {
  auto found = columns_.find(name);
  if (found == columns_.end()) {
    found = columns_.emplace(name, std::nullopt).first;
    const auto load = [&]<class T>(std::vector<T>& values) {
      if constexpr (std::is_same_v<T, std::string>) {
        values = group_.read_texts(found->first);
      } else {
        values = group_.read<T>(found->first);
      }
      require(values.size() == rows_, name);
    };
    if (group_.has(found->first))
      std::visit(load, found->second.emplace(empty_column(type_of(slot))));
  }
  if (!found->second) return false;
  const auto value = [row](const auto& values) { return FieldValue(values.at(row)); };
  require(assign(slot, std::visit(value, *found->second)), name);
  return true;
}

void TableReader::require(bool holds, std::string_view name) const {
  if (!holds) throw Hdf5Error(fmt::format("'{}' in {} is not valid", name, group_.path().string()));
}

}  // namespace gyroflux
