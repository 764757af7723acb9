#include "gyroflux/source/quadrupole_stress.hpp"

#include <cmath>
#include <initializer_list>

#include "gyroflux/orbit/spinning_body.hpp"

namespace gyroflux {
namespace {

using Connection = std::array<Matrix4, 4>;  ///< [b][e][a] = Gamma^e_ab

/// The connection on the equator, and its derivatives.
struct EquatorialConnection {
  Connection value{};
  std::array<Connection, 4> gradient{};  ///< [c] = d_c of it
};

std::array<JetVector, 4> equatorial_metric(double a, double radius) {
  const Jet r = Jet::radius(radius);
  const Jet cosine = sin(Jet::polar_angle(0));
  const Jet sine2 = 1.0 - cosine * cosine;
  const Jet sigma = r * r + a * a * cosine * cosine;
  std::array<JetVector, 4> g;
  g[0][0] = 2.0 * r / sigma - 1.0;
  g[0][3] = g[3][0] = -2 * a * r * sine2 / sigma;
  g[1][1] = sigma / ((r - 1.0) * (r - 1.0) - (1 - a) * (1 + a));
  g[2][2] = sigma;
  g[3][3] = (r * r + a * a - a * g[0][3]) * sine2;
  return g;
}

// g_fe d_c Gamma^e_ab = d_c Gamma_fab - Gamma^e_ab d_c g_fe
EquatorialConnection equatorial_connection(const KerrGeometry& geometry, double a, double r) {
  const auto g = equatorial_metric(a, r);
  const auto second = [&](int c, int d, int e, int f) {  // d_c d_d g_ef
    return d == 1 || d == 2 ? g[e][f].derivative(4 - c - d, c + d - 2).real() : 0;
  };
  EquatorialConnection connection;
  for (int b = 0; b < 4; ++b) {
    Vector4 direction{};
    direction[b] = 1;
    const Matrix4& gamma = connection.value[b] = geometry.connection(direction);
    for (const int c : {1, 2}) {
      for (int i = 0; i < 4; ++i) {
        Vector4 lowered = contract(geometry.metric_gradient[c],
                                   Vector4{-gamma[0][i], -gamma[1][i], -gamma[2][i], -gamma[3][i]});
        for (int f = 0; f < 4; ++f) {
          lowered[f] += (second(c, i, f, b) + second(c, b, f, i) - second(c, f, i, b)) / 2;
        }
        const Vector4 raised = geometry.raise(lowered);
        for (int e = 0; e < 4; ++e) connection.gradient[c][b][e][i] = raised[e];
      }
    }
  }
  return connection;
}

/// Collects multiples of the derivatives of h_ab into weights.
class StressBuilder {
 public:
  StressBuilder(const KerrGeometry& geometry, const CircularOrbit& orbit, int m)
      : connection_(equatorial_connection(geometry, orbit.a, orbit.r)),
        rates_{Complex(0, m * orbit.omega), 1, 1, Complex(0, -m)} {}

  /// factor times the partial derivative of h_ad along these coordinates
  void add(double factor, std::initializer_list<int> along, int a, int d) {
    if (factor == 0) return;
    Complex weight = factor;
    std::array<int, 4> orders{};
    for (const int c : along) {
      weight *= rates_[c];
      ++orders[c];
    }
    stress.weights[a][d][orders[1]][orders[2]] += weight;
  }

  /// factor nabla_b h_ad
  void add_first(double factor, int b, int a, int d) {
    if (factor == 0) return;
    add(factor, {b}, a, d);
    add_turning(factor, connection_.value[b], {}, a, d);
  }

  /// factor nabla_c nabla_b h_ad
  void add_second(double factor, int c, int b, int a, int d) {
    if (factor == 0) return;
    add(factor, {c, b}, a, d);
    add_turning(factor, connection_.value[b], {c}, a, d);
    add_turning(factor, connection_.gradient[c][b], {}, a, d);
    const Matrix4& gamma = connection_.value[c];
    for (int e = 0; e < 4; ++e) {
      add_first(-factor * gamma[e][b], e, a, d);
      add_first(-factor * gamma[e][a], b, e, d);
      add_first(-factor * gamma[e][d], b, a, e);
    }
  }

