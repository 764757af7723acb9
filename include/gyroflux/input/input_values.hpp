#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "gyroflux/input/input_node.hpp"

// Single values. Each reader takes all of the node's text, or throws InputError.
namespace gyroflux {

/// A finite decimal number. It may have a plus, leading zeros, Fortran's d or a Unicode minus.
double number_of(const InputNode& node);
/// The same without a refusal.
std::optional<double> parse_number(const std::string& text);

/// A bound for a message: "0.1", "1e9".
std::string short_text(double value);

/// The bounds are inclusive.
double number_of(const InputNode& node, double lowest, double highest);
int integer_of(const InputNode& node, int lowest, int highest);

bool boolean_of(const InputNode& node);

/// Whether the node is this lower-case word, in any letter case.
bool is_word(const InputNode& node, std::string_view word);

/// Text without one was not meant as a number, and its refusal should name the words allowed.
bool has_digit(const InputNode& node);

/// The index of the node's text among `names`, in any letter case.
std::size_t choice_of(const InputNode& node, std::span<const std::string_view> names);

/// Seconds, from any form that `sbatch --time` takes; nothing for its ways to say "no limit".
std::optional<double> duration_of(const InputNode& node);

}  // namespace gyroflux
