#pragma once

#include <vector>

#include "command.hpp"
#include "gyroflux/input/input_context.hpp"
#include "gyroflux/input/input_node.hpp"

// The flags that stand for keys of a parameter file.
namespace gyroflux {

std::vector<Option> key_options(KeyUse use);

/// The tree that a parameter file with the same keys would give. It always has `orbits`.
InputNode key_tree(const Arguments& arguments, KeyUse use);

}  // namespace gyroflux
