#include "gyroflux/spacetime/tetrad.hpp"

namespace gyroflux {

Tetrad equatorial_tetrad(double a, double r) {
  constexpr Complex i = imaginary_unit;
  constexpr double half_root = std::numbers::sqrt2 / 2;
  const Jet radius = Jet::radius(r);
  // Expanding in theta - pi/2 keeps cos(theta) exactly zero on the equator.
  const Jet sine = cos(Jet::polar_angle(0));
  const Jet cosine = -sin(Jet::polar_angle(0));
  const Jet cosecant = 1.0 / sine;
  const Jet ring = radius * radius + a * a;
  const Jet delta = (radius - 1.0) * (radius - 1.0) - (1 - a) * (1 + a);

  Tetrad tetrad;
  tetrad.z = radius - i * a * cosine;
  const Jet sigma = tetrad.z * conj(tetrad.z);
  const Jet rho = -1.0 / tetrad.z;
  const Jet n_scale = 0.5 * rho * conj(rho);
  const Jet m_scale = -half_root * rho;
  tetrad.volume = sigma * sine;
  tetrad.n = {ring * n_scale, -delta * n_scale, 0.0, a * n_scale};
  tetrad.n_lower = {-delta * n_scale, -0.5, 0.0, a * delta * sine * sine * n_scale};
  tetrad.mbar = {-i * a * sine * m_scale, 0.0, m_scale, -i * cosecant * m_scale};
  tetrad.mbar_lower = {i * a * sine * m_scale, 0.0, sigma * m_scale, -i * ring * sine * m_scale};
  tetrad.beta = 0.5 * conj(m_scale) * cosine * cosecant;
  tetrad.pi = i * a * half_root * rho * rho * sine;
  tetrad.alpha = tetrad.pi - conj(tetrad.beta);
  tetrad.tau = -2.0 * i * a * half_root * sine * n_scale;
  tetrad.mu = rho * delta * n_scale;
  tetrad.gamma = tetrad.mu + (radius - 1.0) * n_scale;
  return tetrad;
}

}  // namespace gyroflux
