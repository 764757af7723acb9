#pragma once

namespace gyroflux {

/// What one row of fluxes stands for: an m, an (l, m), an orbit's sum over m, or an (l, m, k, n).
enum class RowsBy { M, Lm, Orbit, Mode };

}  // namespace gyroflux
