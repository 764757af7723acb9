#pragma once

namespace gyroflux {

/// What one row of fluxes stands for: an m, an (l, m), or an orbit's sum over m.
enum class RowsBy { M, Lm, Orbit };

}  // namespace gyroflux
