#include "gyroflux/kinds/path.hpp"

#include <stdexcept>

namespace gyroflux {

Path requested_path(const Request& request) {
  if (request.path.is_passage()) return requested_passage(request);
  switch (request.path.kind) {
    case PathKind::Circle:
      return requested_circle(request);
    case PathKind::Bound:
      return requested_bound(request);
  }
  throw std::logic_error("an unknown kind of path");
}

std::string find_path(Path& path, const Request& request, const Isco& isco) {
  return std::visit([&](auto& kind) { return find_path(kind, request, isco); }, path);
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

int lowest_m(const Path& path) {
  return std::visit([](const auto& kind) { return lowest_m(kind); }, path);
}

ResultSum sum_results(const Path& path, std::span<const CaseResult> terms, const SumGoal& goal) {
  return std::visit([&](const auto& kind) { return sum_results(kind, terms, goal); }, path);
}

ModeDecay expected_decay(const Path& path, double tolerance) {
  return std::visit([&](const auto& kind) { return expected_decay(kind, tolerance); }, path);
}

std::string frequency_refusal(const Case& task) {
  return std::visit([&](const auto& kind) { return frequency_refusal(kind, task.m, task.solver); },
                    task.path);
}

double frequency_seconds(const Case& task) {
  return std::visit([&](const auto& kind) { return frequency_seconds(kind, task.m, task.solver); },
                    task.path);
}

std::optional<CaseResult> frequency_result(const Case& task,
                                           const std::function<bool()>& should_stop) {
  return std::visit(
      [&](const auto& kind) {
        return frequency_result(kind, task.m, task.solver, task.is_term, should_stop);
      },
      task.path);
}

}  // namespace gyroflux
