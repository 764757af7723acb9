#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <exception>
#include <functional>

#include "workers.hpp"

namespace gyroflux {

/// Work that runs while other Python threads do.
struct Attended {
  Workers& workers;
  std::atomic<std::size_t>& done;  ///< out of `total`, which is zero until it is known
  std::size_t& total;
  /// Runs Python for a moment, on the calling thread. What that raises ends the work.
  std::function<void(const std::function<void()>&)> interlude;
};

/// Releases the GIL for `work`. Now and then it looks for signals, and calls report(done, total).
void attend(int threads, const pybind11::function& report,
            const std::function<void(const Attended&)>& work);

}  // namespace gyroflux
