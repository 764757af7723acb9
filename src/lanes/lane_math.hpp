#pragma once

// Functions of a Pack, and complex numbers of Packs. Throughout these headers, Real is a Pack, or a
// dual of Packs whose slope is the derivative in sigma.
namespace gyroflux {
namespace {

using Bits = Registers<width>::Bits;
using DualPack = BasicDual<Pack>;

template <class T>
concept Scalar = std::is_arithmetic_v<T>;

// A constant is spread over the lanes here, where the instruction set can do that in one step.
template <Scalar Constant, int Width>
[[gnu::always_inline]] inline DualPack operator*(const Constant& c,
                                                 const BasicDual<PackOf<Width>>& f) {
  return Pack(c) * f;
}
template <Scalar Constant, int Width>
[[gnu::always_inline]] inline DualPack operator*(const BasicDual<PackOf<Width>>& f,
                                                 const Constant& c) {
  return Pack(c) * f;
}
template <Scalar Constant, int Width>
[[gnu::always_inline]] inline DualPack operator+(const BasicDual<PackOf<Width>>& f,
                                                 const Constant& c) {
  return f + Pack(c);
}

[[gnu::always_inline]] inline Bits bits_of(const Pack& x) { return (Bits)x.lanes; }
[[gnu::always_inline]] inline Pack from_bits(const Bits& x) { return Pack((Pack::Doubles)x); }

[[gnu::always_inline]] inline Pack magnitude(const Pack& x) {
  return from_bits(bits_of(x) & INT64_MAX);
}

/// `above` in the lanes where x > y.
[[gnu::always_inline]] inline Pack where_above(const Pack& x, const Pack& y, const Pack& above,
                                               const Pack& otherwise) {
  return Pack(x.lanes > y.lanes ? above.lanes : otherwise.lanes);
}
[[gnu::always_inline]] inline DualPack where_above(const Pack& x, const Pack& y,
                                                   const DualPack& above,
                                                   const DualPack& otherwise) {
  return {where_above(x, y, above.value, otherwise.value),
          where_above(x, y, above.slope, otherwise.slope)};
}
[[gnu::always_inline]] inline Pack larger(const Pack& x, const Pack& y) {
  return where_above(x, y, x, y);
}
[[gnu::always_inline]] inline Pack smaller(const Pack& x, const Pack& y) {
  return where_above(x, y, y, x);
}

inline double largest(const Pack& x) {
  double found = x[0];
  for (int lane = 1; lane < width; ++lane) found = x[lane] > found ? x[lane] : found;
  return found;
}

/// Within 4%, by halving the exponent.
[[gnu::always_inline]] inline Pack rough_root(const Pack& x) {
  return from_bits((bits_of(x) >> 1) + 0x1FF7A3BEA91D9B1B);
}

inline Pack root(const Pack& x) {
  Pack found = rough_root(x);
  for (int iteration = 0; iteration < 4; ++iteration) found = 0.5 * (found + x / found);
  return found;
}

[[gnu::always_inline]] inline const Pack& value_of(const Pack& x) { return x; }
[[gnu::always_inline]] inline const Pack& value_of(const DualPack& x) { return x.value; }

/// The same number in every lane.
template <class Real>
[[gnu::always_inline]] inline Real spread(const Varied& x) {
  if constexpr (is_dual<Real>) {
    return {x.value, x.slope};
  } else {
    return x.value;
  }
}

template <class Real>
struct Cx {
  Real re{}, im{};
};

template <class A, class B>
using Product = Cx<decltype(std::declval<A>() * std::declval<B>())>;

template <class T>
inline constexpr bool is_complex = false;
template <class Real>
inline constexpr bool is_complex<Cx<Real>> = true;
template <class T>
concept NotComplex = !is_complex<T>;

template <class A, class B>
[[gnu::always_inline]] inline Product<A, B> operator+(const Cx<A>& z, const Cx<B>& w) {
  return {z.re + w.re, z.im + w.im};
}
template <class A, class B>
[[gnu::always_inline]] inline Product<A, B> operator-(const Cx<A>& z, const Cx<B>& w) {
  return {z.re - w.re, z.im - w.im};
}
template <class A, class B>
[[gnu::always_inline]] inline Product<A, B> operator*(const Cx<A>& z, const Cx<B>& w) {
  return {z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re};
}
template <class A, NotComplex B>
[[gnu::always_inline]] inline Cx<A> operator+(const Cx<A>& z, const B& x) {
  return {z.re + x, z.im};
}
template <NotComplex A, class B>
[[gnu::always_inline]] inline Product<A, B> operator*(const A& x, const Cx<B>& z) {
  return {x * z.re, x * z.im};
}

/// sum + z w, in the order that lets every product be fused.
template <class Real, class A, class B>
[[gnu::always_inline]] inline Cx<Real> plus_product(const Cx<Real>& sum, const Cx<A>& z,
                                                    const Cx<B>& w) {
  return {sum.re + z.re * w.re - z.im * w.im, sum.im + z.re * w.im + z.im * w.re};
}

template <class Real>
[[gnu::always_inline]] inline Cx<Real> conjugate(const Cx<Real>& z) {
  return {z.re, -z.im};
}
template <class Real>
[[gnu::always_inline]] inline Cx<Real> times_i(const Cx<Real>& z) {
  return {-z.im, z.re};
}
template <class Real>
[[gnu::always_inline]] inline Real norm_of(const Cx<Real>& z) {
  return z.re * z.re + z.im * z.im;
}
template <class Real>
[[gnu::always_inline]] inline Cx<Real> reciprocal(const Cx<Real>& z) {
  return (1 / norm_of(z)) * conjugate(z);
}
template <class Real>
[[gnu::always_inline]] inline Cx<Pack> value_of(const Cx<Real>& z) {
  return {value_of(z.re), value_of(z.im)};
}
[[gnu::always_inline]] inline Cx<Pack> slope_of(const Cx<DualPack>& z) {
  return {z.re.slope, z.im.slope};
}
[[gnu::always_inline]] inline void add_to_slope(Cx<DualPack>& z, const Cx<Pack>& change) {
  z.re.slope = z.re.slope + change.re;
  z.im.slope = z.im.slope + change.im;
}

/// |Re z| + |Im z| of the value.
template <class Real>
[[gnu::always_inline]] inline Pack size_of(const Cx<Real>& z) {
  return magnitude(value_of(z.re)) + magnitude(value_of(z.im));
}

/// exp(i x) to round-off, for |x| < 10^6. The angle is reduced by multiples of pi/2, which is split
/// into three parts whose products are exact, and the rest is Taylor's series.
[[gnu::always_inline]] inline Cx<Pack> turn_by(const Pack& x) {
  constexpr double rounder = 0x1.8p52;
  const Pack shifted = x * (2 / pi) + rounder;
  const Pack quarters = shifted - rounder;
  const Pack y = x - quarters * 0x1.921fb544p0 - quarters * 0x1.0b4611a6p-34 -
                 quarters * 0x1.3198a2e037073p-69;
  const Pack square = y * y;
  constexpr auto taylor = [] {
    std::array<double, 18> terms{1, 1};
    for (std::size_t n = 2; n < terms.size(); ++n)
      terms[n] = -terms[n - 2] / static_cast<double>(n * (n - 1));
    return terms;
  }();
  Pack cosine = taylor[16];
  Pack sine = taylor[17];
#pragma GCC unroll 8
  for (int n = 14; n >= 0; n -= 2) {
    cosine = cosine * square + taylor[n];
    sine = sine * square + taylor[n + 1];
  }
  const Bits quadrant = bits_of(shifted);
  const Bits first = bits_of(cosine);
  const Bits second = bits_of(sine * y);
  const Bits exchange = (first ^ second) & -(quadrant & 1);
  return {from_bits(first ^ exchange ^ (((quadrant + 1) & 2) << 62)),
          from_bits(second ^ exchange ^ ((quadrant & 2) << 62))};
}

[[gnu::always_inline]] inline Cx<DualPack> turn_by(const DualPack& x) {
  const Cx<Pack> turn = turn_by(x.value);
  return {{turn.re, -turn.im * x.slope}, {turn.im, turn.re * x.slope}};
}

/// exp(i (j angle + omega time - m azimuth)) of one of the two motions.
template <class Real>
[[gnu::always_inline]] inline Cx<Real> turn_of(const VariedAdvance& advance, const Pack& j,
                                               const Real& omega, int m) {
  return turn_by(j * spread<Real>(advance.angle) + omega * spread<Real>(advance.time) -
                 spread<Real>(m * advance.azimuth));
}

/// The modes in the lanes of one register.
template <class Real>
struct LaneModes {
  int l = 0;
  Pack k, n;
  Real omega;
  double precision = 0;
};

/// A source at one radius, as weights on d_r^j (R exp(-i Phi)) with Phi' = K / Delta. They hold the
/// way out and the way in, and the average over the polar motion but for its factor i^k.
template <class Real, std::size_t Orders>
struct LaneWeights {
  std::array<Cx<Real>, Orders> values;
  std::array<Pack, Orders> sizes;  ///< what they would be if nothing in them cancelled
};

}  // namespace
}  // namespace gyroflux
