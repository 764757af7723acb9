#include "gyroflux/input/parameter_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace gyroflux {
namespace {

KeyValue read_default(const ParameterKey& key) {
  if (key.fallback.empty()) return {};
  const bool is_list = key.fallback.starts_with('[');
  const std::string origin = "the default";
  return read_value(key.type,
                    is_list ? list_node(key.fallback.substr(1, key.fallback.size() - 2), origin)
                            : text_node(key.fallback, origin),
                    {});
}

const KeyValue& default_value(const ParameterKey& key) {
  static const std::vector<KeyValue> values = [] {
    std::vector<KeyValue> all;
    for (const ParameterKey& each : parameter_keys()) all.push_back(read_default(each));
    return all;
  }();
  return values.at(&key - parameter_keys().data());
}

template <class Owner>
Owner with_defaults(KeySlot<Owner> ParameterKey::*which) {
  Owner owner;
  for (const ParameterKey& key : parameter_keys()) {
    const auto& [get, set] = key.*which;
    // The default of grid.order must not bring a grid into being.
    if (get != nullptr && is_set(default_value(key)) && is_set(get(owner))) {
      set(owner, default_value(key));
    }
  }
  return owner;
}

}  // namespace

const ParameterKey* find_parameter_key(std::string_view path) {
  const auto keys = parameter_keys();
  const auto found = std::ranges::find(keys, path, &ParameterKey::path);
  return found == keys.end() ? nullptr : &*found;
}

std::string flag_of(const ParameterKey& key) {
  if (key.flag.uses == 0) return "";
  if (!key.flag.shared.empty()) return std::string(key.flag.shared);
  std::string flag = std::string("--").append(key.name());
  std::ranges::replace(flag, '_', '-');
  return flag;
}

std::string default_text(const ParameterKey& key) {
  if (key.fallback_remark.empty()) return std::string(key.fallback);
  return fmt::format("{} ({})", key.fallback, key.fallback_remark);
}

const Request& default_orbit() {
  static const Request orbit = with_defaults(&ParameterKey::orbit);
  return orbit;
}

const Parameters& default_parameters() {
  static const Parameters parameters = with_defaults(&ParameterKey::setting);
  return parameters;
}

bool goes_unsaid(const ParameterKey& key, const KeyValue& value) {
  return !is_set(value) || (!key.has(in_format_1) && value == default_value(key));
}

}  // namespace gyroflux
