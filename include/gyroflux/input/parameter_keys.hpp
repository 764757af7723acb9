#pragma once

#include <span>
#include <string_view>

#include "gyroflux/input/input_node.hpp"

namespace gyroflux {

struct ParameterKey {
  std::string_view path;
  std::string_view allowed;
  std::string_view fallback;  ///< the default; empty if there is none
  std::string_view meaning;
  bool takes_list = false;
  bool time_domain_only = false;
};

/// Every key that a parameter file may hold.
std::span<const ParameterKey> parameter_keys();

/// Null if `path` is no key, or is a whole section.
const ParameterKey* find_parameter_key(std::string_view path);

/// Throws InputError, with the nearest valid key, unless the node's path is a key or a section.
void check_key_is_known(const InputNode& node);

/// Throws InputError for an unknown or repeated key anywhere in the tree.
void check_keys(const InputNode& root);

}  // namespace gyroflux
