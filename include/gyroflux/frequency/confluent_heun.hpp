#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <limits>
#include <optional>
#include <span>
#include <vector>

namespace gyroflux {

/// A solution and its slope at one point, both to be multiplied by 2^exponent.
template <class Real>
struct HeunState {
  std::complex<Real> x, value, slope;
  int exponent = 0;
  Real noise = 0;  ///< the variance of the relative round-off so far, in units of epsilon^2
};

/// A solution along a row of points. The values and slopes share the exponent of `last`.
template <class Real>
struct HeunPath {
  HeunState<Real> first, last;
  std::vector<std::complex<Real>> values, slopes;
};

/// x (x + d) f'' + (p0 + p1 x + p2 x^2) f' + (q0 + q1 x) f = 0, solved by power series. The type
/// of the reals is open so that tests can measure the round-off against a wider one.
template <class Real>
struct ConfluentHeun {
  using Number = std::complex<Real>;
  using State = HeunState<Real>;

  Real d;
  Number p0, p1, p2, q0, q1;

  /// The solution with f(0) = 1, at `x` or as far toward it as its Frobenius series is accurate.
  State regular_at_origin(Real x) const {
    for (x = std::min(x, reach * d);; x /= 3) {
      Series series{{1}, {0}};
      Number before;
      Number term{1};
      for (Real k = 0; !series.converged(term, before, k); ++k) {
        const Number next =
            -x * reciprocal(lowering(k + 1)) * (level(k) * term + x * raising(k - 1) * before);
        before = term;
        term = next;
        series.add(term, k + 1);
      }
      if (series.accurate() || !(x > 0)) {
        return rescaled({x, series.sum, series.moment / x, 0, series.noise()});
      }
    }
  }

  /// The solution that tends to x^power, with power = -q1/p2, from its asymptotic series. Nothing
  /// if at this `x` the series diverges or cancels before it reaches round-off.
  std::optional<State> power_law_at(Number x, int power) const {
    return power_law_at(x, power, [](Number) {});
  }

  /// `record` sees each term of that series.
  template <class Record>
  std::optional<State> power_law_at(Number x, int power, const Record& record) const {
    const Number inverse = reciprocal(x);
    const Number factor = inverse * reciprocal(p2);
    const Real last_order = std::abs(p2 * x);
    Series series{{1}, {0}};
    Number before;
    Number term{1};
    record(term);
    for (Real n = 0; !series.converged(term, before, n); ++n) {
      if (n > last_order) return std::nullopt;
      const Real k = power - n;
      const Number next = factor * (level(k) * term + lowering(k + 1) * inverse * before) / (n + 1);
      before = term;
      term = next;
      series.add(term, n + 1);
      record(term);
    }
    if (!series.accurate()) return std::nullopt;
    const Number leading = std::pow(x, power);
    return rescaled({x, leading * series.sum,
                     leading * inverse * (Real(power) * series.sum - series.moment), 0,
                     series.noise()});
  }

  /// Carries a solution along the straight line to `target`.
  State continued(State state, Number target) const {
    while (state.x != target) state = rescaled(step_toward(state, target, [](Real, Number) {}));
    return state;
  }

  /// Carries a solution along the real axis through `points`, which lead away from it in order.
  /// Each is read off the series of the step that passes it, so many cost little more than one.
  HeunPath<Real> sampled(State state, std::span<const Real> points) const {
    HeunPath<Real> path{state, state, std::vector<Number>(points.size()),
                        std::vector<Number>(points.size())};
    std::size_t done = 0;
    for (; done < points.size() && points[done] == state.x; ++done) {
      path.values[done] = state.value;
      path.slopes[done] = state.slope;
    }
    std::vector<Number> terms;
    terms.reserve(64);
    while (done < points.size()) {
      const State next = step_toward(state, points.back(), [&terms](Real order, Number term) {
        if (order == 0) terms.clear();
        terms.push_back(term);
      });
      const Real length = next.x.real() - state.x.real();
      std::size_t end = done;
      while (end < points.size() && !((points[end] - next.x.real()) * length > 0)) ++end;
      for (; done < end; done = std::min(done + lanes, end)) {
        // Horner's rule for a few points at once, whose chains the processor can overlap.
        std::array<Real, lanes> shares{};
        std::array<Number, lanes> values{};
        std::array<Number, lanes> slopes{};
        const std::size_t count = std::min(lanes, end - done);
        for (std::size_t i = 0; i < count; ++i) {
          shares[i] = (points[done + i] - state.x.real()) / length;
        }
        for (std::size_t n = terms.size(); n-- > 0;) {
          for (std::size_t i = 0; i < lanes; ++i) {
            slopes[i] = slopes[i] * shares[i] + values[i];
            values[i] = values[i] * shares[i] + terms[n];
          }
        }
        for (std::size_t i = 0; i < count; ++i) {
          path.values[done + i] = values[i];
          path.slopes[done + i] = slopes[i] / length;
        }
      }
      state = rescaled(next);
      if (state.exponent == next.exponent) continue;
      const Real factor = std::ldexp(Real(1), next.exponent - state.exponent);
      for (std::size_t i = 0; i < done; ++i) {
        path.values[i] *= factor;
        path.slopes[i] *= factor;
      }
    }
    path.last = state;
    return path;
  }

