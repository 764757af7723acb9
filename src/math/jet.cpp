#include "gyroflux/math/jet.hpp"

namespace gyroflux {
namespace {

constexpr std::array<double, 5> factorial = {1, 1, 2, 6, 24};

}  // namespace

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::radius(double r) {
  return r + unit_derivative(1, 0);
}

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::polar_angle(double theta) {
  return theta + unit_derivative(0, 1);
}

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::unit_derivative(int j, int k) {
  BasicJet f;
  f.terms_.at(index(j, k)) = 1 / (factorial.at(j) * factorial.at(k));
  return f;
}

template <int Degree>
Complex BasicJet<Degree>::derivative(int j, int k) const {
  return terms_.at(index(j, k)) * (factorial.at(j) * factorial.at(k));
}

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::slope(int j, int k) const {
  BasicJet f;
  for (int p = 0; p < Degree; ++p) {
    for (int q = 0; p + q < Degree; ++q) {
      f.terms_[index(p, q)] = (j * p + k * q + 1.0) * terms_[index(p + j, q + k)];
    }
  }
  return f;
}

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::conjugate() const {
  BasicJet f = *this;
  for (Complex& term : f.terms_) term = std::conj(term);
  return f;
}

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::inside(const std::array<Complex, 5>& g) const {
  const BasicJet step = *this - value();
  BasicJet sum = step * (g[Degree] / factorial[Degree]);
  for (int n = Degree - 1; n > 0; --n) sum = step * (g[n] / factorial[n] + sum);
  return g[0] + sum;
}

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::plus(const BasicJet& g) const {
  BasicJet f;
  for (std::size_t i = 0; i < terms_.size(); ++i) f.terms_[i] = terms_[i] + g.terms_[i];
  return f;
}

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::minus(const BasicJet& g) const {
  BasicJet f;
  for (std::size_t i = 0; i < terms_.size(); ++i) f.terms_[i] = terms_[i] - g.terms_[i];
  return f;
}

// The first ten terms are written out, since most of the time of a source goes here.
template <int Degree>
BasicJet<Degree> BasicJet<Degree>::times(const BasicJet& g) const {
  const auto& u = terms_;
  const auto& v = g.terms_;
  BasicJet product;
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
  for (int total = 4; total <= Degree; ++total) {
    for (int k = 0; k <= total; ++k) {
      const int j = total - k;
      for (int p = 0; p <= j; ++p) {
        for (int q = 0; q <= k; ++q) {
          product.terms_[index(j, k)] += u[index(p, q)] * v[index(j - p, k - q)];
        }
      }
    }
  }
  return product;
}

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::scaled(Complex factor) const {
  BasicJet f;
  for (std::size_t i = 0; i < terms_.size(); ++i) f.terms_[i] = terms_[i] * factor;
  return f;
}

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::scaled(double factor) const {
  BasicJet f;
  for (std::size_t i = 0; i < terms_.size(); ++i) f.terms_[i] = terms_[i] * factor;
  return f;
}

template <int Degree>
BasicJet<Degree> BasicJet<Degree>::inverse() const {
  const Complex w = 1.0 / value();
  return inside({w, -w * w, 2.0 * w * w * w, -6.0 * w * w * w * w, 24.0 * w * w * w * w * w});
}

template class BasicJet<3>;
template class BasicJet<4>;

}  // namespace gyroflux
