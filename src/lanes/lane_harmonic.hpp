#pragma once

#include "lane_math.hpp"

namespace gyroflux {
namespace {

/// The spheroidal harmonics of one l and m, with one q = a omega in each lane.
template <class Real>
struct LaneHarmonic {
  int first = 0;                   ///< the index of the first coefficient that matters
  std::vector<Real> coefficients;  ///< as in Spheroidal
  Real lambda;
};

/// The method of math/band_eigenpair.hpp. A lane that it fails on is left to spheroidal_harmonic.
template <class Real>
class HarmonicSolver {
 public:
  explicit HarmonicSolver(int m) : m_(m) {}

  void solve(int l, const Real& q, double precision, LaneHarmonic<Real>& harmonic) {
    const int rank = l - lowest_l(m_);
    const double largest_q = largest(magnitude(value_of(q)));
    harmonic.lambda = q * (q - 2.0 * m_) + (l + 2.0) * (l - 1);
    if (largest_q == 0) {
      harmonic.first = rank;
      harmonic.coefficients.assign(rank + 1, Real(1));
      return;
    }
    fill_matrix(rank + 1 + expansion_margin(l, largest_q, precision / 16), rank, value_of(q));
    find_pair(l, rank, value_of(q), precision);
    harmonic.coefficients.resize(size_);
    for (int i = 0; i < size_; ++i) harmonic.coefficients[i] = x_[i];
    harmonic.lambda = harmonic.lambda + eigenvalue_;
    if constexpr (is_dual<Real>) add_slopes(rank, q, harmonic);
    harmonic.first = 0;
    while (!any_above(magnitude(x_[harmonic.first]) + magnitude(x_[harmonic.first + 1]),
                      precision / 1024) &&
           harmonic.first < rank) {
      ++harmonic.first;
    }
  }

 private:
  using Band = std::vector<std::array<Pack, 3>>;
  using Vector = std::vector<Pack>;

  /// Where one component holds this much of the norm, no other eigenvalue and no pivot is near.
  static constexpr double dominance = 0.9;

  void fill_matrix(int size, int rank, const Pack& q) {
    size_ = size;
    if (std::ssize(rows_) < size) {
      rows_ = cosine_rows(m_, 2 * size);
      for (Band* band : {&matrix_, &factors_, &change_}) band->resize(rows_.size());
      for (Vector* vector : {&x_, &image_, &slope_, &pull_}) vector->resize(rows_.size() + 2);
    }
    for (int i = 0; i < size; ++i) {
      const auto& [cosine, square] = rows_[i];
      matrix_[i] = {
          (i - rank) * (2 * lowest_l(m_) + i + rank + 1.0) - q * (q * square[0] + 4 * cosine[0]),
          -q * (q * square[1] + 4 * cosine[1]), -q * q * square[2]};
    }
  }

  /// matrix - shift = L D L^T, as rows of 1/D and the two bands of L. Returns the number of
  /// eigenvalues below the shift.
  Pack factorise(const Pack& shift, const Pack& floor) {
    Pack below;
    Pack pending;
    Pack beside;
    Pack next;
    for (int i = 0; i < size_; ++i) {
      Pack pivot = matrix_[i][0] - shift - pending;
      pivot = where_above(floor, magnitude(pivot), floor, pivot);
      below = where_above(0, pivot, below + 1, below);
      const Pack first = matrix_[i][1] - beside;
      const Pack inverse = 1 / pivot;
      factors_[i] = {inverse, first * inverse, matrix_[i][2] * inverse};
      pending = next + first * factors_[i][1];
      beside = first * factors_[i][2];
      next = matrix_[i][2] * factors_[i][2];
    }
    return below;
  }

  void substitute(Vector& x) const {
    Pack near;
    Pack far;
    for (int i = 0; i < size_; ++i) {
      const Pack own = x[i] - near;
      near = far + factors_[i][1] * own;
      far = factors_[i][2] * own;
      x[i] = own * factors_[i][0];
    }
    near = far = 0;
    for (int i = size_; i-- > 0;) {
      x[i] = x[i] - factors_[i][2] * far - factors_[i][1] * near;
      far = near;
      near = x[i];
    }
  }

