#pragma once

#include <array>

namespace gyroflux {

/// Boyer-Lindquist coordinates (t, r, theta, phi), or ingoing ones (v, r, theta, phi~).
enum class Chart { BoyerLindquist, Ingoing };

/// Components in that order, and in Boyer-Lindquist coordinates unless stated otherwise.
using Vector4 = std::array<double, 4>;
using Matrix4 = std::array<Vector4, 4>;

/// The sum of f[a] g[a].
inline double contract(const Vector4& f, const Vector4& g) {
  return f[0] * g[0] + f[1] * g[1] + f[2] * g[2] + f[3] * g[3];
}

/// The sum of m[a][b] w[b].
inline Vector4 contract(const Matrix4& m, const Vector4& w) {
  return {contract(m[0], w), contract(m[1], w), contract(m[2], w), contract(m[3], w)};
}

/// The sum of m[a][b] n[a][b].
inline double contract(const Matrix4& m, const Matrix4& n) {
  return contract(m[0], n[0]) + contract(m[1], n[1]) + contract(m[2], n[2]) + contract(m[3], n[3]);
}

inline Vector4 scaled(double c, const Vector4& f) {
  return {c * f[0], c * f[1], c * f[2], c * f[3]};
}

/// c f + d g
inline Vector4 combine(double c, const Vector4& f, double d, const Vector4& g) {
  return {c * f[0] + d * g[0], c * f[1] + d * g[1], c * f[2] + d * g[2], c * f[3] + d * g[3]};
}

/// The sum of m[a][c] tensor[c][d] m[b][d]: both indices transformed by m.
Matrix4 transform_both(const Matrix4& m, const Matrix4& tensor);

/// The Kerr geometry of unit mass at one point off the axis, and outside the horizon unless the
/// chart is ingoing. It takes cos(theta), so that the equator is exact.
class KerrGeometry {
 public:
  KerrGeometry(double a, double r, double cos_theta, Chart chart = Chart::BoyerLindquist);

  Matrix4 metric{};                          ///< g_ab
  Matrix4 inverse_metric{};                  ///< g^ab
  std::array<Matrix4, 4> metric_gradient{};  ///< [c][a][b] = d_c g_ab

  Vector4 lower(const Vector4& w) const { return contract(metric, w); }
  Vector4 raise(const Vector4& w) const { return contract(inverse_metric, w); }
  double dot(const Vector4& v, const Vector4& w) const { return contract(lower(v), w); }

  /// [a][b] = Gamma^a_bc v^c
  Matrix4 connection(const Vector4& v) const;

  /// [a][b] = R_abcd B^cd / 2 for an antisymmetric B, with R^a_bcd = d_c Gamma^a_db - ...
  Matrix4 curvature(const Matrix4& bivector) const;

  /// [a] = (nabla_a R_bcde) B^bc B^de / 2 for an antisymmetric B
  Vector4 curvature_gradient(const Matrix4& bivector) const;

 private:
  Matrix4 coframe_{};  ///< Carter's orthonormal one-forms, or a radial boost of them, by rows
  double electric_ = 0;
  double magnetic_ = 0;
  double r_ = 0;
  double a_cosine_ = 0;
  double a_sine_ = 0;
};

}  // namespace gyroflux