 private:
  static constexpr Real reach = 0.42;  // of a step, in radii of convergence
  static constexpr Real growth = 3;    // the most e-folds or radians of the solution in a step
  static constexpr Real swing = 12;    // the same for the other solution, mostly mere round-off
  static constexpr Real worst_cancellation = 50;
  static constexpr std::size_t lanes = 4;

  static Real size(Number z) { return std::abs(z.real()) + std::abs(z.imag()); }

  /// Much faster than a complex division, whose care for overflow is not needed here.
  static Number reciprocal(Number z) { return std::conj(z) * (1 / std::norm(z)); }

  /// The sums of the terms t_n, of n t_n and of |t_n|.
  struct Series {
    Number sum, moment;
    Real magnitude = size(sum);

    void add(Number term, Real n) {
      sum += term;
      moment += n * term;
      magnitude += size(term);
    }
    /// Also true once a term is not finite, so that no loop can run on.
    bool converged(Number term, Number before, Real n) const {
      constexpr Real epsilon = std::numeric_limits<Real>::epsilon();
      return !((n + 1) * (size(term) + size(before)) > epsilon * magnitude);
    }
    /// Neither cancelled nor near overflow.
    bool accurate() const { return magnitude < 8 * size(sum) && magnitude < 1e200; }
    Real noise() const { return std::pow(magnitude / size(sum), 2); }
  };

  // The equation maps x^k to raising(k) x^(k+1) + level(k) x^k + lowering(k) x^(k-1).
  Number raising(Real k) const { return p2 * k + q1; }
  Number level(Real k) const { return (p1 + (k - 1)) * k + q0; }
  Number lowering(Real k) const { return (p0 + d * (k - 1)) * k; }

  Real longest_step(Number x) const {
    const Real leading2 = std::norm(x * (x + d));
    const Real by_swing2 = swing * swing * leading2 / std::norm(p0 + x * (p1 + x * p2));
    const Real by_growth2 = growth * growth * std::sqrt(leading2 / std::norm(q0 + q1 * x));
    return std::sqrt(std::min({reach * reach * std::norm(x), by_swing2, by_growth2}));
  }

  /// The longest accurate step. `record` sees the order and the value of each term of each try.
  template <class Record>
  State step_toward(const State& from, Number target, const Record& record) const {
    const Number left = target - from.x;
    Real share = std::min(Real(1), longest_step(from.x) / std::sqrt(std::norm(left)));
    State next = taylor_step(from, share < 1 ? from.x + share * left : target, record);
    // A long step cancels where both solutions are present, as in a standing wave.
    while (next.noise - from.noise > worst_cancellation * worst_cancellation) {
      share /= 2;
      next = taylor_step(from, from.x + share * left, record);
    }
    return next;
  }

  template <class Record>
  State taylor_step(const State& from, Number to, const Record& record) const {
    const Number x = from.x;
    const Number h = to - x;
    // With t_n the Taylor term of order n, the equation reads
    //   (n+2)(n+1) t_(n+2) = (n+1)(a0 + a1 n) t_(n+1) + (b0 + b1 n + b2 n(n-1)) t_n
    //                        + (c0 + c1 (n-1)) t_(n-1).
    const Number g = -h * reciprocal(x * (x + d));
    const Number a0 = g * (p0 + x * (p1 + x * p2));
    const Number a1 = g * (x + x + d);
    const Number b2 = g * h;
    const Number b0 = b2 * (q0 + q1 * x);
    const Number b1 = b2 * (p1 + (x + x) * p2);
    const Number c0 = b2 * h * q1;
    const Number c1 = b2 * h * p2;

    Number earlier;
    Number before = from.value;
    Number term = h * from.slope;
    Series series{before, {0}};
    series.add(term, 1);
    record(0, before);
    record(1, term);
    for (Real n = 0; !series.converged(term, before, n + 1); ++n) {
      const Real divisor = 1 / ((n + 2) * (n + 1));
      const Number older = (b0 + n * (b1 + (n - 1) * b2)) * before + (c0 + (n - 1) * c1) * earlier;
      const Number next = (n + 1) * divisor * (a0 + n * a1) * term + divisor * older;
      earlier = before;
      before = term;
      term = next;
      series.add(term, n + 2);
      record(n + 2, term);
    }
    return {to, series.sum, series.moment * reciprocal(h), from.exponent,
            from.noise + series.noise()};
  }

  static State rescaled(State state) {
    const Real magnitude = size(state.value);
    if ((magnitude > 1e-30 && magnitude < 1e30) || !std::isnormal(magnitude)) return state;
    const int shift = std::ilogb(magnitude);
    const Real factor = std::ldexp(Real(1), -shift);
    return {state.x, factor * state.value, factor * state.slope, state.exponent + shift,
            state.noise};
  }
};

}  // namespace gyroflux
