#pragma once

#include <array>
#include <memory>

#include "gyroflux/lanes/sampled_orbit.hpp"
#include "gyroflux/math/instructions.hpp"

// The amplitudes of several modes of one l and m at once, with one mode in each lane of a vector.
namespace gyroflux {

/// The same for every instruction set, so that all of them solve the same modes on the same grids.
inline constexpr int batch_size = 8;

struct ModeBatch {
  int l = 0;
  int count = 0;
  std::array<int, batch_size> k{}, n{};
  std::array<Varied, batch_size> omega{};  ///< never zero
  double precision = machine_epsilon;      ///< at which every series ends
};

/// An amplitude and its derivative in sigma, with the parts of their absolute errors.
struct BatchAmplitude {
  Complex value, slope;
  double aliasing = 0, slope_aliasing = 0;  ///< the changes when every other node is left out
  double round_off = 0;
  double scatter = 0;  ///< the part of `round_off` that comes from rounding each node
  double reach = 0;    ///< the error from ending the series, per unit of the precision
};

struct BatchMode {
  BatchAmplitude infinity, horizon;
  Varied lambda;
};

using BatchModes = std::array<BatchMode, batch_size>;

class BatchSolver {
 public:
  virtual ~BatchSolver() = default;

  /// Finds the harmonics, their averages over the polar motion, and the radial solutions.
  virtual void prepare(const ModeBatch& batch) = 0;

  /// Z_inf = -8 pi <C[R_in X]> / W and Z_hor = -8 pi <C[R_up X]> / W of the last batch, by the
  /// trapezoid rule on an even number of intervals.
  virtual void integrate(int intervals, BatchModes& modes) = 0;
};

/// It gives derivatives if the orbit is varied. The orbit must outlive it.
std::unique_ptr<BatchSolver> batch_solver(SampledOrbit& orbit, int m,
                                          Instructions instructions = widest_instructions());

}  // namespace gyroflux
