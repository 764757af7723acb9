#pragma once

// The solver is compiled once for each instruction set. Each of those files includes this header,
// turns its set on, and only then includes the solver, which has internal linkage. So whatever the
// solver needs from elsewhere must be included here: an inline function that was compiled for a
// wider set could otherwise be linked into all of the program.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include "gyroflux/lanes/batch_solver.hpp"
#include "gyroflux/math/angular_operator.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/spheroidal.hpp"
#include "pack.hpp"

namespace gyroflux {

std::unique_ptr<BatchSolver> baseline_solver(SampledOrbit& orbit, int m);
std::unique_ptr<BatchSolver> avx2_solver(SampledOrbit& orbit, int m);
std::unique_ptr<BatchSolver> avx512_solver(SampledOrbit& orbit, int m);

}  // namespace gyroflux
