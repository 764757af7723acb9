#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "gyroflux/frequency/mode_rates.hpp"
#include "gyroflux/frequency/orbit_memory.hpp"

namespace gyroflux {

/// A number for each channel, and then for the derivative of each.
using WideChannels = std::array<double, 2 * channel_count>;

/// A mode is refined until each number meets the relative or its absolute error, or round-off.
struct WideAllowance {
  double relative = 0;
  WideChannels absolute{};
  /// Takes half the nodes, and so cannot check them. An alias only makes a faint mode look
  /// brighter.
  bool is_glance = false;
};

struct ModeIndex {
  int k, n;
};

struct RatedMode {
  MeasuredChannels values, slopes;
  MeasuredChannels geodesic;  ///< the values at sigma = 0, if the orbit is linear in sigma

  const Measured& operator[](std::size_t c) const {
    return c < channel_count ? values[c] : slopes[c - channel_count];
  }
};

/// Solves the modes of one orbit and one m >= 0, a batch at a time, and chooses the nodes and the
/// precision of each batch.
class ModeBatches {
 public:
  /// With `derivative`, the modes have derivatives in sigma, at which that is held fixed.
  ModeBatches(OrbitMemory& memory, int m, std::optional<HeldFixed> derivative,
              Instructions instructions = widest_instructions());

  /// From now on there is one channel, ModeRates::strain_size, in place of the rates. The orbit
  /// must not be linear in sigma.
  void measure_strain(double spin) { strain_spin_ = spin; }
  bool measures_strain() const { return strain_spin_.has_value(); }

  /// Up to batch_size modes. Their series end at about the `precision`, if that proves enough, and
  /// it is then set to what they needed.
  void solve(int l, std::span<const ModeIndex> modes, const WideAllowance& allowance,
             double& precision);

  /// These three are about the last batch.
  const RatedMode& rates(int lane) const { return rates_[lane]; }
  BoundMode mode(int lane) const;
  int samples() const { return samples_; }

  /// How many of the WideChannels are in use.
  std::size_t channels() const {
    return strain_spin_ ? 1 : has_derivative_ ? 2 * channel_count : channel_count;
  }

  /// The orbit whose spectrum this is, which is the geodesic of one that is linear in sigma.
  const BoundOrbit& orbit() const { return orbit_; }
  double frequency(int k, int n) const { return passes_.front().rates.frequency(k, n).value; }

  /// As in BoundModeSolver.
  std::array<double, 2> turning_frequencies(int k) const;

 private:
  /// The modes with their derivatives in one direction.
  struct Pass {
    std::shared_ptr<SampledOrbit> orbit;
    ModeRates rates;
    std::unique_ptr<BatchSolver> solver;
    ModeBatch batch{};
    BatchModes modes{};
  };

  /// Rates per unit of the radial phase, which bound how fast the integrand turns.
  struct Probe {
    double polar, time, azimuth, tortoise, twist;
  };

  double bandwidth(int k, double omega) const;
  void measure(int intervals);

  BoundOrbit orbit_;
  int m_;
  double linear_sigma_;
  bool has_derivative_;
  std::optional<double> strain_spin_;
  /// The first gives the part linear in sigma, if there is one, and the last the derivatives.
  std::vector<Pass> passes_;
  std::vector<Probe> probes_;
  std::array<RatedMode, batch_size> rates_{};
  int samples_ = 0;
  double oversampling_ = 1;  ///< what the last modes needed, over their bandwidth
};

}  // namespace gyroflux
