#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "gyroflux/input/parameter_keys.hpp"
#include "gyroflux/input/text_table.hpp"

namespace gyroflux {

struct OrbitCell {
  const ParameterKey* key;
  InputNode node;
};

/// The table of `orbits_from`: its columns are the keys under `orbits` that the command takes.
class OrbitTable {
 public:
  /// Reads the file, and notes the columns that it ignores. Throws InputError.
  OrbitTable(const std::string& path, InputContext& context, bool has_path_key);

  const std::string& name() const { return table_.name(); }
  std::size_t size() const { return table_.size(); }

  /// Whether it has a column for the key, or for one that excludes it.
  bool settles(const ParameterKey& key) const;

  /// Throws InputError if an ignored column seems to be meant for a key that is not given.
  void check_ignored_columns(const std::function<bool(const ParameterKey&)>& is_given) const;

  /// Visits each row's place and its filled cells.
  void for_each_row(
      const std::function<void(const InputNode&, const std::vector<OrbitCell>&)>& visit) const;

 private:
  bool has_decimal_commas() const;

  struct Column {
    std::size_t index;
    const ParameterKey* key;
  };

  KeyUse use_;
  TextTable table_;
  std::vector<Column> columns_;  ///< in the order of the keys
  std::vector<std::string> ignored_;
  bool is_our_output_ = false;  ///< whose rows give both r and x
};

}  // namespace gyroflux
