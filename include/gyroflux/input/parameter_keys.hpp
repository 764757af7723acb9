#pragma once

#include <span>
#include <string>
#include <string_view>

#include "gyroflux/input/key_slot.hpp"
#include "gyroflux/input/parameters.hpp"

// The one table of keys. It drives the readers of files, flags and tables of orbits, the help, the
// resolved and the stored settings, and the lists of the manual.
namespace gyroflux {

enum KeyTrait : unsigned {
  /// Under `orbits`, all combinations of such keys are taken, the last varying fastest.
  takes_list = 1,
  /// An orbit needs exactly one key with this trait.
  locates_orbit = 2,
  /// The frequency method ignores it.
  time_domain_only = 4,
  needs_directory = 8,
  /// Stored numbers depend on every key under `orbits` and `solver` that lacks this trait.
  leaves_numbers_alone = 16,
  /// Stored texts, names and tags always hold it. Never give this to a new key: those appear only
  /// when they are not at their default, which keeps old folders valid.
  in_format_1 = 32,
  /// Any other key under `orbits` is a column of the rows, wherever it is given.
  has_no_column = 64,
};

constexpr unsigned course_bit(Course course) { return 1U << static_cast<int>(course); }

struct KeyFlag {
  unsigned uses = 0;              ///< KeyUse bits; none if the key has no flag
  std::string_view value_name{};  ///< "LIST"; empty for a switch
  std::string_view shared{};      ///< a flag whose pieces go to several keys, in their order
  std::string_view help{};        ///< replaces the help that is made from the key
};

struct ParameterKey {
  std::string_view path;
  ValueType type{};
  std::string_view fallback{};         ///< the default, as a file would have it; empty for none
  std::string_view fallback_remark{};  ///< where the default depends on another key
  std::string_view meaning;
  KeyFlag flag{};
  unsigned traits = 0;
  unsigned courses = ~0U;         ///< the course_bit of each kind of path that takes it
  KeySlot<Request> orbit{};       ///< for a key under `orbits`
  KeySlot<Parameters> setting{};  ///< for any other

  bool has(KeyTrait trait) const { return (traits & trait) != 0; }
  bool is_for(KeyUse use) const { return (flag.uses & use) != 0; }
  /// "grid.ny" for "solver.grid.ny"
  std::string_view name() const { return path.substr(path.find('.') + 1); }
  std::string_view section() const { return path.substr(0, path.find('.')); }
};

/// The key under `orbits` that names a table of them.
inline constexpr std::string_view orbit_table_key = "orbits_from";

/// Every key that a parameter file may hold.
std::span<const ParameterKey> parameter_keys();

/// Null if `path` is no key, or is a whole section.
const ParameterKey* find_parameter_key(std::string_view path);

/// "--final-time"; empty if the key has no flag.
std::string flag_of(const ParameterKey& key);

/// "1e-6 (frequency: 1e-10)"
std::string default_text(const ParameterKey& key);

/// With every key at its default.
const Request& default_orbit();
const Parameters& default_parameters();

/// Whether stored texts leave the value out: it is absent, or a later key's default.
bool goes_unsaid(const ParameterKey& key, const KeyValue& value);

/// Throws InputError, with the nearest valid key, unless the node's path is a key or a section.
void check_key_is_known(const InputNode& node);

/// Throws InputError for an unknown or repeated key anywhere in the tree.
void check_keys(const InputNode& root);

}  // namespace gyroflux
