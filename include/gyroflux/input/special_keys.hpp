#pragma once

#include "gyroflux/input/key_slot.hpp"
#include "gyroflux/input/parameters.hpp"

// Readers and slots for the keys that are not one plain value in one member.
namespace gyroflux {

/// The closed forms give no orbit, so only `isco` and `energetics` take them.
bool offers_dynamics(std::size_t dynamics, KeyUse use);

/// The commands for passages take no orbit.
bool offers_course(std::size_t course, KeyUse use);

extern const KeySlot<Request> radius_slot;
KeyValue read_frequency(const InputNode& node);

extern const KeySlot<Parameters> modes_slot;
KeyValue read_modes(const InputNode& node);

KeyValue read_order(const InputNode& node);

extern const KeySlot<Parameters> ranks_slot;
KeyValue read_ranks(const InputNode& node);

template <Position Which>
inline constexpr KeySlot<Request> position_slot = {
    [](const Request& request) {
      return request.path.position == Which ? KeyValue(request.path.value) : KeyValue();
    },
    [](Request& request, const KeyValue& value) {
      if (!is_set(value)) return;
      request.path.position = Which;
      request.path.value = std::get<double>(value);
    }};

}  // namespace gyroflux
