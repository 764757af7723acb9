#pragma once

#include <array>
#include <map>
#include <vector>

#include "gyroflux/lanes/spinning_terms.hpp"
#include "gyroflux/math/periodic_integral.hpp"
#include "gyroflux/orbit/spin_variation.hpp"

namespace gyroflux {

/// As Advance.
struct VariedAdvance {
  Varied angle, time, azimuth;
};

/// A node of the trapezoid rule on the way out, which stands for the way in too.
struct RadialNode {
  VariedAdvance advance;
  Varied weight;  ///< of a source per unit of Mino time, in its average over t
  Varied r, inverse_r, inverse_delta;
  Varied ring;             ///< r^2 - r+^2
  Varied outward, inward;  ///< -(P +- dr/dlambda) / Delta
  double height, delta, tortoise, twist;
};

/// A node of the midpoint rule on the way south, which stands for the way north too. No node is on
/// a pole.
struct PolarNode {
  VariedAdvance advance;
  Varied weight;  ///< in the average over Mino time
  Varied theta, sine, cosine;
  Varied speed, drift;  ///< dtheta/dlambda, and a E sin(theta) - L / sin(theta)
};

/// The largest derivatives in sigma along the orbit, by which round-off is magnified.
struct Sensitivity {
  double steady = 0;
  double per_l = 0, per_m = 0, per_k = 0, per_n = 0, per_frequency = 0;
  double duration = 0;  ///< the same per derivative of the frequency
};

/// What the modes of one orbit share: its nodes, and their derivatives in sigma. Nodes are made
/// when they are first asked for, and stay where they are.
class SampledOrbit {
 public:
  explicit SampledOrbit(const SpinVariation& variation);

  /// On equal intervals of the radial phase from 0 to pi.
  const std::vector<RadialNode>& radial_nodes(int intervals);
  const std::vector<PolarNode>& polar_nodes(int intervals);
  /// The source at each radial node, if has_exact_spin().
  const SpinningTerms& spinning_terms(int intervals);

  double a() const { return static_cast<double>(orbit_.radial.a); }
  bool is_varied() const { return is_varied_; }
  bool has_exact_spin() const { return orbit_.radial.sigma.value != 0; }
  const FollowedOrbit<Dual>& orbit() const { return orbit_; }
  const OrbitMeans& means() const { return means_; }
  const Sensitivity& sensitivity() const { return sensitivity_; }

 private:
  /// The oscillating parts of the Mino time, of t and of phi, and their derivatives.
  struct Oscillations {
    Oscillations(const auto& law, bool is_varied);
    VariedAdvance at(double phase, const LibrationMeans<Dual>& means) const;

    std::array<PeriodicIntegral, 3> values, slopes;
  };

  void measure_sensitivity();

  FollowedOrbit<Dual> orbit_;
  bool is_varied_;
  OrbitMeans means_;
  Oscillations radial_, polar_;
  Sensitivity sensitivity_;
  std::map<int, std::vector<RadialNode>> radial_nodes_;
  std::map<int, std::vector<PolarNode>> polar_nodes_;
  std::map<int, SpinningTerms> spinning_terms_;
};

}  // namespace gyroflux
