#include "gyroflux/input/orbit_input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "gyroflux/input/input_error.hpp"
#include "gyroflux/input/input_limits.hpp"
#include "gyroflux/input/input_lists.hpp"
#include "gyroflux/input/input_values.hpp"

namespace gyroflux {
namespace {

constexpr double largest_sigma = 100;

struct Position {
  Locator locator;
  double value;
};

struct OrbitBlock {
  std::vector<Dynamics> dynamics;
  std::vector<double> a;
  std::vector<double> sigma;
  std::vector<Position> positions;
};

std::vector<Dynamics> dynamics_of(const InputNode* node, Dynamics last_allowed) {
  if (node == nullptr) return {Dynamics::T};
  std::vector<Dynamics> allowed;
  std::vector<std::string_view> names;
  for (std::size_t index = 0; index < dynamics_names.size(); ++index) {
    const auto dynamics = static_cast<Dynamics>(index);
    if (is_closed_form(dynamics) && dynamics > last_allowed) continue;
    allowed.push_back(dynamics);
    names.push_back(name(dynamics));
  }
  std::vector<Dynamics> all;
  for_each_item(*node,
                [&](const InputNode& item) { all.push_back(allowed[choice_of(item, names)]); });
  return all;
}

std::vector<double> spins_of(const InputNode* node,
                             const std::function<double(const InputNode&)>& read) {
  if (node == nullptr) return {0};
  check_no_decimal_comma(*node);
  std::vector<double> values;
  for_each_number(*node, [&](const InputNode& item) { values.push_back(read(item)); });
  return values;
}

std::vector<Position> positions_of(const InputNode& block) {
  const InputNode* r = block.find("r");
  const InputNode* x = block.find("x");
  if (r != nullptr && x != nullptr) {
    throw InputError(fmt::format("{} and {} are both given, but an orbit takes only one of r and x",
                                 r->place(), x->place()));
  }
  if (r == nullptr && x == nullptr) {
    throw InputError(block.place() + " has neither r nor x, but an orbit needs one of them");
  }
  const InputNode& node = r != nullptr ? *r : *x;
  check_no_decimal_comma(node);
  std::vector<Position> positions;
  for_each_number(node, [&](const InputNode& item) {
    if (is_word(item, "isco")) {
      if (r == nullptr) refuse(item, "must be a number; the ISCO is asked for as a value of r");
      return positions.push_back({Locator::Isco, 0});
    }
    if (r != nullptr && !has_digit(item)) refuse(item, "must be a finite number, or isco");
    positions.push_back({r != nullptr ? Locator::Radius : Locator::Frequency,
                         positive_number_of(item, std::numeric_limits<double>::max())});
  });
  return positions;
}

OrbitBlock block_of(const InputNode& node, Dynamics last_allowed) {
  if (node.kind != InputNode::Kind::Map) refuse(node, "must be a block with r or x");
  OrbitBlock block;
  block.dynamics = dynamics_of(node.find("dynamics"), last_allowed);
  const auto nonrotating = std::ranges::find_if(block.dynamics, needs_schwarzschild);
  block.a = spins_of(node.find("a"), [&](const InputNode& item) {
    const double a = number_of(item);
    if (std::abs(a) >= 1) refuse(item, "must be above -1 and below 1 (|a| < 1)");
    if (a != 0 && nonrotating != block.dynamics.end()) {
      refuse(item, fmt::format("the dynamics {} needs a = 0", name(*nonrotating)));
    }
    return a;
  });
  block.sigma = spins_of(node.find("sigma"), [](const InputNode& item) {
    return number_of(item, -largest_sigma, largest_sigma);
  });
  block.positions = positions_of(node);
  return block;
}

}  // namespace

std::vector<OrbitRequest> read_orbit_blocks(const InputNode& orbits, Dynamics last_allowed) {
  std::vector<OrbitRequest> requests;
  std::set<OrbitRequest> seen;
  double combinations = 0;
  for_each_item(orbits, [&](const InputNode& node) {
    const OrbitBlock block = block_of(node, last_allowed);
    combinations +=
        1.0 * block.dynamics.size() * block.a.size() * block.sigma.size() * block.positions.size();
    if (combinations > max_cases) {
      throw InputError(fmt::format("{} makes {:.0f} orbits, but at most {} cases are allowed",
                                   node.place(), combinations, max_cases));
    }
    for (const Dynamics dynamics : block.dynamics) {
      for (const double a : block.a) {
        for (const double sigma : block.sigma) {
          for (const auto& [locator, value] : block.positions) {
            const OrbitRequest request{dynamics, a, sigma, locator, value};
            if (seen.insert(request).second) requests.push_back(request);
          }
        }
      }
    }
  });
  return requests;
}

}  // namespace gyroflux
