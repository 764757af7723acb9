#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace gyroflux {

/// The `status` of a row. Stored files rely on this order.
enum class Status : int { Ok, NoOrbit, NotConverged, Failed, Pending };

inline constexpr std::array<std::string_view, 5> status_names = {"ok", "no_orbit", "not_converged",
                                                                 "failed", "pending"};

constexpr std::string_view name(Status status) {
  return status_names.at(static_cast<std::size_t>(status));
}

/// How an orbit, a case or a sum turned out. It is the one way for such a thing to fail, and the
/// command goes on. Decisions rest on the status; the message is for the user alone.
struct Verdict {
  Status status = Status::Ok;
  std::string message{};

  bool is_ok() const { return status == Status::Ok; }
};

/// The installed library gives the reason for a failure as text, which is empty if there is none.
inline Verdict verdict_on(const std::string& reason, Status if_any = Status::NotConverged) {
  return {reason.empty() ? Status::Ok : if_any, reason};
}

}  // namespace gyroflux
