#pragma once

#include <cstdint>

#include "gyroflux/frequency/transient_source.hpp"
#include "gyroflux/paths/cuts.hpp"
#include "gyroflux/waves/wave_spectrum.hpp"

namespace gyroflux {

/// The Fourier transform of one m of an encounter's waves, from the infinite past on. It goes up to
/// a cut, or with none to the infinite future.
///
/// The integral along the path does not converge by itself, but it oscillates. So at each frequency
/// the source fades over many periods, which changes the transform by less than rounding does.
class EncounterTransform {
 public:
  /// `step` is that of `follow`.
  EncounterTransform(const Passage& passage, int m, std::optional<Cut> fall, double step);

  /// All that the path itself decides.
  SpectrumGoal goal() const;

  /// As a Transform.
  std::vector<Complex> at(double omega, double negligible, int most_multipoles);

  /// The work so far, as the number of point-steps of a grid that take as long.
  std::int64_t point_steps() const { return point_steps_; }

 private:
  /// The weights with n + j + k <= 3, without their phase.
  using Weights = std::array<Complex, 20>;

  /// The time at which the waves leave that come from far away in this direction of time: the
  /// advanced one for the past, and the retarded one for the future.
  double clock(double time, double r, int direction) const;
  double clock_rate(const WorldlineEvent& event, int direction) const;
  /// The clock beyond which nothing in the source turns nearly as fast as the wave.
  double core_edge(double omega, int direction) const;
  double phase_rate(double time, double omega) const;
  void add_nodes(std::vector<TransientNode>& nodes, double omega, int direction) const;

  double a_;
  int m_;
  std::optional<Cut> fall_;
  Track track_;
  std::vector<Weights> weights_;
  double middle_ = 0;  ///< the T of periapsis, or of the cut
  std::int64_t point_steps_ = 0;
};

}  // namespace gyroflux
