#include "gyroflux/input/input_lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/input/input_error.hpp"
#include "gyroflux/input/input_limits.hpp"
#include "gyroflux/input/input_values.hpp"

namespace gyroflux {
namespace {

/// The short decimal that `value` misses only by the rounding of numbers of size `scale`, if there
/// is one. So a range gives the very 0.3 that a list would, and a rerun finds its stored cases.
double snapped(double value, double scale) {
  const double rounding = 2 * std::numeric_limits<double>::epsilon() * scale;
  if (std::abs(value) <= rounding) return 0;
  const double decimal = std::strtod(fmt::format("{:.11e}", value).c_str(), nullptr);
  const double coarse = std::strtod(fmt::format("{:.7e}", value).c_str(), nullptr);
  if (std::abs(coarse - value) <= rounding) return coarse;
  return std::abs(decimal - value) <= rounding ? decimal : value;
}

void for_each_in_range(const InputNode& range, const ValueVisitor& visit) {
  const InputNode* from = range.find("from");
  const InputNode* to = range.find("to");
  const InputNode* count = range.find("count");
  if (from == nullptr || to == nullptr || count == nullptr) {
    refuse(range, "a range needs all of from, to and count");
  }
  const long double first = number_of(*from);
  const long double last = number_of(*to);
  const int steps = integer_of(*count, 1, max_cases) - 1;
  if (steps == 0 && first != last) refuse(*count, "must be 2 or more for a range with two ends");
  const auto scale = static_cast<double>(std::max(std::abs(first), std::abs(last)));
  visit(*from);
  for (int i = 1; i < steps; ++i) {
    const auto value = static_cast<double>((first * (steps - i) + last * i) / steps);
    visit(text_node(fmt::format("{}", snapped(value, scale)), range.origin, range.path));
  }
  if (steps > 0) visit(*to);
}

}  // namespace

void for_each_item(const InputNode& node, const ValueVisitor& visit) {
  if (node.kind != InputNode::Kind::List) return visit(node);
  if (node.children.empty()) refuse(node, "needs at least one value");
  std::ranges::for_each(node.children, visit);
}

void for_each_number(const InputNode& node, const ValueVisitor& visit) {
  int visited = 0;
  const ValueVisitor counted = [&](const InputNode& value) {
    if (++visited > max_cases) refuse(node, fmt::format("may give at most {} values", max_cases));
    visit(value);
  };
  for_each_item(node, [&](const InputNode& item) {
    item.kind == InputNode::Kind::Map ? for_each_in_range(item, counted) : counted(item);
  });
}

void check_no_decimal_comma(const InputNode& node) {
  if (node.kind != InputNode::Kind::List) return;
  const auto& items = node.children;
  for (std::size_t i = 1; i < items.size(); ++i) {
    const std::string& left = items[i - 1].text;
    const std::string& right = items[i].text;
    if (!items[i].follows_bare_comma || left.find_first_of(".eEdD") != std::string::npos ||
        right.find_first_of("0123456789") != 0 || right.find('.') != std::string::npos) {
      continue;
    }
    // Three or more in a row, as in [6,8,10] and [-1,0,1], are a list unless they hold a "0,5".
    const bool is_pair = !items[i - 1].follows_bare_comma &&
                         (i + 1 == items.size() || !items[i + 1].follows_bare_comma);
    const bool is_fraction = number_of(items[i - 1]) == 0 && (left != "0" || right != "1");
    if (is_pair || is_fraction) {
      throw InputError(fmt::format(
          "{0} has '{1},{2}', which may be a decimal comma; write {1}.{2} for one number, or "
          "'{1}, {2}' with a space for two",
          items[i].place(), left, right));
    }
  }
}

}  // namespace gyroflux
