#include "gyroflux/frequency/bound_mode.hpp"

#include <stdexcept>

#include "gyroflux/frequency/mode_batches.hpp"
#include "gyroflux/math/harmonics.hpp"

namespace gyroflux {
namespace {

void require_mode(const BoundOrbit& orbit, int l, int m, int k, int n) {
  if (m < 0 || l < lowest_l(m) || (k != 0 && orbit.cos_inclination == 1) ||
      (n != 0 && orbit.e == 0)) {
    throw std::invalid_argument(
        "a mode needs m >= 0 and l >= max(m, 2), with k = 0 on the equator and n = 0 for e = 0");
  }
}

}  // namespace

// Its memory is its own, since its user may hand it to another thread.
BoundModeSolver::BoundModeSolver(const BoundOrbit& orbit, int m) {
  OrbitMemory memory(orbit);
  batches_ = std::make_unique<ModeBatches>(memory, m, std::nullopt);
}

BoundModeSolver::BoundModeSolver(const BoundOrbit& orbit, int m, HeldFixed held) {
  if (const std::string reason = slope_refusal(orbit, held); !reason.empty())
    throw std::invalid_argument(reason);
  OrbitMemory memory(orbit);
  batches_ = std::make_unique<ModeBatches>(memory, m, held);
}

BoundModeSolver::~BoundModeSolver() = default;

double BoundModeSolver::frequency(int k, int n) const { return batches_->frequency(k, n); }

std::array<double, 2> BoundModeSolver::turning_frequencies(int k) const {
  return batches_->turning_frequencies(k);
}

SolvedMode BoundModeSolver::solve(int l, int k, int n, const ModeAllowance& allowance) {
  WideAllowance wide{allowance.relative};
  for (std::size_t c = 0; c < wide.absolute.size(); ++c)
    wide.absolute[c] = allowance.absolute[c % channel_count];
  double precision = 0;
  batches_->solve(l, std::array{ModeIndex{k, n}}, wide, precision);
  SolvedMode solved{.mode = batches_->mode(0), .samples = batches_->samples()};
  for (std::size_t c = 0; c < channel_count; ++c) {
    const Measured& rate = batches_->rates(0).values[c];
    solved.round_off[c] = rate.round_off;
    solved.scatter_bound[c] = rate.scatter_bound;
    solved.scatter[c] = rate.scatter;
  }
  return solved;
}

BoundMode bound_mode(const BoundOrbit& orbit, int l, int m, int k, int n) {
  require_mode(orbit, l, m, k, n);
  return BoundModeSolver(orbit, m).solve(l, k, n, {}).mode;
}

BoundMode bound_mode_and_derivative(const BoundOrbit& orbit, int l, int m, int k, int n,
                                    HeldFixed held) {
  require_mode(orbit, l, m, k, n);
  return BoundModeSolver(orbit, m, held).solve(l, k, n, {}).mode;
}

}  // namespace gyroflux
