#pragma once

#include <string>
#include <vector>

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/waves/mode_decay.hpp"

namespace gyroflux {

/// One spherical multipole of the settled field at scri, psi = sum Z_lm Y_lm exp(-i omega u).
struct Multipole {
  int l = 0;
  Complex amplitude;              ///< Z_lm
  double flux_horizon = missing;  ///< only for a = 0, where the horizon flux separates in this l
};

/// The radiation in the modes +m and -m together. Errors are relative.
struct ModeFlux {
  double infinity = missing;
  double horizon = missing;
  double error = missing;
  double error_horizon = missing;
  double dinfinity_dsigma = missing;
  double dhorizon_dsigma = missing;
  double error_dinfinity = missing;
  double error_dhorizon = missing;
  std::vector<Multipole> multipoles;
  std::string shortfall;  ///< why the tolerance was missed; empty if it was met
  ModeDecay decay{};      ///< of the series that this m belongs to, where it is known
};

}  // namespace gyroflux
