/* Preloaded, it makes the Nth read of a checkpoint fail as a bad disk would, on one rank. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int fails(int descriptor) {
  static int reads = 0;
  const char* rank = getenv("OMPI_COMM_WORLD_RANK");
  if (rank == NULL) rank = getenv("PMI_RANK");
  char link[64];
  char path[4096] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  if (readlink(link, path, sizeof path - 1) < 0 || !strstr(path, "/checkpoints/")) return 0;
  if (rank && strcmp(rank, getenv("FAILING_RANK")) != 0) return 0;
  if (++reads != atoi(getenv("FAILING_READ"))) return 0;
  errno = EIO;
  return 1;
}

ssize_t pread(int descriptor, void* buffer, size_t count, off_t offset) {
  ssize_t (*real)(int, void*, size_t, off_t) = dlsym(RTLD_NEXT, "pread");
  return fails(descriptor) ? -1 : real(descriptor, buffer, count, offset);
}

ssize_t pread64(int descriptor, void* buffer, size_t count, off64_t offset) {
  return pread(descriptor, buffer, count, offset);
}
