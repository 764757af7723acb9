#pragma once

#include <array>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {

/// A complex function of (r, theta) near a point: its Taylor series through total degree 3.
/// Each derivative taken leaves the highest remaining degree unknown; lower ones stay exact.
class Jet {
 public:
  static constexpr int degree = 3;

  Jet() = default;
  Jet(double constant) : terms_{constant} {}
  Jet(Complex constant) : terms_{constant} {}

  /// The two coordinates, expanded about the given values.
  static Jet radius(double r);
  static Jet polar_angle(double theta);

  /// dr^j dtheta^k / (j! k!), the function whose only derivative is d_r^j d_theta^k = 1.
  static Jet unit_derivative(int j, int k);

  Complex value() const { return terms_[0]; }

  /// d_r^j d_theta^k at the point, for j + k <= 3.
  Complex derivative(int j, int k) const;

  friend Jet operator+(Jet f, const Jet& g);
  friend Jet operator-(Jet f, const Jet& g);
  friend Jet operator*(const Jet& f, const Jet& g);
  friend Jet operator*(Jet f, Complex factor);
  friend Jet operator*(Jet f, double factor);
  friend Jet conj(Jet f);
  friend Jet d_r(const Jet& f);
  friend Jet d_theta(const Jet& f);

 private:
  static constexpr int index(int j, int k) { return (j + k) * (j + k + 1) / 2 + k; }

  std::array<Complex, 10> terms_{};  ///< the coefficients of dr^j dtheta^k
};

inline Jet operator-(const Jet& f) { return f * -1.0; }
inline Jet operator*(double factor, const Jet& f) { return f * factor; }
inline Jet operator*(Complex factor, const Jet& f) { return f * factor; }
inline Jet operator/(const Jet& f, double divisor) { return f * (1 / divisor); }
Jet operator/(const Jet& f, const Jet& g);

Jet d_r(const Jet& f);
Jet d_theta(const Jet& f);
Jet exp(const Jet& f);
Jet log(const Jet& f);
Jet sin(const Jet& f);
Jet cos(const Jet& f);

}  // namespace gyroflux
