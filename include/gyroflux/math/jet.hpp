#pragma once

#include <array>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {

/// A complex function of (r, theta) near a point: its Taylor series through total degree 3 or 4.
/// Each derivative taken leaves the highest remaining degree unknown; lower ones stay exact.
template <int Degree>
class BasicJet {
 public:
  static constexpr int degree = Degree;

  BasicJet() = default;
  BasicJet(double constant) : terms_{constant} {}
  BasicJet(Complex constant) : terms_{constant} {}

  /// The two coordinates, expanded about the given values.
  static BasicJet radius(double r);
  static BasicJet polar_angle(double theta);

  /// dr^j dtheta^k / (j! k!), the function whose only derivative is d_r^j d_theta^k = 1.
  static BasicJet unit_derivative(int j, int k);

  Complex value() const { return terms_[0]; }

  /// d_r^j d_theta^k at the point, for j + k <= Degree.
  Complex derivative(int j, int k) const;

  /// d_r^j d_theta^k as a function, for j + k = 1.
  BasicJet slope(int j, int k) const;
  BasicJet conjugate() const;
  /// g of this function, from the value and the first four derivatives of g at its value.
  BasicJet inside(const std::array<Complex, 5>& g) const;

  friend BasicJet operator+(const BasicJet& f, const BasicJet& g) { return f.plus(g); }
  friend BasicJet operator-(const BasicJet& f, const BasicJet& g) { return f.minus(g); }
  friend BasicJet operator*(const BasicJet& f, const BasicJet& g) { return f.times(g); }
  friend BasicJet operator/(const BasicJet& f, const BasicJet& g) { return f * g.inverse(); }
  friend BasicJet operator*(const BasicJet& f, Complex factor) { return f.scaled(factor); }
  friend BasicJet operator*(const BasicJet& f, double factor) { return f.scaled(factor); }
  friend BasicJet operator*(Complex factor, const BasicJet& f) { return f * factor; }
  friend BasicJet operator*(double factor, const BasicJet& f) { return f * factor; }
  friend BasicJet operator/(const BasicJet& f, double divisor) { return f * (1 / divisor); }
  friend BasicJet operator-(const BasicJet& f) { return f * -1.0; }

 private:
  static constexpr int index(int j, int k) { return (j + k) * (j + k + 1) / 2 + k; }

  BasicJet plus(const BasicJet& g) const;
  BasicJet minus(const BasicJet& g) const;
  BasicJet times(const BasicJet& g) const;
  BasicJet scaled(Complex factor) const;
  BasicJet scaled(double factor) const;
  BasicJet inverse() const;

  /// The coefficients of dr^j dtheta^k.
  std::array<Complex, (Degree + 1) * (Degree + 2) / 2> terms_{};
};

/// Enough for a mass and a spin. A quadrupole needs one degree more.
using Jet = BasicJet<3>;

template <int Degree>
BasicJet<Degree> conj(const BasicJet<Degree>& f) {
  return f.conjugate();
}

template <int Degree>
BasicJet<Degree> exp(const BasicJet<Degree>& f) {
  const Complex e = std::exp(f.value());
  return f.inside({e, e, e, e, e});
}

template <int Degree>
BasicJet<Degree> log(const BasicJet<Degree>& f) {
  const Complex w = 1.0 / f.value();
  return f.inside({std::log(f.value()), w, -w * w, 2.0 * w * w * w, -6.0 * w * w * w * w});
}

template <int Degree>
BasicJet<Degree> sin(const BasicJet<Degree>& f) {
  const Complex s = std::sin(f.value());
  const Complex c = std::cos(f.value());
  return f.inside({s, c, -s, -c, s});
}

template <int Degree>
BasicJet<Degree> cos(const BasicJet<Degree>& f) {
  const Complex s = std::sin(f.value());
  const Complex c = std::cos(f.value());
  return f.inside({c, -s, -c, s, c});
}

inline Jet d_r(const Jet& f) { return f.slope(1, 0); }
inline Jet d_theta(const Jet& f) { return f.slope(0, 1); }

}  // namespace gyroflux
