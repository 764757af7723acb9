#pragma once

#include "gyroflux/frequency/bound_spectrum.hpp"
#include "gyroflux/frequency/mode_batches.hpp"
#include "gyroflux/frequency/spectral_line.hpp"
#include "gyroflux/waves/series_walk.hpp"

namespace gyroflux {

/// As for sum_bound_spectrum.
struct SpectrumGoal {
  double tolerance = 0;
  Channels floor{};
  std::optional<HeldFixed> derivative{};
  bool lists_modes = true;
};

BoundFlux sum_spectrum(const BoundOrbit& orbit, int m, const SpectrumGoal& goal,
                       const StopPoll& should_stop);

/// One pass over the modes of one m. They lie in shells of equal l, and in each shell on lines of
/// equal k. Positive and negative frequencies are summed apart, since the flux has a deep gap
/// between them.
class SpectrumWalk {
 public:
  struct Stopped {};

  /// Throws Stopped, or std::runtime_error if there is no result.
  SpectrumWalk(ModeBatches& solver, int m, const SpectrumGoal& goal, const StopPoll& should_stop);

  WideChannels values{}, errors{}, round_off{};
  WideChannels remainders{};  ///< the part of the errors that is for the modes left out
  Channels geodesic{};
  std::vector<BoundMode> modes;

 private:
  struct LineRange {
    int first, last;
  };

  WideChannels allowed(double share) const;
  WideChannels walk(const SeriesPlan& plan, int batch, double share, const auto& take);
  WideChannels shell(int l);
  WideChannels side_of_shell(int l, int side);
  WideChannels line(int l, int k, int side);
  int last_that_matters(int l, int k, int side, const SpectralLine& shape);
  void solve(int l, std::span<const ModeIndex> batch, const WideAllowance& allowance,
             double& precision);
  void add_modes(int l, std::span<const ModeIndex> batch, std::span<WideChannels> sizes,
                 double& precision);

  ModeBatches& solver_;
  const BoundOrbit& orbit_;
  int m_;
  SpectrumGoal goal_;
  const StopPoll& should_stop_;
  std::size_t channels_;
  double end_share_;
  double spin_coupling_;  ///< the usual size of a derivative in sigma, over that of its rate
  WideChannels gross_{};
  WideChannels scatter_{}, scatter_unit_{};  ///< its square in that unit, as it adds in quadrature
  std::array<LineRange, 2> peaks_{};         ///< of the positive and the negative frequencies
  /// What the series needed on the last line of each side, and for the last probes.
  std::array<double, 2> line_precision_{};
  double probe_precision_ = 1;
  int work_;
};

}  // namespace gyroflux
