#include "gyroflux/evolution/caches.hpp"

#include <unistd.h>

namespace gyroflux {

Caches own_caches() {
  Caches caches;
#ifdef _SC_LEVEL2_CACHE_SIZE
  if (const long bytes = sysconf(_SC_LEVEL1_DCACHE_SIZE); bytes > 0) caches.first_level = bytes;
  if (const long bytes = sysconf(_SC_LEVEL2_CACHE_SIZE); bytes > 0) caches.second_level = bytes;
#endif
  return caches;
}

}  // namespace gyroflux
