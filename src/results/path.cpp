#include "gyroflux/results/path.hpp"

#include <stdexcept>

namespace gyroflux {

Path requested_path(const MotionRequest& request) {
  switch (request.path.kind) {
    case PathKind::Circle:
      return requested_circle(request);
  }
  throw std::logic_error("an unknown kind of path");
}

std::string find_path(Path& path, const MotionRequest& request, const Isco& isco) {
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

ModeDecay mode_decay(const Path& path) {
  return std::visit([](const auto& kind) { return mode_decay(kind); }, path);
}

std::string frequency_refusal(const Case& task) {
  return std::visit(
      [&](const auto& kind) { return frequency_refusal(kind, task.m, task.solver.tolerance); },
      task.path);
}

double frequency_seconds(const Case& task) {
  return std::visit([&](const auto& kind) { return frequency_seconds(kind, task.m, task.solver); },
                    task.path);
}

CaseResult frequency_result(const Case& task) {
  return std::visit([&](const auto& kind) { return frequency_result(kind, task.m, task.solver); },
                    task.path);
}

}  // namespace gyroflux