  QuadrupoleStress stress;

 private:
  /// The same as add, for -gamma^e_a h_ed - gamma^e_d h_ae.
  void add_turning(double factor, const Matrix4& gamma, std::initializer_list<int> along, int a,
                   int d) {
    for (int e = 0; e < 4; ++e) {
      add(-factor * gamma[e][a], along, e, d);
      add(-factor * gamma[e][d], along, a, e);
    }
  }

  EquatorialConnection connection_;
  std::array<Complex, 4> rates_;  ///< d_t and d_phi are these factors
};

/// p.v / p.p, from the speed of v relative to p. The scalar products would cancel near the hole.
double lambda_of(const CircularOrbit& orbit) {
  const double delta = (orbit.r - 1) * (orbit.r - 1) - (1 - orbit.a) * (1 + orbit.a);
  const double slip = orbit.vt * (orbit.omega * orbit.observer_t - orbit.observer_phi);
  return std::sqrt(1 + delta * slip * slip) * orbit.observer_t / orbit.pt;
}

/// For J^abcd = (3/4) lambda `quadrupole` B^ab B^cd.
QuadrupoleStress stress_of(const KerrGeometry& geometry, const CircularOrbit& orbit, int m,
                           const Matrix4& B, double quadrupole) {
  const double scale = quadrupole / 2 * lambda_of(orbit) / orbit.vt;
  const Matrix4 tide = geometry.curvature(B);
  StressBuilder builder(geometry, orbit, m);
  for (int a = 0; a < 4; ++a) {
    const Vector4 twist = geometry.raise(contract(tide, B[a]));
    for (int b = 0; b < 4; ++b) {
      builder.add(scale * twist[b], {}, a, b);
      for (int c = 0; c < 4; ++c) {
        for (int d = 0; d < 4; ++d) builder.add_second(-scale * B[a][b] * B[c][d], c, b, a, d);
      }
    }
  }
  return builder.stress;
}

Vector4 observer_of(const CircularOrbit& orbit) {
  return {orbit.observer_t, 0, 0, orbit.observer_phi};
}

}  // namespace

QuadrupoleStress quadrupole_stress(const CircularOrbit& orbit, int m) {
  const KerrGeometry geometry(orbit.a, orbit.r, 0);
  const Matrix4 spin = aligned_spin(orbit.sigma, orbit.r, geometry.lower(observer_of(orbit)));
  return stress_of(geometry, orbit, m, spin, orbit.quadrupole);
}

QuadrupoleStress dual_quadrupole_stress(const CircularOrbit& orbit, int m) {
  Matrix4 dual{};  // the wedge of V and the spin vector
  dual[2] = scaled(orbit.sigma / orbit.r, observer_of(orbit));
  for (const int a : {0, 3}) dual[a][2] = -dual[2][a];
  return stress_of(KerrGeometry(orbit.a, orbit.r, 0), orbit, m, dual, -orbit.quadrupole);
}

Complex QuadrupoleComponent::operator()(const BasicJet<4>& h) const {
  Complex sum;
  for (int j = 0; j <= 2; ++j) {
    for (int k = 0; j + k <= 2; ++k) sum += weights[j][k] * h.derivative(j, k);
  }
  return sum;
}

QuadrupoleComponent project(const QuadrupoleStress& stress, const BasicJetVector<4>& u,
                            const BasicJetVector<4>& w) {
  QuadrupoleComponent component;
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < 4; ++b) {
      if (stress.weights[a][b] == WeightTable<3>{}) continue;
      const BasicJet<4> legs = 0.5 * (u[a] * w[b] + w[a] * u[b]);
      for (int j = 0; j <= 2; ++j) {
        for (int k = 0; j + k <= 2; ++k) {
          component.weights[j][k] +=
              QuadrupoleComponent{stress.weights[a][b]}(legs * BasicJet<4>::unit_derivative(j, k));
        }
      }
    }
  }
  return component;
}

}  // namespace gyroflux
