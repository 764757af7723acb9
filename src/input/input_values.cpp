#include "gyroflux/input/input_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/math/decimal.hpp"

namespace gyroflux {
namespace {

constexpr auto none = std::string::npos;

/// Typeset text has a minus sign, a dash or a no-break hyphen where a keyboard gives '-'.
std::string with_plain_minus(std::string text) {
  for (const auto* minus : {"\u2212", "\u2013", "\u2010", "\u2011"}) {
    text = replaced(text, minus, "-");
  }
  return text;
}

std::optional<double> parse_decimal(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const auto value = nearest_double(text);
  if (!value || !std::isfinite(*value)) return std::nullopt;
  return *value == 0 ? 0 : *value;  // -0 must name the same case as 0
}

std::string number_hint(const std::string& text) {
  if (text.find(',') != none) {
    return " with a decimal point, not a decimal comma, and without grouped thousands; a list in a "
           "file is written [6, 8, 10]";
  }
  if (text.find_first_of(" \t;") != none) return "; commas separate the values of a list";
  if (text.find(':') != none || text.find("..") != none) return ", and not a range";
  const auto ends = split_text(with_plain_minus(text), "-");
  if (ends.size() == 2 && parse_decimal(ends[0]) && parse_decimal(ends[1])) {
    if (text.find('.') != none)
      return fmt::format("; a range is written {}:{}:COUNT", ends[0], ends[1]);
    return fmt::format("; the whole numbers from {0} to {1} are written {0}..{1}", ends[0],
                       ends[1]);
  }
  return " such as 6, -0.9 or 1e-6";
}

/// The fields of "12:30:00" as numbers; empty unless all are digits. Seconds may have a fraction.
std::vector<double> clock_fields(const std::string& text, bool ends_in_seconds) {
  const auto pieces = split_text(text, ":");
  std::vector<double> fields;
  for (const std::string& piece : pieces) {
    const bool is_seconds = ends_in_seconds && &piece == &pieces.back();
    const auto value = parse_decimal(piece);
    if (!value || piece.find_first_not_of(is_seconds ? "0123456789." : "0123456789") != none) {
      return {};
    }
    fields.push_back(*value);
  }
  return fields;
}

}  // namespace

std::optional<double> parse_number(const std::string& text) {
  if (const auto value = parse_decimal(text)) return value;
  std::string plain = lower_case(with_plain_minus(text));
  std::ranges::replace(plain, 'd', 'e');
  return parse_decimal(plain);
}

std::string short_text(double value) {
  return replaced(replaced(replaced(fmt::format("{:g}", value), "e+", "e"), "e0", "e"), "e-0",
                  "e-");
}

double number_of(const InputNode& node) {
  if (node.kind != InputNode::Kind::Text) refuse(node, "must be one number");
  const auto value = parse_number(node.text);
  if (!value) refuse(node, "must be a finite number" + number_hint(node.text));
  return *value;
}

double number_of(const InputNode& node, double lowest, double highest) {
  const double value = number_of(node);
  if (value < lowest || value > highest) {
    refuse(node, fmt::format("must be from {:g} to {:g}", lowest, highest));
  }
  return value;
}

int integer_of(const InputNode& node, int lowest, int highest) {
  const double value = number_of(node);
  if (value < lowest || value > highest || value != std::floor(value)) {
    refuse(node, fmt::format("must be a whole number from {} to {}", lowest, highest));
  }
  return static_cast<int>(value);
}

bool boolean_of(const InputNode& node) {
  for (const auto* word : {"true", "yes", "on", "1", ".true."}) {
    if (is_word(node, word)) return true;
  }
  for (const auto* word : {"false", "no", "off", "0", ".false."}) {
    if (is_word(node, word)) return false;
  }
  refuse(node, "must be true or false");
}

bool is_word(const InputNode& node, std::string_view word) {
  return node.kind == InputNode::Kind::Text && lower_case(node.text) == word;
}

bool has_digit(const InputNode& node) { return node.text.find_first_of("0123456789") != none; }

std::size_t choice_of(const InputNode& node, std::span<const std::string_view> names) {
  std::string allowed;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (is_word(node, lower_case(names[i]))) return i;
    allowed.append(i == 0 ? "" : i + 1 < names.size() ? ", " : " or ").append(names[i]);
  }
  refuse(node, "must be " + allowed);
}

std::optional<double> duration_of(const InputNode& node) {
  if (is_word(node, "unlimited") || is_word(node, "infinite") || is_word(node, "-1")) return {};
  const auto parts = split_text(with_plain_minus(node.text), "-");
  const bool has_days = parts.size() == 2;
  const auto colons = static_cast<std::size_t>(std::ranges::count(parts.back(), ':'));
  // The first field is hours after days and in H:M:S, and minutes otherwise.
  const std::size_t first_unit = has_days || colons == 2 ? 0 : 1;
  constexpr std::array<double, 3> units = {3600, 60, 1};
  const auto fields = clock_fields(parts.back(), first_unit + colons == 2);
  const auto days = has_days ? clock_fields(parts.front(), false) : std::vector<double>{0};
  if (node.kind != InputNode::Kind::Text || parts.size() > 2 || days.size() != 1 ||
      fields.empty() || fields.size() > 3) {
    refuse(node,
           "must be a duration as sbatch takes it: MINUTES, M:S, H:M:S, DAYS-H, DAYS-H:M or "
           "DAYS-H:M:S");
  }
  double seconds = 86400 * days.front();
  for (std::size_t i = 0; i < fields.size(); ++i) seconds += fields[i] * units.at(first_unit + i);
  if (seconds > 1e9) refuse(node, "must be shorter than 30 years");
  return seconds > 0 ? std::optional(seconds) : std::nullopt;
}

}  // namespace gyroflux
