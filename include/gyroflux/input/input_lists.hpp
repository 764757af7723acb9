#pragma once

#include <functional>

#include "gyroflux/input/input_node.hpp"

namespace gyroflux {

using ValueVisitor = std::function<void(const InputNode&)>;

/// Visits one value, or each of a list. Throws InputError if the list is empty.
void for_each_item(const InputNode& node, const ValueVisitor& visit);

/// The same, and a range {from, to, count} stands for its evenly spaced values.
void for_each_number(const InputNode& node, const ValueVisitor& visit);

/// Throws InputError if a list of real numbers may have been written with decimal commas.
void check_no_decimal_comma(const InputNode& node);

}  // namespace gyroflux
