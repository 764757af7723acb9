#include "gyroflux/input/stored_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cmath>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "gyroflux/input/parameter_keys.hpp"

namespace gyroflux {
namespace {

using Json = nlohmann::json;

bool is_stored(const ParameterKey& key, const Request&) { return key.orbit.get != nullptr; }
bool is_stored(const ParameterKey& key, const Parameters&) { return key.section() == "solver"; }

const auto& slot_of(const ParameterKey& key, const Request&) { return key.orbit; }
const auto& slot_of(const ParameterKey& key, const Parameters&) { return key.setting; }

Parameters holding(const SolverSettings& settings) {
  Parameters parameters;
  parameters.solver = settings;
  return parameters;
}

bool decides_numbers(const ParameterKey& key) {
  return key.section() == "solver" && !key.has(leaves_numbers_alone);
}

std::string checksum_text(const std::string& text) {
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format("{:08x}", crc.checksum());
}

/// The tags of stored studies rely on this text.
std::string setting_text(const ParameterKey& key, const KeyValue& value) {
  return is_set(value) ? exact_text(key.type, value) : "automatic";
}

template <class Owner>
std::string json_of(const Owner& owner) {
  std::string json = "{";
  for (const ParameterKey& key : parameter_keys()) {
    if (!is_stored(key, owner)) continue;
    const KeyValue value = slot_of(key, owner).get(owner);
    if (goes_unsaid(key, value)) continue;
    std::string text = exact_text(key.type, value);
    if (key.type.kind == ValueKind::Path) {
      text = Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
    } else if (std::holds_alternative<std::string>(as_written(key.type, value))) {
      text = fmt::format("\"{}\"", text);
    } else if (std::holds_alternative<std::vector<double>>(value)) {
      text = fmt::format("[{}]", text);
    }
    json.append(json.size() > 1 ? ",\"" : "\"").append(key.name()).append("\":").append(text);
  }
  return json + '}';
}

/// Ranges are not checked: what was allowed when it was stored must stay readable.
KeyValue value_of(const ValueType& type, const Json& json) {
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_array()) return json.get<std::vector<double>>();
  if (!json.is_string() && type.kind != ValueKind::Choice) {
    const auto number = json.get<double>();
    if (type.kind == ValueKind::Integer &&
        (number != std::floor(number) || std::abs(number) > 2e9)) {
      throw std::invalid_argument(json.dump() + " is no count");
    }
    return number;
  }
  const auto& text = json.get_ref<const std::string&>();
  if (type.kind == ValueKind::Path || (!text.empty() && text == type.word)) return text;
  const auto found = std::ranges::find(type.names, text);
  if (found == type.names.end()) throw std::invalid_argument(json.dump() + " is no known name");
  return static_cast<double>(found - type.names.begin());
}

template <class Owner>
Json read_into(Owner& owner, std::string_view text) try {
  Json json = Json::parse(text);
  std::size_t known = 0;
  for (const ParameterKey& key : parameter_keys()) {
    if (!is_stored(key, owner)) continue;
    const auto found = json.find(std::string(key.name()));
    if (found == json.end()) continue;
    slot_of(key, owner).set(owner, value_of(key.type, *found));
    ++known;
  }
  if (!json.is_object() || known != json.size()) {
    throw std::invalid_argument("it has a key that this version does not know");
  }
  return json;
} catch (const std::bad_alloc&) {
  throw;
} catch (const std::exception& error) {
  throw std::invalid_argument(
      fmt::format("the stored text {} cannot be read: {}", in_quotes(text), error.what()));
}

}  // namespace

std::string stored_text(const Request& request) { return json_of(request); }

std::string stored_text(const SolverSettings& settings) { return json_of(holding(settings)); }

Request stored_request(std::string_view text) {
  Request request = default_orbit();
  read_into(request, text);
  return request;
}

SolverSettings stored_solver(std::string_view text) {
  Parameters parameters = holding(default_parameters().solver);
  SolverSettings& solver = parameters.solver;
  if (!read_into(parameters, text).contains("tolerance") && solver.method == Method::Frequency) {
    solver.tolerance = default_frequency_tolerance;
  }
  return solver;
}

std::string file_name_of(const Request& request) {
  std::string name;
  for (const ParameterKey& key : parameter_keys()) {
    if (!is_stored(key, request)) continue;
    const KeyValue value = key.orbit.get(request);
    if (goes_unsaid(key, value)) continue;
    const std::string text = exact_text(key.type, value);
    const bool is_path = key.type.kind == ValueKind::Path;
    const bool is_word =
        !is_path && std::holds_alternative<std::string>(as_written(key.type, value));
    name.append(name.empty() ? "" : "_").append(is_word ? "" : key.name());
    name += is_path ? checksum_text(text) : text;
  }
  // A file's name may have 255 bytes, and more is added to this one.
  constexpr std::size_t longest = 180;
  return name.size() > longest ? name.substr(0, longest) + '_' + checksum_text(name) : name;
}

std::vector<SettingChange> changed_settings(const SolverSettings& before,
                                            const SolverSettings& now) {
  const Parameters first = holding(before);
  const Parameters second = holding(now);
  std::vector<SettingChange> changes;
  for (const ParameterKey& key : parameter_keys()) {
    if (!decides_numbers(key)) continue;
    const KeyValue was = key.setting.get(first);
    const KeyValue is = key.setting.get(second);
    if (was != is) {
      changes.push_back({std::string(key.path), setting_text(key, was), setting_text(key, is)});
    }
  }
  return changes;
}

bool give_same_numbers(const SolverSettings& first, const SolverSettings& second) {
  return changed_settings(first, second).empty();
}

std::string settings_tag(const SolverSettings& settings) {
  const Parameters parameters = holding(settings);
  std::string values;
  for (const ParameterKey& key : parameter_keys()) {
    if (!decides_numbers(key)) continue;
    const KeyValue value = key.setting.get(parameters);
    if (!key.has(in_format_1)) {
      if (goes_unsaid(key, value)) continue;
      values.append(key.name()).append("=");
    }
    values += setting_text(key, value) + ';';
  }
  const std::string grid =
      settings.grid ? fmt::format("{}x{}-", settings.grid->ny, settings.grid->ntheta) : "";
  return grid + checksum_text(values);
}

}  // namespace gyroflux
