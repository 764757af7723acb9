#include "gyroflux/waves/factorisation.hpp"

#include <array>
#include <cmath>

#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

/// ln[Gamma(n + iy) / Gamma(n)], from Stirling's series at an n of 20 or more.
Complex log_gamma_ratio(int n, double y) {
  const auto log_ratio = [y](double x) {  // of x + iy to x
    return Complex(std::log1p(y * y / (x * x)) / 2, std::atan2(y, x));
  };
  const auto stirling = [](Complex z) {
    constexpr std::array coefficients = {1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12};
    Complex sum;
    for (const double coefficient : coefficients) sum = coefficient + sum / (z * z);
    return sum / z;
  };
  Complex sum;
  for (; n < 20; ++n) sum -= log_ratio(n);
  const Complex z(n, y);
  return sum + (z - 0.5) * log_ratio(n) + Complex(0, y * (std::log(n) - 1)) +
         (stirling(z) - stirling(n));
}

}  // namespace

// The Newtonian multipole has the phase of i^m, and its flux is omega^2 |H|^2 / (8 pi).
ResidualMultipole residual_multipole(const CircularOrbit& orbit, int l, int m, Complex strain) {
  constexpr std::array<Complex, 4> powers_of_i = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  const double k = m * orbit.omega;
  const double flux = leading_order_flux(l, m, orbit.x);
  if (!std::isnormal(flux)) return {};
  const Complex newtonian = powers_of_i[m % 4] * (std::sqrt(8 * pi * flux) / k);
  const double source =
      (l + m) % 2 == 0 ? orbit.energy : (orbit.angular_momentum - orbit.sigma) * std::sqrt(orbit.x);
  const Complex log_tail =
      log_gamma_ratio(l + 1, -2 * k) + Complex(pi * k, k * (2 * std::log(4 * k) - 1));
  const Complex residual = strain / (newtonian * source * std::exp(log_tail));
  return {std::pow(std::abs(residual), 1.0 / l), std::arg(residual)};
}

}  // namespace gyroflux
