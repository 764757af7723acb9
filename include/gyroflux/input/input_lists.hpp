#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "gyroflux/input/input_node.hpp"

namespace gyroflux {

using ValueVisitor = std::function<void(const InputNode&)>;

/// Visits one value, or each of a list. Throws InputError if the list is empty.
void for_each_item(const InputNode& node, const ValueVisitor& visit);

/// The same, and a range stands for its values: {from, to, count} with an optional spacing,
/// "first:last:count", "first:last:count:log" or "first..last".
void for_each_number(const InputNode& node, const ValueVisitor& visit);

/// Visits one vector, or each of several. In text, semicolons stand between them.
void for_each_vector(const InputNode& node, const ValueVisitor& visit);

/// How many values for_each_number would visit, without making them. It visits only the single
/// values and the ends of ranges. Throws InputError for a bad range, or too many values.
std::size_t count_numbers(const InputNode& node, const ValueVisitor& visit_written);

/// A sentence about a list of real numbers that looks as if written with decimal commas, or
/// nothing.
std::string decimal_comma_doubt(const InputNode& node);

}  // namespace gyroflux
