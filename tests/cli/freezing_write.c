/* Preloaded, it suspends a job just before its Nth change to the folder FREEZING_FOLDER, and so
   after any check that guards that change. Of the writes to a file, only the first counts. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(name)*)dlsym(RTLD_NEXT, #name))

static void before_change(const char* path) {
  static int changes = 0;
  if (!strstr(path, getenv("FREEZING_FOLDER")) || strstr(path, "/lock")) return;
  if (++changes == atoi(getenv("FREEZING_CHANGE"))) raise(SIGSTOP);
}

static void before_write(int descriptor) {
  static char last[4096] = "";
  char link[64];
  char path[4096] = "";
  if (gettid() != getpid()) return;
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  if (readlink(link, path, sizeof path - 1) < 0 || path[0] != '/' || !strcmp(path, last)) return;
  before_change(strcpy(last, path));
}

int open(const char* path, int flags, ...) {
  va_list more;
  va_start(more, flags);
  const mode_t mode = va_arg(more, mode_t);
  va_end(more);
  if (flags & O_CREAT) before_change(path);
  return REAL(open)(path, flags, mode);
}

int open64(const char* path, int flags, ...) __attribute__((alias("open")));

ssize_t write(int descriptor, const void* bytes, size_t count) {
  before_write(descriptor);
  return REAL(write)(descriptor, bytes, count);
}

ssize_t pwrite(int descriptor, const void* bytes, size_t count, off_t offset) {
  before_write(descriptor);
  return REAL(pwrite)(descriptor, bytes, count, offset);
}

ssize_t pwrite64(int descriptor, const void* bytes, size_t count, off64_t offset) {
  return pwrite(descriptor, bytes, count, offset);
}

int rename(const char* from, const char* to) {
  before_change(to);
  return REAL(rename)(from, to);
}

int remove(const char* path) {
  before_change(path);
  return REAL(remove)(path);
}

int link(const char* from, const char* to) {
  before_change(to);
  return REAL(link)(from, to);
}
