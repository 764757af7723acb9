#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace gyroflux {

/// The `status` of a row. Stored files rely on this order.
enum class Status : int { Ok, NoOrbit, NotConverged, Failed, Pending };

inline constexpr std::array<std::string_view, 5> status_names = {"ok", "no_orbit", "not_converged",
                                                                 "failed", "pending"};

constexpr std::string_view name(Status status) {
  return status_names.at(static_cast<std::size_t>(status));
}

}  // namespace gyroflux
