#include "gyroflux/input/stored_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <nlohmann/json.hpp>
#include <stdexcept>

namespace gyroflux {
namespace {

/// Keys and exact values. The names of stored checkpoints rely on this text.
std::vector<std::pair<std::string, std::string>> describe(const SolverSettings& settings) {
  const auto if_set = [](bool is_set, auto value) {
    return is_set ? fmt::format("{}", value) : "automatic";
  };
  const bool has_grid = settings.grid.has_value();
  const GridSpec grid = settings.grid.value_or(GridSpec{});
  return {{"solver.method", settings.method == Method::Time ? "time" : "frequency"},
          {"solver.tolerance", fmt::format("{}", settings.tolerance)},
          {"solver.grid.ny", if_set(has_grid, grid.ny)},
          {"solver.grid.ntheta", if_set(has_grid, grid.ntheta)},
          {"solver.grid.order", if_set(has_grid, grid.order)},
          {"solver.grid.scri", if_set(has_grid, grid.scri)},
          {"solver.final_time",
           if_set(settings.final_time.has_value(), settings.final_time.value_or(0))},
          {"solver.spin_derivative", settings.spin_derivative ? "true" : "false"}};
}

template <class Read>
auto read_stored(std::string_view text, const Read& read) {
  try {
    return read(nlohmann::json::parse(text));
  } catch (const nlohmann::json::exception& error) {
    throw std::invalid_argument(error.what());
  }
}

template <class Names>
int index_among(const Names& names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw std::invalid_argument("unknown name " + name);
  return static_cast<int>(found - names.begin());
}

}  // namespace

std::string stored_text(const MotionRequest& request) {
  const auto& [body, path] = request;
  return fmt::format(R"({{"dynamics":"{}","a":{},"sigma":{},"{}":{}}})", name(body.dynamics),
                     body.a + 0.0, body.sigma + 0.0, path.locator == Locator::Frequency ? 'x' : 'r',
                     path.locator == Locator::Isco ? R"("isco")" : fmt::format("{}", path.value));
}

std::string stored_text(const SolverSettings& settings) {
  std::string text =
      fmt::format(R"({{"method":"{}","tolerance":{})",
                  method_names.at(static_cast<int>(settings.method)), settings.tolerance);
  if (const auto& grid = settings.grid) {
    text += fmt::format(R"(,"grid.ny":{},"grid.ntheta":{},"grid.order":{},"grid.scri":{})",
                        grid->ny, grid->ntheta, grid->order, grid->scri);
  }
  if (settings.final_time) text += fmt::format(R"(,"final_time":{})", *settings.final_time);
  return text + fmt::format(R"(,"max_point_steps":{},"spin_derivative":{}}})",
                            settings.max_point_steps, settings.spin_derivative);
}

MotionRequest stored_motion(std::string_view text) {
  return read_stored(text, [](const nlohmann::json& json) {
    MotionRequest request;
    request.body = {static_cast<Dynamics>(index_among(dynamics_names, json.value("dynamics", "T"))),
                    json.value("a", 0.0), json.value("sigma", 0.0)};
    if (json.contains("x")) {
      request.path = {PathKind::Circle, Locator::Frequency, json["x"].get<double>()};
    } else if (json.at("r") == "isco") {
      request.path.locator = Locator::Isco;
    } else {
      request.path.value = json["r"].get<double>();
    }
    return request;
  });
}

SolverSettings stored_solver(std::string_view text) {
  return read_stored(text, [](const nlohmann::json& json) {
    SolverSettings settings;
    settings.method = static_cast<Method>(index_among(method_names, json.value("method", "time")));
    settings.tolerance = json.value("tolerance", settings.tolerance);
    if (json.contains("grid.ny")) {
      settings.grid = {json.value("grid.ny", 0), json.value("grid.ntheta", 0),
                       json.value("grid.order", 8), json.value("grid.scri", 10.0)};
    }
    if (json.contains("final_time")) settings.final_time = json["final_time"].get<double>();
    settings.max_point_steps = json.value("max_point_steps", settings.max_point_steps);
    settings.spin_derivative = json.value("spin_derivative", false);
    return settings;
  });
}

std::string file_name_of(const MotionRequest& request) {
  const auto& [body, path] = request;
  const std::string where =
      path.locator == Locator::Isco
          ? "isco"
          : fmt::format("{}{}", path.locator == Locator::Radius ? 'r' : 'x', path.value);
  return fmt::format("{}_a{}_sigma{}_{}", name(body.dynamics), body.a + 0.0, body.sigma + 0.0,
                     where);
}

std::vector<SettingChange> changed_settings(const SolverSettings& before,
                                            const SolverSettings& now) {
  const auto first = describe(before);
  const auto second = describe(now);
  std::vector<SettingChange> changes;
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (first[i] != second[i])
      changes.push_back({first[i].first, first[i].second, second[i].second});
  }
  return changes;
}

bool give_same_numbers(const SolverSettings& first, const SolverSettings& second) {
  return describe(first) == describe(second);
}

std::string settings_tag(const SolverSettings& settings) {
  std::string values;
  for (const auto& [key, value] : describe(settings)) values += value + ';';
  const std::string grid =
      settings.grid ? fmt::format("{}x{}-", settings.grid->ny, settings.grid->ntheta) : "";
  boost::crc_32_type crc;
  crc.process_bytes(values.data(), values.size());
  return fmt::format("{}{:08x}", grid, crc.checksum());
}

}  // namespace gyroflux