  void multiply(const Band& matrix, Vector& x, Vector& image) const {
    x[size_] = x[size_ + 1] = 0;
    Pack near;
    Pack far;
    for (int i = 0; i < size_; ++i) {
      image[i] = near + matrix[i][0] * x[i] + matrix[i][1] * x[i + 1] + matrix[i][2] * x[i + 2];
      near = far + matrix[i][1] * x[i];
      far = matrix[i][2] * x[i];
    }
  }

  Pack dot(const Vector& x, const Vector& y) const {
    Pack sum;
    for (int i = 0; i < size_; ++i) sum = sum + x[i] * y[i];
    return sum;
  }

  // The diagonal element is near the eigenvalue even where the vector is not near its axis, so the
  // first shift is used more than once.
  void find_pair(int l, int rank, const Pack& q, double precision) {
    std::fill_n(x_.begin(), size_, Pack());
    x_[rank] = 1;
    eigenvalue_ = matrix_[rank][0];
    const Pack scale = 1 + magnitude(eigenvalue_) +
                       4 * (magnitude(matrix_[rank][1]) + magnitude(matrix_[rank][2]));
    const Pack allowed = larger(4 * machine_epsilon * scale, precision);
    Pack excess = 1;
    for (int iteration = 0; iteration < 8 && any_above(excess, 0); ++iteration) {
      factorise(eigenvalue_, machine_epsilon * machine_epsilon * scale);
      substitute(x_);
      if (iteration == 0) substitute(x_);
      const Pack length = root(dot(x_, x_));
      const Pack factor = 1 / where_above(0, x_[rank], -length, length);
      for (int i = 0; i < size_; ++i) x_[i] = factor * x_[i];
      multiply(matrix_, x_, image_);
      eigenvalue_ = dot(x_, image_);
      for (int i = 0; i < size_; ++i) image_[i] = image_[i] - eigenvalue_ * x_[i];
      excess = where_above(allowed * allowed, dot(image_, image_), Pack(0), Pack(1));
    }
    if (any_above(dominance, x_[rank] * x_[rank]) || any_above(magnitude(q), 1)) {
      const Pack below = factorise(eigenvalue_ - 1e-6 * scale, machine_epsilon * scale);
      excess = excess + magnitude(below - rank);
    }
    for (int lane = 0; lane < width; ++lane) {
      if (excess[lane] == 0) continue;
      const Spheroidal own = spheroidal_harmonic(l, m_, q[lane]);
      eigenvalue_.lanes[lane] = own.lambda - (l + 2.0) * (l - 1) - q[lane] * (q[lane] - 2 * m_);
      for (int i = 0; i < size_; ++i)
        x_[i].lanes[lane] = i < std::ssize(own.coefficients) ? own.coefficients[i] : 0;
    }
  }

  /// (A - lambda) x' = (lambda' - A') x. The largest component of x' is first held at zero, which
  /// makes the matrix regular, and the part along x is then taken out.
  void add_slopes(int rank, const DualPack& q, LaneHarmonic<DualPack>& harmonic) {
    Pack highest;
    for (int i = 0; i < size_; ++i) {
      const auto& [cosine, square] = rows_[i];
      const Pack twice = 2 * q.value;
      change_[i] = {-q.slope * (twice * square[0] + 4 * cosine[0]),
                    -q.slope * (twice * square[1] + 4 * cosine[1]), -q.slope * twice * square[2]};
      highest = larger(highest, magnitude(x_[i]));
    }
    multiply(change_, x_, pull_);
    const Pack rise = dot(x_, pull_);
    harmonic.lambda.slope = harmonic.lambda.slope + rise;
    for (int i = 0; i < size_; ++i) {
      slope_[i] = pull_[i] = rise * x_[i] - pull_[i];
      matrix_[i][0] = where_above(highest, magnitude(x_[i]), matrix_[i][0] - eigenvalue_, 1e100);
      highest = where_above(highest, magnitude(x_[i]), highest, 2);
    }
    factorise(0, machine_epsilon);
    substitute(slope_);
    if (any_above(dominance, x_[rank] * x_[rank])) {
      multiply(matrix_, slope_, image_);
      for (int i = 0; i < size_; ++i) image_[i] = pull_[i] - image_[i];
      substitute(image_);
      for (int i = 0; i < size_; ++i) slope_[i] = slope_[i] + image_[i];
    }
    const Pack along = dot(x_, slope_);
    for (int i = 0; i < size_; ++i) harmonic.coefficients[i].slope = slope_[i] - along * x_[i];
  }

