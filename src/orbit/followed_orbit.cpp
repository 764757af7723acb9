#include "gyroflux/orbit/followed_orbit.hpp"

#include <numbers>
#include <stdexcept>

namespace gyroflux {
namespace {

/// The means over Mino time of the functions that `of` gives at a point, and last the frequency.
/// The error of the trapezoid rule is squared by each doubling.
template <template <class> class Law, class Number, class Functions>
auto mino_means(const Law<Number>& law, const Functions& of) {
  constexpr std::size_t count = std::tuple_size_v<decltype(of(law.at(0.0)))>;
  std::array<Number, count + 1> sums{};
  std::array<Extended, count + 1> sizes{};
  const auto add = [&](int node, int intervals, Extended weight) {
    const auto point = law.at(std::numbers::pi_v<Extended> * node / intervals);
    const auto values = of(point);
    for (std::size_t i = 0; i <= count; ++i) {
      const Number term = weight * (i < count ? values[i] * point.dwell : point.dwell);
      sums[i] = sums[i] + term;
      sizes[i] += std::abs(plain(term));
    }
  };
  constexpr int fewest = 4;
  for (int node = 0; node <= fewest; ++node) add(node, fewest, node % fewest == 0 ? 0.5 : 1);
  for (int intervals = 2 * fewest; intervals <= 1 << 15; intervals *= 2) {
    const auto before = sums;
    for (int node = 1; node < intervals; node += 2) add(node, intervals, 1);
    bool has_settled = true;
    for (std::size_t i = 0; i <= count; ++i) {
      has_settled &= std::abs(plain(sums[i]) - 2 * plain(before[i])) <= 1e-13L * sizes[i];
    }
    if (!has_settled) continue;
    for (std::size_t i = 0; i < count; ++i) sums[i] = sums[i] / sums[count];
    sums[count] = intervals / sums[count];
    return sums;
  }
  throw std::runtime_error("an average over the orbit does not converge");
}

template <template <class> class Law, class Number>
LibrationMeans<Number> rate_means(const Law<Number>& law) {
  const auto means = mino_means(law, [](const auto& point) {
    return std::array{point.time_rate, point.azimuth_rate};
  });
  return {means[2], means[0], means[1]};
}

template <class Number>
RadialLaw<Number> radial_law(Extended a, const Number& sigma, const OrbitShape<Number>& shape) {
  return {a, sigma, shape.p, root_of(shape.e_squared),
          BoundPotential<Number>(a, sigma, shape.cos_inclination).constants(shape)};
}

template <class Number>
PolarLaw<Number> polar_law(const RadialLaw<Number>& radial, const OrbitShape<Number>& shape) {
  const OrbitConstants<Number>& constants = radial.constants;
  const Extended a = radial.a;
  return {shape.cos_inclination, root_of(shape.sin_squared), constants.tilted,
          a * a * constants.binding / (constants.tilted * constants.tilted),
          a * a * constants.energy};
}

template <class Number>
Number total_angular_momentum(const RadialLaw<Number>& radial) {
  return root_of(radial.constants.carter + radial.x() * radial.x());
}

}  // namespace

template <class Number>
LibrationMeans<Number> means_of(const RadialLaw<Number>& law) {
  return rate_means(law);
}

template <class Number>
LibrationMeans<Number> means_of(const PolarLaw<Number>& law) {
  return rate_means(law);
}

// With z = cos(theta), the turning points r and z move by
//   -r P(r) <1 / (r^2 + a^2 z^2)> / q   and   -a z (L - a E (1 - z^2)) <1 / (r^2 + a^2 z^2)> / q,
// each averaged over the other motion.
template <class Number>
OrbitShape<Number> turning_point_shift(Extended a, const OrbitShape<Number>& shape,
                                       bool is_on_separatrix) {
  // The shift of e is a difference over e. At this e its round-off and its e^2 are both negligible.
  constexpr Extended least_e = 1e-7L;
  OrbitShape<Number> resolved = shape;
  if (plain(shape.e_squared) < least_e * least_e)
    resolved.e_squared = shape.e_squared + least_e * least_e;
  const RadialLaw<Number> radial = radial_law<Number>(a, 0, resolved);
  const Number& e = radial.e;
  const Number q = total_angular_momentum(radial);
  const Number inner = shape.p / (1 + e);
  const Number outer = shape.p / (1 - e);

  const auto by_polar = mino_means(polar_law(radial, resolved), [&](const auto& point) {
    const Number height = a * a * point.coordinate * point.coordinate;
    return std::array{1 / (inner * inner + height), 1 / (outer * outer + height)};
  });
  const Number inward = -radial.radial_energy(inner) * by_polar[0] / q;
  const Number outward = -radial.radial_energy(outer) * by_polar[1] / q;

  const auto at_top = [&](const Number& r) { return 1 / (r * r + a * a * shape.sin_squared); };
  const auto top = [&](const auto& point) { return std::array{at_top(point.coordinate)}; };
  const OrbitConstants<Number>& constants = radial.constants;
  const Number righting = shape.sin_squared * a *
                          (constants.tilted - a * constants.energy * shape.cos_inclination) *
                          (is_on_separatrix ? at_top(inner) : mino_means(radial, top)[0]) / q;
  return {.p = shape.p * ((1 + e) * inward + (1 - e) * outward) / 2,
          .e_squared = shape.e_squared * (1 - e * e) * (outward - inward) / e,
          .cos_inclination = righting,
          .sin_squared = -2 * shape.cos_inclination * righting};
}

template <class Number>
FollowedOrbit<Number>::FollowedOrbit(Extended a, const Number& sigma,
                                     const OrbitShape<Number>& turning, SpinModel model)
    : radial{a, 0, 1, 0, {}, 0, 1} {
  OrbitShape<Number> shape = turning;
  const bool is_linear = model == SpinModel::Linear;
  if (is_linear) {
    const OrbitShape<Number> shift = turning_point_shift(a, turning);
    shape = {turning.p - sigma * shift.p, turning.e_squared - sigma * shift.e_squared,
             turning.cos_inclination - sigma * shift.cos_inclination,
             turning.sin_squared - sigma * shift.sin_squared};
  }
  radial = radial_law<Number>(a, is_linear ? Number(0) : sigma, shape);
  polar = polar_law(radial, shape);
  const OrbitConstants<Number>& own = radial.constants;
  energy = own.energy;
  angular_momentum = own.orbital + radial.sigma * own.energy;
  carter = own.carter;
  if (!is_linear) return;

  const Number q = total_angular_momentum(radial);
  const Number x = radial.x();
  spin_over_q = sigma / q;
  radial.time_shift = 1.5L * spin_over_q;
  polar.time_scale = polar.time_scale - a * a * radial.time_shift;
  energy = energy - spin_over_q * own.binding / 2;
  angular_momentum = angular_momentum - spin_over_q * (a - own.energy * own.orbital / 2);
  const Number q_less_x = plain(x) > 0 ? own.carter / (q + x) : q - x;
  carter = carter + spin_over_q * (own.energy * own.carter + 2 * a * q_less_x);
}

template struct FollowedOrbit<Dual>;
template struct FollowedOrbit<BasicDual<Dual>>;
template LibrationMeans<Dual> means_of(const RadialLaw<Dual>&);
template LibrationMeans<Dual> means_of(const PolarLaw<Dual>&);
template OrbitShape<Extended> turning_point_shift(Extended, const OrbitShape<Extended>&, bool);
template OrbitShape<Dual> turning_point_shift(Extended, const OrbitShape<Dual>&, bool);

}  // namespace gyroflux
