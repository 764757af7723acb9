#pragma once

namespace gyroflux {

/// The bytes of data that a core holds in its own caches.
struct Caches {
  long first_level = 32L << 10;
  long second_level = 1L << 20;
};

/// This processor's, where the system tells them.
Caches own_caches();

}  // namespace gyroflux
