#pragma once

#include <map>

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
  double unlisted = 0;  ///< the first channel of the modes that were solved, but are not among them

 private:
  /// What one sign of the frequency has shown in the shells so far.
  struct Side {
    int first, last;                    ///< the lines that the next shell starts from
    double precision = 0;               ///< that the series needed
    std::array<int, 3> faint_shells{};  ///< in a row, at each outpost
  };
  /// The sizes of the lines of one side of a shell, by k.
  using Lines = std::map<int, WideChannels>;

  WideChannels allowed(double share) const;
  WideChannels walk(const SeriesPlan& plan, int batch, double share, const auto& take);
  WideChannels shell(int l);
  WideChannels side_of_shell(int l, int side);
  void add_lines(int l, int side, std::span<const int> wanted, Lines& lines);
  void visit_outposts(int l, int side, Lines& lines);
  Side& side_of(int side) { return sides_[side > 0 ? 0 : 1]; }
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
  std::array<Side, 2> sides_{};              ///< the positive and the negative frequencies
  double probe_precision_ = 1;
  int work_;
};

}  // namespace gyroflux
