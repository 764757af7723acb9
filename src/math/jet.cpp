#include "gyroflux/math/jet.hpp"

namespace gyroflux {
namespace {

constexpr std::array<double, 4> factorial = {1, 1, 2, 6};

/// g(f), from the value and the first three derivatives of g at the value of f.
Jet compose(const Jet& f, const std::array<Complex, 4>& g) {
  const Jet step = f - f.value();
  return g[0] + step * (g[1] + step * (g[2] / 2.0 + step * (g[3] / 6.0)));
}

}  // namespace

Jet Jet::radius(double r) { return r + unit_derivative(1, 0); }

Jet Jet::polar_angle(double theta) { return theta + unit_derivative(0, 1); }

Jet Jet::unit_derivative(int j, int k) {
  Jet f;
  f.terms_.at(index(j, k)) = 1 / (factorial.at(j) * factorial.at(k));
  return f;
}

Complex Jet::derivative(int j, int k) const {
  return terms_.at(index(j, k)) * (factorial.at(j) * factorial.at(k));
}

Jet operator+(Jet f, const Jet& g) {
  for (std::size_t i = 0; i < f.terms_.size(); ++i) f.terms_[i] += g.terms_[i];
  return f;
}

Jet operator-(Jet f, const Jet& g) {
  for (std::size_t i = 0; i < f.terms_.size(); ++i) f.terms_[i] -= g.terms_[i];
  return f;
}

Jet operator*(const Jet& f, const Jet& g) {
  const auto& u = f.terms_;
  const auto& v = g.terms_;
  Jet product;
  product.terms_ = {
      u[0] * v[0],
      u[0] * v[1] + u[1] * v[0],
      u[0] * v[2] + u[2] * v[0],
      u[0] * v[3] + u[1] * v[1] + u[3] * v[0],
      u[0] * v[4] + u[1] * v[2] + u[2] * v[1] + u[4] * v[0],
      u[0] * v[5] + u[2] * v[2] + u[5] * v[0],
      u[0] * v[6] + u[1] * v[3] + u[3] * v[1] + u[6] * v[0],
      u[0] * v[7] + u[1] * v[4] + u[2] * v[3] + u[3] * v[2] + u[4] * v[1] + u[7] * v[0],
      u[0] * v[8] + u[1] * v[5] + u[2] * v[4] + u[4] * v[2] + u[5] * v[1] + u[8] * v[0],
      u[0] * v[9] + u[2] * v[5] + u[5] * v[2] + u[9] * v[0],
  };
  return product;
}

Jet operator*(Jet f, Complex factor) {
  for (Complex& term : f.terms_) term *= factor;
  return f;
}

Jet operator*(Jet f, double factor) {
  for (Complex& term : f.terms_) term *= factor;
  return f;
}

Jet conj(Jet f) {
  for (Complex& term : f.terms_) term = std::conj(term);
  return f;
}

Jet d_r(const Jet& f) {
  Jet slope;
  for (int j = 0; j < Jet::degree; ++j) {
    for (int k = 0; j + k < Jet::degree; ++k) {
      slope.terms_[Jet::index(j, k)] = (j + 1.0) * f.terms_[Jet::index(j + 1, k)];
    }
  }
  return slope;
}

Jet d_theta(const Jet& f) {
  Jet slope;
  for (int j = 0; j < Jet::degree; ++j) {
    for (int k = 0; j + k < Jet::degree; ++k) {
      slope.terms_[Jet::index(j, k)] = (k + 1.0) * f.terms_[Jet::index(j, k + 1)];
    }
  }
  return slope;
}

Jet operator/(const Jet& f, const Jet& g) {
  const Complex w = 1.0 / g.value();
  return f * compose(g, {w, -w * w, 2.0 * w * w * w, -6.0 * w * w * w * w});
}

Jet exp(const Jet& f) {
  const Complex e = std::exp(f.value());
  return compose(f, {e, e, e, e});
}

Jet log(const Jet& f) {
  const Complex w = 1.0 / f.value();
  return compose(f, {std::log(f.value()), w, -w * w, 2.0 * w * w * w});
}

Jet sin(const Jet& f) {
  const Complex s = std::sin(f.value());
  const Complex c = std::cos(f.value());
  return compose(f, {s, c, -s, -c});
}

Jet cos(const Jet& f) {
  const Complex s = std::sin(f.value());
  const Complex c = std::cos(f.value());
  return compose(f, {c, -s, -c, s});
}

}  // namespace gyroflux
