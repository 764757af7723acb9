#include "gyroflux/source/worldline_source.hpp"

#include <cmath>

namespace gyroflux {
namespace {

using ComplexVector = std::array<Complex, 4>;
constexpr Complex i = imaginary_unit;

template <class Left>
Complex dot(const Left& f, const ComplexVector& g) {
  return f[0] * g[0] + f[1] * g[1] + f[2] * g[2] + f[3] * g[3];
}

/// A function of r and theta, to first order.
struct Factor {
  Complex value, d_r, d_theta;
};

Factor operator*(const Factor& f, const Factor& g) {
  return {f.value * g.value, f.d_r * g.value + f.value * g.d_r,
          f.d_theta * g.value + f.value * g.d_theta};
}

Factor combined(double c, const Factor& f, double d, const Factor& g) {
  return {c * f.value + d * g.value, c * f.d_r + d * g.d_r, c * f.d_theta + d * g.d_theta};
}

/// The action on f F, as an action on F.
SourceTerm operator*(const SourceTerm& term, const Factor& f) {
  SourceTerm product{term.value * f.value + term.gradient[1] * f.d_r +
                     term.gradient[2] * f.d_theta};
  for (int c = 0; c < 4; ++c) product.gradient[c] = term.gradient[c] * f.value;
  return product;
}

SourceTerm operator+(SourceTerm f, const SourceTerm& g) {
  f.value += g.value;
  for (int c = 0; c < 4; ++c) f.gradient[c] += g.gradient[c];
  return f;
}

/// What the body sees of a one-form U.
struct Leg {
  Complex along;          ///< v^b U_b
  Complex carried;        ///< p^a U_a + S^ca nabla_c U_a
  ComplexVector lever;    ///< S^ca U_a
  ComplexVector turning;  ///< v^b nabla_c U_b
};

/// Gamma^a_bc v^c
Matrix4 connection_along(double a, const WorldlineEvent& point) {
  const Vector4& x = point.body.position;
  return KerrGeometry(a, x[1], -std::sin(x[2]), Chart::Ingoing).connection(point.velocity);
}

Leg leg(const WorldlineEvent& point, const Matrix4& connection, const ComplexVector& form,
        const ComplexVector& d_r, const ComplexVector& d_theta) {
  const SpinningBody& body = point.body;
  Leg seen{
      .along = dot(point.velocity, form),
      .carried = dot(body.momentum, form) + dot(body.spin[1], d_r) + dot(body.spin[2], d_theta),
      .lever = {},
      .turning = {0, dot(point.velocity, d_r), dot(point.velocity, d_theta), 0}};
  for (int c = 0; c < 4; ++c) {
    seen.lever[c] = dot(body.spin[c], form);
    for (int d = 0; d < 4; ++d) seen.turning[c] -= connection[d][c] * form[d];
  }
  return seen;
}

/// The action on h_ab = F U_a W_b.
SourceTerm action(const Leg& u, const Leg& w) {
  SourceTerm term{u.carried * w.along + dot(u.lever, w.turning)};
  for (int c = 0; c < 4; ++c) term.gradient[c] = u.lever[c] * w.along;
  return term;
}

/// Weights on d_v^n d_theta^k of one function, for n + k <= 3.
using AngularWeights = std::array<std::array<Complex, 4>, 4>;

/// From weights on L_s F, with n + k <= 2, to weights on F.
AngularWeights through_ladder(const AngularWeights& outer, int s, int m, double a, double sine,
                              double cosine) {
  // The potential (s cos - m) / sin and the factor of d_v, each with two derivatives.
  const double potential = (s * cosine - m) / sine;
  const double slope = (m * cosine - s) / (sine * sine);
  const std::array<double, 3> potentials = {potential, slope, -(m + 2 * cosine * slope) / sine};
  const std::array<Complex, 3> drags = {-i * a * sine, -i * a * cosine, i * a * sine};
  AngularWeights inner{};
  for (int n = 0; n <= 2; ++n) {
    for (int k = 0; n + k <= 2; ++k) {
      inner[n][k + 1] += outer[n][k];
      for (int taken = 0; taken <= k; ++taken) {
        const Complex weight = outer[n][k] * (k == 2 && taken == 1 ? 2.0 : 1.0);
        inner[n][k - taken] += weight * potentials[taken];
        inner[n + 1][k - taken] += weight * drags[taken];
      }
    }
  }
  return inner;
}

}  // namespace

SourceTerm stress_energy_action(double a, const WorldlineEvent& point, const ComplexVector& u,
                                const ComplexVector& w) {
  const Matrix4 connection = connection_along(a, point);
  return action(leg(point, connection, u, {}, {}), leg(point, connection, w, {}, {}));
}

WorldlineSource worldline_source(double a, const WorldlineEvent& point) {
  const double r = point.body.position[1];
  const double sine = std::cos(point.body.position[2]);
  const double cosine = -std::sin(point.body.position[2]);
  const double ring = r * r + a * a;
  const double sigma = r * r + a * a * cosine * cosine;
  const Matrix4 connection = connection_along(a, point);
  const Leg n =
      leg(point, connection, {-1, 0, 0, a * sine * sine}, {}, {0, 0, 0, 2 * a * sine * cosine});
  const Leg m = leg(point, connection, {i * a * sine, 0, sigma, -i * ring * sine},
                    {0, 0, 2 * r, -2.0 * i * r * sine},
                    {i * a * cosine, 0, -2 * a * a * sine * cosine, -i * ring * cosine});

  const Factor w = {i * a * sine, 0, i * a * cosine};
  const Complex inverse = Complex(r, a * cosine) / sigma;
  const Factor by_z = {inverse, -inverse * inverse, -inverse * inverse * w.value};
  const Factor by_conjugate = {conj(by_z.value), conj(by_z.d_r), conj(by_z.d_theta)};
  const Factor scale = Factor{-0.125, 0, 0} * by_conjugate * by_conjugate;
  const Factor twice_by_z = Factor{-2, 0, 0} * by_z;

  const SourceTerm nn = action(n, n) * scale;
  const SourceTerm nm = (action(n, m) + action(m, n)) * scale;
  const SourceTerm mm = action(m, m) * scale;
  return {.llg = nn,
          .lg = nn * (w * twice_by_z) + nm * combined(-1, by_z, -1, by_conjugate),
          .lg_r = nm,
          .g_r = mm * twice_by_z + nm * (w * combined(-1, by_z, 1, by_conjugate)),
          .g_rr = mm};
}

WorldlineWeights worldline_weights(double a, const WorldlineEvent& point, int m) {
  const WorldlineSource source = worldline_source(a, point);
  const double sine = std::cos(point.body.position[2]);
  const double cosine = -std::sin(point.body.position[2]);
  const Complex phase = std::polar(1.0, -m * point.body.position[3]);

  // By the number of radial derivatives: weights on LLG, then on LG, and at last on G.
  std::array<AngularWeights, 4> by_r{};
  const auto add = [&](const SourceTerm& term, int j) {
    by_r[j][0][0] += phase * (term.value - Complex(0, m) * term.gradient[3]);
    by_r[j][1][0] += phase * term.gradient[0];
    by_r[j][0][1] += phase * term.gradient[2];
    by_r[j + 1][0][0] += phase * term.gradient[1];
  };
  add(source.llg, 0);
  for (int j = 0; j <= 1; ++j) by_r[j] = through_ladder(by_r[j], 1, m, a, sine, cosine);
  add(source.lg, 0);
  add(source.lg_r, 1);
  for (int j = 0; j <= 2; ++j) by_r[j] = through_ladder(by_r[j], 2, m, a, sine, cosine);
  add(source.g_r, 1);
  add(source.g_rr, 2);

  WorldlineWeights weights{};
  for (int n = 0; n <= 3; ++n) {
    for (int j = 0; j <= 3; ++j) weights[n][j] = by_r[j][n];
  }
  return weights;
}

}  // namespace gyroflux
