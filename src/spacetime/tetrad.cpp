#include "gyroflux/spacetime/tetrad.hpp"

namespace gyroflux {

template <int Degree>
BasicTetrad<Degree> equatorial_tetrad(double a, double r) {
  using Series = BasicJet<Degree>;
  constexpr Complex i = imaginary_unit;
  constexpr double half_root = std::numbers::sqrt2 / 2;
  const Series radius = Series::radius(r);
  // Expanding in theta - pi/2 keeps cos(theta) exactly zero on the equator.
  const Series sine = cos(Series::polar_angle(0));
  const Series cosine = -sin(Series::polar_angle(0));
  const Series cosecant = 1.0 / sine;
  const Series ring = radius * radius + a * a;
  const Series delta = (radius - 1.0) * (radius - 1.0) - (1 - a) * (1 + a);

  BasicTetrad<Degree> tetrad;
  tetrad.z = radius - i * a * cosine;
  const Series sigma = tetrad.z * conj(tetrad.z);
  const Series rho = -1.0 / tetrad.z;
  const Series n_scale = 0.5 * rho * conj(rho);
  const Series m_scale = -half_root * rho;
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

template BasicTetrad<3> equatorial_tetrad<3>(double, double);
template BasicTetrad<4> equatorial_tetrad<4>(double, double);

}  // namespace gyroflux
