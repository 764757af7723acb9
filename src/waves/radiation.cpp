#include "gyroflux/waves/radiation.hpp"

#include <cmath>

#include "gyroflux/waves/horizon_factor.hpp"

namespace gyroflux {
namespace {

/// |Y_lm(pi/2)|^2 of the scalar harmonic for even l + m:
/// (2l+1)/(4 pi) (l+m-1)!! (l-m-1)!! / ((l+m)!! (l-m)!!)
double scalar_harmonic_squared(int l, int m) {
  double square = (2 * l + 1) / (4 * pi);
  for (int k = 2; k <= l + m; k += 2) square *= (k - 1.0) / k;
  for (int k = 2; k <= l - m; k += 2) square *= (k - 1.0) / k;
  return square;
}

}  // namespace

Complex strain_amplitude(Complex amplitude, double omega) {
  return 2.0 * amplitude / (omega * omega);
}

double flux_at_infinity(Complex amplitude, double omega) {
  return std::norm(amplitude / omega) / (2 * pi);
}

double flux_at_horizon(Complex amplitude, double a, int m, double omega, double lambda) {
  const double modulus = std::abs(amplitude);
  return omega * horizon_factor(a, m, omega, lambda) * modulus * modulus;
}

double leading_order_flux(int l, int m, double x) {
  const int odd = (l + m) % 2;
  const double k2 = odd == 0 ? (l + 1.0) * (l + 2) / (l * (l - 1.0))
                             : 4 * (2 * l + 1.0) * (l + 2) * (l * l - m * m) /
                                   ((2 * l - 1.0) * (l + 1) * l * (l - 1));
  // (m v)^l / (2l+1)!!, a factor at a time: apart, both overflow.
  double moment = 1;
  for (int i = 1; i <= l; ++i) moment *= m * std::sqrt(x) / (2 * i + 1);
  return 8 * pi * m * m * std::pow(x, 3 + odd) * k2 * scalar_harmonic_squared(l - odd, m) * moment *
         moment;
}

}  // namespace gyroflux
