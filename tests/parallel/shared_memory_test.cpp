#include "gyroflux/parallel/shared_memory.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

TEST(SharedMemory, AVariableTurnsItOff) {
  setenv("GYROFLUX_SHARED_MEMORY", "OFF", 1);
  EXPECT_FALSE(may_share_memory());
  setenv("GYROFLUX_SHARED_MEMORY", "maybe", 1);
  EXPECT_THROW(may_share_memory(), InputError);
  unsetenv("GYROFLUX_SHARED_MEMORY");
  EXPECT_TRUE(may_share_memory());
}

}  // namespace
}  // namespace gyroflux
