#pragma once

#include "lane_math.hpp"

// The series of frequency/confluent_heun.hpp, with one equation in each lane. On the real axis all
// lanes take the same steps. Off it each lane has its own.
namespace gyroflux {
namespace {

/// A solution and its slope, both to be multiplied by 2^exponent.
template <class Real>
struct LaneState {
  Cx<Real> value, slope;
  Pack exponent;
  Pack noise;  ///< the variance of the relative error so far, over that of one operation
};

/// A solution along a stretch of the real axis, as the Taylor series of its steps. They share the
/// exponent of `last`.
template <class Real>
struct LanePath {
  struct Step {
    double start, inverse_length;
    int first, count;  ///< of its terms
  };
  std::vector<Step> steps;
  std::vector<Cx<Real>> terms;
  LaneState<Real> first, last;
};

inline constexpr int most_terms = 160;

/// For each order n: n, n (n - 1), 1 / (n + 2) and 1 / ((n + 2)(n + 1)).
inline constexpr auto order_factors = [] {
  std::array<std::array<double, 4>, most_terms> table{};
  for (int n = 0; n < most_terms; ++n)
    table[n] = {1.0 * n, n * (n - 1.0), 1 / (n + 2.0), 1 / ((n + 2.0) * (n + 1))};
  return table;
}();

/// x (x + d) f'' + (p0 + p1 x + i p2 x^2) f' + (q0 + i q1 x) f = 0
template <class Real>
struct LaneHeun {
  using Number = Cx<Real>;
  using State = LaneState<Real>;

  double d;
  Number p0, p1, q0;
  Real p2, q1;
  double precision;

  /// The solution with f(0) = 1.
  State regular_at(double target) const {
    for (double x = std::min(target, reach * d);; x /= 3) {
      Series series{{Real(1), {}}, {}, 1};
      Number before;
      Number term = series.sum;
      for (double k = 0; !series.has_ended(term, before, k, precision); ++k) {
        const Number raised = (x * (p2 * (k - 1) + q1)) * times_i(before);
        before = term;
        term = (-x * reciprocal(lowering(k + 1))) * plus_product(raised, level(k), term);
        series.add(term, k + 1);
      }
      if (series.is_accurate() || !(x > 0)) {
        State state{series.sum, (1 / x) * series.moment, 0, series.noise()};
        rescale(state);
        return continued(state, x, target);
      }
    }
  }

  /// The solution that tends to x^3. Its asymptotic series is summed at `target` + i `height`, or
  /// higher where it would not reach the precision there, and the steps come straight down.
  State outgoing_at(double target, Pack height) const {
    State state;
    int attempts = 0;
    while (true) {
      const Pack failed = asymptotic({target, height}, state);
      if (!any_above(failed, 0)) break;
      if (++attempts == 30) {
        throw std::runtime_error("the series of the radial solution at infinity does not converge");
      }
      height = where_above(failed, 0, 1.4 * height, height);
    }
    while (any_above(magnitude(height), 0)) {
      rescale(state);
      const Cx<Pack> x{target, height};
      const Pack left = magnitude(height);
      // A lane that has arrived takes a step whose result it leaves.
      const Pack longest = longest_step(x, free_growth);
      Pack share = where_above(left, longest, longest / left, 1);
      for (int halvings = 0;; ++halvings) {
        const Pack lower = height - share * height;
        const Cx<Pack> h{0, where_above(left, 0, lower - height, 1e-6 * longest)};
        const State next = step(state, x, h, nullptr);
        const Pack loss = next.noise - state.noise;
        if (any_above(loss, worst_noise) && halvings < 60) {
          share = where_above(loss, worst_noise, 0.5 * share, share);
          continue;
        }
        const auto moved = [&](const Number& to, const Number& from) {
          return Number{where_above(left, 0, to.re, from.re), where_above(left, 0, to.im, from.im)};
        };
        state = {moved(next.value, state.value), moved(next.slope, state.slope), state.exponent,
                 where_above(left, 0, next.noise, state.noise)};
        height = lower;
        break;
      }
    }
    rescale(state);
    return state;
  }

  State continued(State state, double x, double target) const {
    while (x != target) {
      x = step_toward(state, x, target, free_growth, nullptr).x;
      rescale(state);
    }
    return state;
  }

