#ifdef __x86_64__
#include <immintrin.h>

#include "prelude.hpp"

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

namespace gyroflux {
namespace {

constexpr int width = 4;
using Pack = PackOf<width>;

bool any_above(const Pack& x, const Pack& y) {
  return _mm256_movemask_pd(_mm256_cmp_pd(x.lanes, y.lanes, _CMP_GT_OQ)) != 0;
}

}  // namespace
}  // namespace gyroflux

#include "lane_solver.hpp"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

std::unique_ptr<gyroflux::BatchSolver> gyroflux::avx2_solver(SampledOrbit& orbit, int m) {
  return std::unique_ptr<BatchSolver>(new_solver(orbit, m));
}
#endif
