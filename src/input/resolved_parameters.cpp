#include <nlohmann/json.hpp>

#include "gyroflux/input/parameter_keys.hpp"

namespace gyroflux {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const ValueType& type, const KeyValue& value) {
  const KeyValue written = as_written(type, value);
  const auto number = [&](double each) {
    return type.kind == ValueKind::Integer ? Json(static_cast<int>(each)) : Json(each);
  };
  if (const auto* one = std::get_if<double>(&written)) return number(*one);
  if (const auto* truth = std::get_if<bool>(&written)) return *truth;
  if (const auto* text = std::get_if<std::string>(&written)) return *text;
  if (!is_set(written)) return {};
  Json list = Json::array();
  for (const double each : std::get<std::vector<double>>(written)) list.push_back(number(each));
  return list;
}

std::string compact(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Packs orbits into as few blocks as their order allows, since every output file stores them. A
/// block grows along the last key while it can, then along the one before, and so on.
class BlockWriter {
 public:
  BlockWriter() {
    for (const ParameterKey& key : parameter_keys()) {
      if (key.orbit.get != nullptr) keys_.push_back(&key);
    }
    growing_.resize(keys_.size());
  }

  void add(const Request& orbit) {
    Block block;
    block.reserve(keys_.size());
    for (const ParameterKey* key : keys_) block.push_back({key->orbit.get(orbit)});
    pass_on(std::move(block), keys_.size());
  }

  std::string finish() {
    for (std::size_t axis = keys_.size(); axis-- > 0;) {
      if (!growing_[axis].empty()) pass_on(std::move(growing_[axis]), axis);
    }
    return '[' + text_ + ']';
  }

 private:
  using Block = std::vector<std::vector<KeyValue>>;  ///< a list for each key

  bool joins(const Block& block, std::size_t axis) const {
    const Block& open = growing_[axis];
    if (open.empty() || !keys_[axis]->has(takes_list) || !is_set(open[axis].front()) ||
        !is_set(block[axis].front())) {
      return false;
    }
    for (std::size_t other = 0; other < block.size(); ++other) {
      if (other != axis && open[other] != block[other]) return false;
    }
    return true;
  }

  /// Hands the block to the axes before `axis`, and writes out what none of them keeps.
  void pass_on(Block block, std::size_t axis) {
    while (axis-- > 0) {
      if (joins(block, axis)) return growing_[axis][axis].push_back(block[axis].front());
      std::swap(block, growing_[axis]);
      if (block.empty()) return;
    }
    Json json;
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      const ParameterKey& key = *keys_[i];
      if (block[i].size() == 1 && goes_unsaid(key, block[i].front())) continue;
      Json& list = json[std::string(key.name())];
      for (const KeyValue& value : block[i]) list.push_back(json_of(key.type, value));
      if (!key.has(takes_list)) list = Json(list.front());
    }
    text_.append(text_.empty() ? "" : ",").append(compact(json));
  }

  std::vector<const ParameterKey*> keys_;
  std::vector<Block> growing_;  ///< for each axis; empty if there is none
  std::string text_;
};

bool has_effect(const ParameterKey& key, const Parameters& parameters) {
  return !(key.has(time_domain_only) && parameters.solver.method != Method::Time) &&
         !(key.has(needs_directory) && parameters.output.directory.empty());
}

}  // namespace

std::string resolved_parameters(const Parameters& parameters) {
  BlockWriter orbits;
  for (const Request& orbit : parameters.orbits) orbits.add(orbit);
  Json settings;
  for (const ParameterKey& key : parameter_keys()) {
    if (key.setting.get == nullptr || !has_effect(key, parameters)) continue;
    Json value = json_of(key.type, key.setting.get(parameters));
    if (value.is_null()) continue;
    Json* place = &settings;
    for (const std::string& name : split_text(key.path, ".")) place = &(*place)[name];
    *place = std::move(value);
  }
  return "{\"orbits\":" + orbits.finish() + ',' + compact(settings).substr(1);
}

}  // namespace gyroflux
