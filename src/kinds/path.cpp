#include "gyroflux/kinds/path.hpp"

#include "gyroflux/request/input_error.hpp"

#include <array>
#include <utility>

namespace gyroflux {
namespace {

constexpr std::size_t kind_count = std::variant_size_v<Path>;

/// One of each kind.
const std::array<Path, kind_count>& blank_paths() {
  static const auto paths = []<std::size_t... Index>(std::index_sequence<Index...>) {
    return std::array{Path(std::in_place_index<Index>)...};
  }
  (std::make_index_sequence<kind_count>());
  return paths;
}

const Path& blank_path_for(const Request& request) {
  std::size_t index = kind_count - 1;
  while (index > 0 && !kind_of(blank_paths()[index]).takes(request)) --index;
  return blank_paths()[index];
}

}  // namespace

const PathKind& kind_of(const Request& request) { return kind_of(blank_path_for(request)); }

std::vector<const PathKind*> kinds_of(const std::vector<Request>& requests) {
  std::vector<const PathKind*> kinds(kind_count);
  for (const Request& request : requests)
    kinds[blank_path_for(request).index()] = &kind_of(request);
  std::erase(kinds, nullptr);
  return kinds;
}

bool any_kind(const std::vector<Request>& requests, bool KindTraits::*trait, bool value) {
  return std::ranges::any_of(
      requests, [&](const Request& request) { return kind_of(request).traits().*trait == value; });
}

void check_derivative(const Parameters& parameters) {
  const SolverSettings& solver = parameters.solver;
  const bool is_usual = solver.held_fixed == HeldFixed::TurningPoints;
  const std::string place =
      parameters.place(is_usual ? "solver.spin_derivative" : "solver.held_fixed");
  if (!solver.spin_derivative) {
    if (is_usual) return;
    throw InputError(
        place +
        " is for derivatives in sigma; ask for them with spin_derivative, or --spin-derivative");
  }
  for (const Request& request : parameters.orbits) {
    const std::string refusal = kind_of(requested_path(request)).slope_refusal(solver.held_fixed);
    if (!refusal.empty()) throw InputError(std::string(place).append(": ").append(refusal));
  }
}

Path requested_path(const Request& request) {
  Path path = blank_path_for(request);
  std::visit([&](PathKind& kind) { kind.assign(request); }, path);
  return path;
}

Verdict find_path(Path& path, const Request& request, const IscoSearch& isco) {
  return std::visit([&](PathKind& kind) { return kind.find(request, isco); }, path);
}

FieldValue path_value(const Path& path, std::string_view name) {
  FieldValue value;
  const auto look = [&](std::string_view field, auto& member) {
    if (field == name) value = value_of(&member);
  };
  std::visit([&](auto& kind) { for_each_field(kind, look); }, const_cast<Path&>(path));
  return value;
}

double path_number(const Path& path, std::string_view name) {
  const FieldValue value = path_value(path, name);
  return std::holds_alternative<double>(value) ? std::get<double>(value) : missing;
}

}  // namespace gyroflux
