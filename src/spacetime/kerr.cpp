#include "gyroflux/spacetime/kerr.hpp"

#include <cmath>
#include <complex>

namespace gyroflux {
namespace {

Matrix4 symmetric(double tt, double tphi, double phiphi, double rr, double thth) {
  return {{{tt, 0, 0, tphi}, {0, rr, 0, 0}, {0, 0, thth, 0}, {tphi, 0, 0, phiphi}}};
}

Matrix4 transposed(const Matrix4& m) {
  Matrix4 result;
  for (int a = 0; a < 4; ++a) result[a] = {m[0][a], m[1][a], m[2][a], m[3][a]};
  return result;
}

}  // namespace

Matrix4 transform_both(const Matrix4& m, const Matrix4& tensor) {
  Matrix4 half;  // [b][c] = tensor[c][d] m[b][d]
  for (int b = 0; b < 4; ++b) half[b] = contract(tensor, m[b]);
  Matrix4 result;
  for (int a = 0; a < 4; ++a) result[a] = contract(half, m[a]);
  return result;
}

KerrGeometry::KerrGeometry(double a, double r, double cos_theta, Chart chart) {
  const double sin2 = (1 - cos_theta) * (1 + cos_theta);
  const double sin_theta = std::sqrt(sin2);
  const double z = a * cos_theta;
  const double sigma = r * r + z * z;
  const double delta = (r - 1) * (r - 1) - (1 - a) * (1 + a);
  const double ring = r * r + a * a;

  // The t-phi block depends on the position through f = 2 r / Sigma and sin^2(theta).
  const double f = 2 * r / sigma;
  const double twist = a * sin2;
  const double g_phiphi = (ring + a * twist * f) * sin2;
  metric = symmetric(f - 1, -twist * f, g_phiphi, sigma / delta, sigma);
  const double block = 1 / (delta * sin2);
  inverse_metric =
      symmetric(-g_phiphi * block, -twist * f * block, (1 - f) * block, delta / sigma, 1 / sigma);

  const double f_r = 2 * (z * z - r * r) / (sigma * sigma);
  metric_gradient[1] = symmetric(f_r, -twist * f_r, (2 * r + a * twist * f_r) * sin2,
                                 2 * (r - (r - 1) * metric[1][1]) / delta, 2 * r);
  const double sin2_theta = 2 * sin_theta * cos_theta;
  const double sigma_theta = -a * a * sin2_theta;
  const double f_theta = -f * sigma_theta / sigma;
  metric_gradient[2] = symmetric(f_theta, -a * sin2_theta * f - twist * f_theta,
                                 (ring + 2 * a * twist * f) * sin2_theta + twist * twist * f_theta,
                                 sigma_theta / delta, sigma_theta);

  const double rho = std::sqrt(sigma);
  const double lapse = std::sqrt(delta) / rho;
  coframe_ = {{{lapse, 0, 0, -twist * lapse},
               {0, 1 / lapse, 0, 0},
               {0, 0, rho, 0},
               {-a * sin_theta / rho, 0, 0, ring * sin_theta / rho}}};
  if (chart == Chart::Ingoing) {
    // Only the components along r differ. The metric's part in Carter's t-r plane is 2 k l, with
    // the null one-forms k = dv - a sin^2 dphi~ and l = dr - k Delta / (2 Sigma).
    const auto set_radial = [](Matrix4& m, const Vector4& row) {
      for (int b = 0; b < 4; ++b) m[1][b] = m[b][1] = row[b];
    };
    const Vector4 k = {1, 0, 0, -twist};
    const Vector4 l = combine(1, {0, 1, 0, 0}, -delta / (2 * sigma), k);
    set_radial(metric, k);
    set_radial(metric_gradient[1], {});
    set_radial(metric_gradient[2], {0, 0, 0, -a * sin2_theta});
    inverse_metric = symmetric(a * twist / sigma, a / sigma, 1 / (sigma * sin2), 0, 1 / sigma);
    set_radial(inverse_metric, {ring / sigma, delta / sigma, 0, a / sigma});
    coframe_[0] = combine(0.5, k, -1, l);
    coframe_[1] = combine(0.5, k, 1, l);
  }
  // The real and imaginary parts of 1 / (r - i a cos theta)^3.
  const double cube = sigma * sigma * sigma;
  electric_ = r * (r * r - 3 * z * z) / cube;
  magnetic_ = z * (3 * r * r - z * z) / cube;
  r_ = r;
  a_cosine_ = z;
  a_sine_ = a * sin_theta;
}

Matrix4 KerrGeometry::connection(const Vector4& v) const {
  Matrix4 across{};  // [c][a] = d_c g_ad v^d
  for (const int c : {1, 2}) across[c] = contract(metric_gradient[c], v);
  Matrix4 lowered;  // [b][a] = Gamma_abc v^c
  for (int b = 0; b < 4; ++b) {
    for (int a = 0; a < 4; ++a) {
      const double along = v[1] * metric_gradient[1][a][b] + v[2] * metric_gradient[2][a][b];
      lowered[b][a] = (along + across[b][a] - across[a][b]) / 2;
    }
  }
  Matrix4 result;
  for (int a = 0; a < 4; ++a) result[a] = contract(lowered, inverse_metric[a]);
  return result;
}

// In Carter's frame the electric and magnetic parts are both multiples of diag(-2, 1, 1).
Matrix4 KerrGeometry::curvature(const Matrix4& bivector) const {
  const Matrix4 in_frame = transform_both(coframe_, bivector);
  Matrix4 image{};
  for (int i = 1; i <= 3; ++i) {
    const int j = i % 3 + 1;
    const int k = j % 3 + 1;
    const double weight = i == 1 ? -2 : 1;
    image[0][i] = weight * (electric_ * in_frame[0][i] - magnetic_ * in_frame[j][k]);
    image[j][k] = -weight * (magnetic_ * in_frame[0][i] + electric_ * in_frame[j][k]);
    image[i][0] = -image[0][i];
    image[k][j] = -image[j][k];
  }
  return transform_both(transposed(coframe_), image);
}

// With b_i = B^0i + i B^jk in Carter's frame and zeta = r - i a cos(theta), R_abcd B^ab B^cd is
// 4 Re[(b.b - 3 b_1^2) / zeta^3]. Along a parallel B, b.b is constant, and the Killing-Yano
// equation makes the gradient of zeta b_1 the self-dual part of B contracted with d_t.
Vector4 KerrGeometry::curvature_gradient(const Matrix4& bivector) const {
  using Complex = std::complex<double>;
  constexpr Complex i{0, 1};
  const Matrix4 B = transform_both(coframe_, bivector);
  const Complex b1{B[0][1], B[2][3]};
  const Complex b2{B[0][2], B[3][1]};
  const Complex b3{B[0][3], B[1][2]};
  const Vector4 xi = transposed(coframe_)[0];  // d_t, which has no part along e2
  const std::array<Complex, 4> in_frame = {-b1 * xi[1] - b3 * xi[3], b1 * xi[0] + i * b2 * xi[3],
                                           b2 * xi[0] + i * (b3 * xi[1] - b1 * xi[3]),
                                           b3 * xi[0] - i * b2 * xi[1]};
  const Complex scale = Complex(electric_, magnetic_) / Complex(r_, -a_cosine_);
  const Complex by_zeta = scale * (12.0 * b1 * b1 - 3.0 * (b2 * b2 + b3 * b3));
  Vector4 gradient = {0, 2 * by_zeta.real(), -2 * a_sine_ * by_zeta.imag(), 0};
  for (int k = 0; k < 4; ++k) {
    gradient = combine(1, gradient, -12 * (scale * b1 * in_frame[k]).real(), coframe_[k]);
  }
  return gradient;
}

}  // namespace gyroflux
