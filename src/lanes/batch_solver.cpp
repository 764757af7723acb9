#include "prelude.hpp"

namespace gyroflux {

std::unique_ptr<BatchSolver> batch_solver(SampledOrbit& orbit, int m,
                                          [[maybe_unused]] Instructions instructions) {
#ifdef __x86_64__
  if (instructions == Instructions::Avx512) return avx512_solver(orbit, m);
  if (instructions == Instructions::Avx2) return avx2_solver(orbit, m);
#endif
  return baseline_solver(orbit, m);
}

}  // namespace gyroflux
