#pragma once

#include <span>

namespace gyroflux {

/// A cautious geometric continuation of a series.
struct SeriesTail {
  double remainder = 0;  ///< bounds the sum of the terms to come; infinite if they do not decay
  double ratio = 0;      ///< of one term to the one before

  /// How many more terms bring the remainder down to `target`.
  double terms_until(double target) const;
};

/// Continues the magnitudes of at least three `terms`. It takes the slowest recent decay and the
/// highest recent envelope, so that an accidentally small term does not end a sum early.
SeriesTail series_tail(std::span<const double> terms);

/// Continues `terms`, the last of which has the index n, as ratio^n sqrt(n) times a polynomial in n
/// of this `degree`, or as high a one as they fix. Unlike a geometric series, that foresees the
/// rise after a zero of the polynomial.
SeriesTail polynomial_tail(std::span<const double> terms, int n, double ratio, int degree);

}  // namespace gyroflux
