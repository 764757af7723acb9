#pragma once

namespace gyroflux {

/// What one row stands for: an m, an (l, m), a sum over m, an (l, m, k, n), or an (l, m) at a time.
enum class RowsBy { M, Lm, Orbit, Mode, Time };

struct RowChoice {
  RowsBy by = RowsBy::M;
  double sample_every = 1;  ///< between the rows by time

  RowChoice(RowsBy by, double sample_every = 1) : by(by), sample_every(sample_every) {}
};

}  // namespace gyroflux
