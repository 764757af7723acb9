#pragma once

#include <sys/ioctl.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <thread>

namespace gyroflux {

/// Call before MPI_Abort, at which MPICH's launcher drops what it has not read. Waits 1 s at most.
inline void flush_to_launcher() {
  std::fflush(nullptr);
  if (isatty(STDERR_FILENO) != 0) return;
  for (int tries = 0; tries < 100; ++tries) {
    int unread = 0;
    if (ioctl(STDERR_FILENO, FIONREAD, &unread) != 0 || unread <= 0) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

}  // namespace gyroflux