  void trace(const State& from, double x, double target, LanePath<Real>& path) const {
    path.steps.clear();
    path.first = path.last = from;
    int used = 0;
    do {
      if (std::ssize(path.terms) < used + most_terms + 2)
        path.terms.resize(2 * used + 4 * most_terms);
      Number* terms = &path.terms[used];
      if (x == target) {
        terms[0] = from.value;
        terms[1] = from.slope;
        path.steps.push_back({x, 1, 0, 2});
        return;
      }
      const Arrival arrival = step_toward(path.last, x, target, traced_growth, terms);
      path.steps.push_back({x, 1 / (arrival.x - x), used, arrival.terms});
      used += arrival.terms;
      x = arrival.x;
      const Pack factor = rescale(path.last);
      if (!any_above(magnitude(factor - 1), 0)) continue;
      for (int i = 0; i < used; ++i) path.terms[i] = factor * path.terms[i];
    } while (x != target);
  }

 private:
  static constexpr double reach = 0.42;  // of a step, in radii of convergence
  /// The most e-folds or radians of the solution in a step. A shorter series is cheaper to read.
  static constexpr double free_growth = 6;
  static constexpr double traced_growth = 3;
  static constexpr double swing = 12;  // the same for the other solution, mostly mere round-off
  static constexpr double worst_noise = 50 * 50;

  /// The sums of the terms t_n, of n t_n and of |t_n|.
  struct Series {
    Number sum, moment;
    Pack gross;

    [[gnu::always_inline]] void add(const Number& term, double n) {
      sum = sum + term;
      moment = moment + n * term;
      gross = gross + size_of(term);
    }
    /// Also true once a term is not finite, so that no loop can run on.
    [[gnu::always_inline]] bool has_ended(const Number& term, const Number& before, double n,
                                          double precision) const {
      return !any_above((n + 1) * (size_of(term) + size_of(before)), precision * gross);
    }
    /// Above zero in the lanes that have cancelled, or are near overflow.
    Pack inaccuracy() const {
      return where_above(smaller(8 * size_of(sum), 1e200), gross, Pack(0), Pack(1));
    }
    bool is_accurate() const { return !any_above(inaccuracy(), 0); }
    Pack noise() const {
      const Pack loss = gross / size_of(sum);
      return loss * loss;
    }
  };

  struct Arrival {
    double x;
    int terms;
  };

  // The equation maps x^k to i (p2 k + q1) x^(k+1) + level(k) x^k + lowering(k) x^(k-1).
  Number level(double k) const { return k * (p1 + (k - 1)) + q0; }
  Number lowering(double k) const { return k * (p0 + d * (k - 1)); }

  /// Returns 1 in the lanes where the series diverges or cancels before it reaches the precision.
  Pack asymptotic(const Cx<Pack>& x, State& state) const {
    constexpr double power = 3;
    const Cx<Pack> inverse = reciprocal(x);
    const Number factor = (-1 / p2) * times_i(inverse);
    const Pack last_order = magnitude(value_of(p2)) * rough_root(norm_of(x));
    Series series{{Real(1), {}}, {}, 1};
    Number before;
    Number term = series.sum;
    Pack failed;
    for (double n = 0; !series.has_ended(term, before, n, precision); ++n) {
      // A lane ends where it has converged, since its later terms may grow again.
      const Pack size = (n + 1) * (size_of(term) + size_of(before));
      const Pack is_open = where_above(size, precision * series.gross, Pack(1), Pack(0));
      failed = larger(failed, where_above(n, last_order, is_open, Pack(0)));
      const Pack keep = is_open - failed * is_open;
      const double k = power - n;
      const Number older = lowering(k + 1) * (inverse * before);
      before = keep * term;
      term = ((keep * (1 / (n + 1))) * factor) * plus_product(older, level(k), term);
      series.add(term, n + 1);
    }
    const Cx<Pack> square = x * x;
    state = {(square * x) * series.sum, square * (power * series.sum - series.moment), 0,
             series.noise()};
    return larger(failed, series.inaccuracy());
  }

