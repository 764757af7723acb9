#include "gyroflux/input/input_lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/input/input_values.hpp"
#include "gyroflux/math/decimal.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"

namespace gyroflux {
namespace {

using Kind = InputNode::Kind;

constexpr auto none = std::string::npos;

struct Range {
  InputNode from;
  InputNode to;
  int count = 0;
  bool is_logarithmic = false;
};

/// The short decimal that `value` misses only by the rounding of numbers of size `scale`, if there
/// is one. So a range gives the very 0.3 that a list would, and a rerun finds its stored cases.
double snapped(double value, double scale) {
  const double rounding = 2 * std::numeric_limits<double>::epsilon() * scale;
  if (std::abs(value) <= rounding) return 0;
  for (const int decimals : {7, 11}) {
    const double decimal = nearest_double(fmt::format("{:.{}e}", value, decimals)).value_or(value);
    if (std::abs(decimal - value) <= rounding) return decimal;
  }
  return value;
}

Range whole_numbers(const InputNode& node) {
  const std::size_t dots = node.text.find("..");
  Range range{text_node(node.text.substr(0, dots), node.origin, node.path),
              text_node(node.text.substr(dots + 2), node.origin, node.path)};
  const auto end_of = [&](const InputNode& end) {
    const auto value = end.text.starts_with('.') ? std::nullopt : parse_number(end.text);
    if (!value || *value != std::floor(*value) || std::abs(*value) > 1e15) {
      refuse(node,
             "first..last takes two whole numbers, as in 1..5; for other evenly spaced "
             "values write first:last:count");
    }
    return *value;
  };
  const double count = std::abs(end_of(range.to) - end_of(range.from)) + 1;
  if (count > max_cases) refuse(node, fmt::format("may give at most {} values", max_cases));
  range.count = static_cast<int>(count);
  return range;
}

Range spaced_values(const InputNode& node) {
  const InputNode* from = node.find("from");
  const InputNode* to = node.find("to");
  const InputNode* count = node.find("count");
  if (from == nullptr || to == nullptr || count == nullptr) {
    refuse(node, "a range needs all of from, to and count");
  }
  const double first = number_of(*from);
  const double last = number_of(*to);
  Range range{*from, *to, integer_of(*count, 1, max_cases)};
  if (range.count == 1 && first != last) {
    refuse(*count, "must be 2 or more for a range with two ends; it counts values, and is no step");
  }
  constexpr std::array<std::string_view, 2> spacings = {"linear", "log"};
  const InputNode* spacing = node.find("spacing");
  range.is_logarithmic = spacing != nullptr && choice_of(*spacing, spacings) == 1;
  if (range.is_logarithmic && (first == 0 || last == 0 || (first < 0) != (last < 0))) {
    refuse(first == 0 ? *from : *to,
           "a logarithmic range cannot reach or cross 0; give two ends of the same sign");
  }
  return range;
}

std::optional<Range> range_of(const InputNode& item) {
  if (item.kind == Kind::Map) return spaced_values(item);
  if (item.kind != Kind::Text || !has_digit(item)) return std::nullopt;
  if (item.text.find(':') != none) return spaced_values(range_node(item));
  if (item.text.find("..") != none && item.text.find('/') == none) return whole_numbers(item);
  return std::nullopt;
}

void for_each_in_range(const Range& range, const InputNode& item, const ValueVisitor& visit) {
  const long double first = number_of(range.from);
  const long double last = number_of(range.to);
  const int steps = range.count - 1;
  const auto scale = static_cast<double>(std::max(std::abs(first), std::abs(last)));
  visit(range.from);
  InputNode between = text_node("", item.origin, item.path);
  for (int i = 1; i < steps; ++i) {
    const auto value =
        static_cast<double>(range.is_logarithmic ? first * std::pow(last / first, 1.0L * i / steps)
                                                 : (first * (steps - i) + last * i) / steps);
    between.text =
        fmt::format("{}", snapped(value, range.is_logarithmic ? std::abs(value) : scale));
    visit(between);
  }
  if (steps > 0) visit(range.to);
}

}  // namespace

void for_each_item(const InputNode& node, const ValueVisitor& visit) {
  if (node.kind != Kind::List) return visit(node);
  if (node.children.empty()) refuse(node, "needs at least one value");
  std::ranges::for_each(node.children, visit);
}

void for_each_vector(const InputNode& node, const ValueVisitor& visit) {
  if (node.kind == Kind::Text) {
    for (const std::string& text : split_text(node.text, ";"))
      visit(text_node(text, node.origin, node.path));
  } else if (!node.children.empty() && node.children.front().kind == Kind::List) {
    for_each_item(node, visit);
  } else {
    visit(node);
  }
}

std::size_t count_numbers(const InputNode& node, const ValueVisitor& visit_written) {
  std::size_t count = 0;
  for_each_item(node, [&](const InputNode& item) {
    const std::optional<Range> range = range_of(item);
    visit_written(range ? range->from : item);
    if (range) visit_written(range->to);
    count += range ? range->count : 1;
    if (count > max_cases) refuse(node, fmt::format("may give at most {} values", max_cases));
  });
  return count;
}

void for_each_number(const InputNode& node, const ValueVisitor& visit) {
  count_numbers(node, [](const InputNode&) {});
  for_each_item(node, [&](const InputNode& item) {
    const std::optional<Range> range = range_of(item);
    range ? for_each_in_range(*range, item, visit) : visit(item);
  });
}

std::string decimal_comma_doubt(const InputNode& node) {
  const auto& items = node.children;
  for (std::size_t i = 1; node.kind == Kind::List && i < items.size(); ++i) {
    const std::string& left = items[i - 1].text;
    const std::string& right = items[i].text;
    if (!items[i].follows_bare_comma || right.find_first_of("0123456789") != 0 ||
        (left + right).find('.') != none || left.find_first_of("eEdD") != none) {
      continue;
    }
    const auto whole = parse_number(left);
    const auto fraction = parse_number(right);
    if (!whole || !fraction || *fraction == 0) continue;
    // [6,8], [10,20], [-1,1] and [0,1] are lists on their face. [0,5], [6,05], [6,5] and
    // [6,5, 7,5] are odd as lists.
    const bool is_pair = !items[i - 1].follows_bare_comma &&
                         (i + 1 == items.size() || !items[i + 1].follows_bare_comma);
    const bool is_fraction = *whole == 0 && (left != "0" || right != "1");
    const bool is_odd_pair = items.size() > 2 || (*fraction < *whole && !right.ends_with('0'));
    if (is_fraction || right.starts_with('0') || (is_pair && is_odd_pair)) {
      return fmt::format(
          "'{0},{1}' is read as the two values {0} and {1}; if that is a decimal comma, write "
          "{0}.{1}",
          left, right);
    }
  }
  return "";
}

}  // namespace gyroflux