  int m_;
  int size_ = 0;
  std::vector<CosineRow> rows_;
  Band matrix_, factors_, change_;
  Vector x_, image_, slope_, pull_;
  Pack eigenvalue_;
};

/// X, L X and L L X at the nodes of the polar motion, with the L of source/worldline_source.hpp.
template <class Real>
class LaneLadders {
 public:
  using Ladder = std::array<Real, 3>;
  using Basis = std::vector<std::vector<HarmonicLadder>>;

  LaneLadders(SampledOrbit& orbit, int m) : orbit_(orbit), m_(m) {}

  /// The spherical harmonics at each node.
  const Basis& basis(int intervals, std::size_t count) {
    Basis& own = bases_[intervals];
    if (own.empty() || own.front().size() < count) {
      own.clear();
      for (const PolarNode& node : orbit_.polar_nodes(intervals))
        own.push_back(harmonic_ladders(m_, static_cast<int>(count) + 12, node.theta.value));
    }
    return own;
  }

  /// In the spherical basis, d_theta (L L Y) = -m L L Y / sin(theta) - l (l + 1) L Y.
  [[gnu::always_inline]] Ladder at(const PolarNode& node, const std::vector<HarmonicLadder>& basis,
                                   const LaneHarmonic<Real>& harmonic, const Real& omega) const {
    Real value;
    Real once;
    Real twice;
    Pack raised;
    for (int i = harmonic.first; i < std::ssize(harmonic.coefficients); ++i) {
      const Real& coefficient = harmonic.coefficients[i];
      value = value + basis[i].value * coefficient;
      once = once + basis[i].once * coefficient;
      twice = twice + basis[i].twice * coefficient;
      if constexpr (is_dual<Real>) {
        const double l = lowest_l(m_) + i;
        raised = raised + l * (l + 1) * basis[i].once * coefficient.value;
      }
    }
    if constexpr (is_dual<Real>) {
      const double barrier = m_ / node.sine.value;
      const double cotangent = node.cosine.value / node.sine.value;
      const double tilt = node.theta.slope;
      value.slope = value.slope + tilt * (once.value + (barrier - 2 * cotangent) * value.value);
      once.slope = once.slope + tilt * (twice.value + (barrier - cotangent) * once.value);
      twice.slope = twice.slope - tilt * (barrier * twice.value + raised);
    }
    const Real q = omega * spread<Real>(orbit_.a() * node.sine);
    const Real whole_once = once + q * value;
    return {value, whole_once, twice + q * (once + whole_once)};
  }

  /// On the equator a harmonic is known to the round-off of its amplitude, also where it passes
  /// through zero.
  static std::array<Pack, 3> amplitudes(const Ladder& ladder, const LaneHarmonic<Real>& harmonic,
                                        const Pack& q) {
    const Pack rung = rough_root(magnitude(value_of(harmonic.lambda))) + magnitude(q) + 1;
    const Pack amplitude = magnitude(value_of(ladder[0])) + magnitude(value_of(ladder[1])) / rung;
    return {amplitude, amplitude * rung, amplitude * rung * rung};
  }

 private:
  SampledOrbit& orbit_;
  int m_;
  std::map<int, Basis> bases_;
};

}  // namespace
}  // namespace gyroflux