  template <class Place>
  [[gnu::always_inline]] Pack longest_step(const Place& x, double growth) const {
    const auto norm = [](const auto& z) -> Pack {
      if constexpr (std::is_same_v<decltype(z), const double&>) {
        return z * z;
      } else {
        return norm_of(z);
      }
    };
    const Pack leading2 = norm(x * (x + d));
    const Cx<Pack> friction = value_of(p0) + x * (value_of(p1) + x * Cx<Pack>{0, value_of(p2)});
    const Cx<Pack> potential = value_of(q0) + x * Cx<Pack>{0, value_of(q1)};
    const Pack by_swing2 = swing * swing * leading2 / norm_of(friction);
    const Pack by_growth2 = growth * growth * rough_root(leading2 / norm_of(potential));
    return rough_root(smaller(reach * reach * norm(x), smaller(by_swing2, by_growth2)));
  }

  /// The longest accurate step on the real axis. A long one cancels where both solutions are
  /// present, as in a standing wave.
  Arrival step_toward(State& state, double x, double target, double growth, Number* terms) const {
    const double left = target - x;
    const double longest = -largest(-longest_step(x, growth));
    double share = longest < std::abs(left) ? longest / std::abs(left) : 1;
    for (int halvings = 0;; ++halvings, share /= 2) {
      Arrival arrival{share < 1 ? x + share * left : target, 0};
      const State next = step(state, x, arrival.x - x, terms, &arrival.terms);
      if (any_above(next.noise - state.noise, worst_noise) && halvings < 30) continue;
      state = next;
      return arrival;
    }
  }

  /// With t_n the Taylor term of order n, the equation reads
  ///   (n+2)(n+1) t_(n+2) = (n+1)(a0 + a1 n) t_(n+1) + (b0 + b1 n + b2 n(n-1)) t_n
  ///                        + i (c0 + c1 n) t_(n-1).
  template <class Place>
  State step(const State& from, const Place& x, const Place& h, Number* terms,
             int* count = nullptr) const {
    const auto inverse = [](const Place& z) {
      if constexpr (is_complex<Place>) {
        return reciprocal(z);
      } else {
        return 1 / z;
      }
    };
    const Number ip2{{}, p2};
    const Place g = -1.0 * (h * inverse(x * (x + d)));
    const Number a0 = g * (p0 + x * (p1 + x * ip2));
    const Place a1 = g * (x + x + d);
    const Place b2 = g * h;
    const Number b0 = b2 * (q0 + x * Number{{}, q1});
    const Number b1 = b2 * (p1 + (x + x) * ip2);
    const auto c0 = (q1 - p2) * (b2 * h);
    const auto c1 = p2 * (b2 * h);

    Number earlier;
    Number before = from.value;
    Number term = h * from.slope;
    Series series{before, {}, size_of(before)};
    series.add(term, 1);
    if (terms != nullptr) {
      terms[0] = before;
      terms[1] = term;
    }
    int order = 0;
    do {
#pragma GCC unroll 3
      for (int repeat = 0; repeat < 3; ++repeat, ++order) {
        const auto [n, pairs, lead, divisor] = order_factors[order];
        const Number older =
            plus_product((c0 + n * c1) * times_i(earlier), b0 + n * b1 + pairs * b2, before);
        earlier = before;
        before = term;
        term = divisor * older + lead * ((a0 + n * a1) * term);
        series.add(term, order_factors[order + 2][0]);
        if (terms != nullptr) terms[order + 2] = term;
      }
    } while (!series.has_ended(term, before, order + 1, precision) && order + 5 < most_terms);
    if (count != nullptr) *count = order + 2;
    // A series that has not ended counts as one that has cancelled.
    const Pack noise = order + 5 < most_terms ? series.noise() : Pack(2 * worst_noise);
    return {series.sum, inverse(h) * series.moment, from.exponent, from.noise + noise};
  }

  /// Brings every lane near 1 if any is far from it, and returns the factor.
  static Pack rescale(State& state) {
    const Pack size = size_of(state.value);
    if (!any_above(size, 1e30) && !any_above(1e-30, size)) return 1;
    Pack factor = 1;
    for (int lane = 0; lane < width; ++lane) {
      if (!std::isnormal(size[lane])) continue;
      const int shift = std::ilogb(size[lane]);
      factor.lanes[lane] = std::ldexp(1.0, -shift);
      state.exponent.lanes[lane] += shift;
    }
    state.value = factor * state.value;
    state.slope = factor * state.slope;
    return factor;
  }
};

}  // namespace
}  // namespace gyroflux
