#pragma once

#include <cmath>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {

/// The parts of the (2+1)D equation of Teukolsky (ApJ 185, 635) that depend on y alone:
///   (tt - a^2 sin^2) psi_tt + ty psi_ty + (t - 4 i a cos) psi_t + yy psi_yy + y psi_y + field psi
///     - psi_thth - cot psi_th + [(m - 2 cos)^2 / sin^2 + 2] psi = s
struct TeukolskyCoefficients {
  double tt, ty, yy;
  Complex t, y, field;
};

/// HH_S coordinates on Kerr: y = r S / (r + S), tau = t + H(r), phi~ = phi + chi(r). The maps take
/// any number type, so that Taylor arithmetic can differentiate them.
struct HyperboloidalSlicing {
  double a = 0;
  double scri = 10;  ///< S

  double outer_horizon() const { return 1 + std::sqrt((1 - a) * (1 + a)); }
  double inner_horizon() const { return a * a / outer_horizon(); }

  template <class Number>
  Number y(const Number& r) const {
    return scri * r / (r + scri);
  }

  /// H = r* - 2 r + y + 4 ln(1 - y/S)
  template <class Number>
  Number height(const Number& r) const {
    using std::log;
    const double outer = outer_horizon();
    const double inner = inner_horizon();
    return (outer * log(0.5 * (r - outer)) - inner * log(0.5 * (r - inner))) *
               (2 / (outer - inner)) -
           r + y(r) + 4.0 * log(scri / (r + scri));
  }

  /// tau - v, where v = t + r* is the advanced time. It is regular on the horizon.
  template <class Number>
  Number lag(const Number& r) const {
    using std::log;
    return y(r) - 2.0 * r + 4.0 * log(scri / (r + scri));
  }

  /// chi = a ln((r - r+)/(r - r-)) / (r+ - r-)
  template <class Number>
  Number twist(const Number& r) const {
    using std::log;
    return log((r - outer_horizon()) / (r - inner_horizon())) *
           (a / (outer_horizon() - inner_horizon()));
  }

  /// u = t - r* at scri
  double retarded_time(double tau) const;

  TeukolskyCoefficients teukolsky(int m, double y) const;
};

}  // namespace gyroflux
