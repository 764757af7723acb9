#include "command.hpp"
#include "row_file.hpp"

// The register of commands. X(orbit) stands for `Command orbit_command()`.
// clang-format off
#define GYROFLUX_COMMANDS(X) \
  /* waves */ \
  X(run) X(flux) X(waveform) \
  /* orbits */ \
  X(orbit) X(isco) X(energetics) X(trajectory) X(worldline) \
  /* studies */ \
  X(converge) \
  /* a run's folder */ \
  X(status) X(export) X(merge) \
  /* reference */ \
  X(keys)
// clang-format on

namespace gyroflux {

#define GYROFLUX_DECLARE(name) Command name##_command();
GYROFLUX_COMMANDS(GYROFLUX_DECLARE)

std::vector<Command> all_commands() {
#define GYROFLUX_CALL(name) with_row_file(name##_command()),
  return {GYROFLUX_COMMANDS(GYROFLUX_CALL)};
}

}  // namespace gyroflux
