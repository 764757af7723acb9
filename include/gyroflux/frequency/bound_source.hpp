#pragma once

#include <array>
#include <memory>
#include <span>

#include "gyroflux/math/spheroidal.hpp"
#include "gyroflux/orbit/worldline.hpp"

namespace gyroflux {

/// The source of one mode at one radius: weights on d_r^j (R exp(-i Phi)), per unit of Mino time.
/// They hold the outward and the inward passage together, and the average over the polar motion.
struct RadialWeights {
  std::array<Complex, 4> values{};
  std::array<double, 4> sizes{};  ///< what they would be if nothing in them cancelled
};

/// The source of a bound orbit for one m, on equal intervals of the radial phase from 0 to pi. It
/// keeps whatever does not depend on the mode.
class BoundSource {
 public:
  virtual ~BoundSource() = default;

  /// Does the angular work for one mode.
  virtual void choose_mode(int k, double omega, const Spheroidal& harmonic) = 0;

  /// `turns` holds exp(i (omega t - m phi)) of the radial motion, on the way out, at each node.
  virtual void fill(std::span<const Complex> turns, std::span<RadialWeights> weights) = 0;
};

/// For a body on the equator, with or without spin. The worldline must outlive the source.
std::unique_ptr<BoundSource> equatorial_source(const BoundWorldline& worldline, int m);

/// For a geodesic of any inclination. The worldline must outlive the source.
std::unique_ptr<BoundSource> inclined_source(const BoundWorldline& worldline, int m);

}  // namespace gyroflux
