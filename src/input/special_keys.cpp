#include "gyroflux/input/special_keys.hpp"

#include <fmt/format.h>

#include <bitset>

#include "gyroflux/input/input_lists.hpp"
#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/request/input_limits.hpp"

namespace gyroflux {
namespace {

using Numbers = std::vector<double>;

int mode_of(const InputNode& item) {
  if (is_word(item, "all")) refuse(item, "all cannot stand among other values");
  if (!has_digit(item)) refuse(item, "must be a whole number, a list of them, or all");
  const double m = number_of(item);
  if (m < min_m) {
    refuse(item, fmt::format("must be a whole number from {} to {}: each m stands for both +m and "
                             "-m, so leave out the minus",
                             min_m, max_m));
  }
  return integer_of(item, min_m, max_m);
}

}  // namespace

bool offers_dynamics(std::size_t dynamics, KeyUse use) {
  const auto asked = static_cast<Dynamics>(dynamics);
  if (use == for_waveform || use == for_worldline) return moves_freely(asked);
  return use == for_energetics ? has_energetics(asked) : !is_closed_form(asked) || use == for_isco;
}

bool offers_course(std::size_t course, KeyUse use) {
  return static_cast<Course>(course) != Course::Orbit || use == for_flux;
}

constexpr KeySlot<Request> radius_slot = {
    [](const Request& request) {
      const PathRequest& path = request.path;
      if (path.position == Position::Isco) return KeyValue(std::string("isco"));
      return path.position == Position::Radius && path.is_located() ? KeyValue(path.value)
                                                                    : KeyValue();
    },
    [](Request& request, const KeyValue& r) {
      if (!is_set(r)) return;
      const bool is_isco = std::holds_alternative<std::string>(r);
      request.path.position = is_isco ? Position::Isco : Position::Radius;
      request.path.value = is_isco ? 0 : std::get<double>(r);
    }};

KeyValue read_frequency(const InputNode& node) {
  if (is_word(node, "isco"))
    refuse(node, "must be a number; the ISCO is asked for as a value of r");
  const double x = number_of(node);
  if (x <= 0) refuse(node, "must be above 0");
  return x;
}

constexpr KeySlot<Parameters> modes_slot = {
    [](const Parameters& parameters) {
      const std::vector<int>& m = parameters.m;
      return m.empty() ? KeyValue(std::string("all")) : KeyValue(Numbers(m.begin(), m.end()));
    },
    [](Parameters& parameters, const KeyValue& value) {
      parameters.m.clear();
      if (const auto* m = std::get_if<Numbers>(&value)) parameters.m.assign(m->begin(), m->end());
    }};

KeyValue read_modes(const InputNode& node) {
  if (is_word(node.children.size() == 1 ? node.children.front() : node, "all")) {
    return std::string("all");
  }
  Numbers modes;
  std::bitset<max_m + 1> is_taken;
  for_each_number(node, [&](const InputNode& item) {
    const int m = mode_of(item);
    if (!is_taken[m]) modes.push_back(m);
    is_taken[m] = true;
  });
  return modes;
}

KeyValue read_order(const InputNode& node) {
  const double order = number_of(node);
  if (order != 4 && order != 6 && order != 8 && order != 10) refuse(node, "must be 4, 6, 8 or 10");
  return order;
}

constexpr KeySlot<Parameters> ranks_slot = {
    [](const Parameters& parameters) {
      const auto& [ranks, split] = parameters.parallel;
      if (split.y > 0) return KeyValue(Numbers{1.0 * split.y, 1.0 * split.theta});
      return ranks > 0 ? KeyValue(1.0 * ranks) : KeyValue();
    },
    [](Parameters& parameters, const KeyValue& value) {
      auto& [ranks, split] = parameters.parallel = {};
      if (const auto* both = std::get_if<Numbers>(&value)) {
        split = {static_cast<int>(both->front()), static_cast<int>(both->back())};
        ranks = split.y * split.theta;
      } else if (is_set(value)) {
        ranks = static_cast<int>(std::get<double>(value));
      }
    }};

KeyValue read_ranks(const InputNode& node) {
  if (const std::string text = lower_case(node.text); node.kind == InputNode::Kind::Text &&
                                                      text.find('x') != std::string::npos &&
                                                      !text.starts_with("0x")) {
    return read_ranks(list_node(replaced(text, "x", ","), node.origin, node.path));
  }
  if (node.kind != InputNode::Kind::List) return 1.0 * integer_of(node, 1, 100'000'000);
  if (node.children.size() != 2) refuse(node, "must be one number, or two: in y and in theta");
  return Numbers{1.0 * integer_of(node.children[0], 1, 10'000),
                 1.0 * integer_of(node.children[1], 1, 10'000)};
}

}  // namespace gyroflux
