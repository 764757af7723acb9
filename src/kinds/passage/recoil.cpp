#include "gyroflux/kinds/passage/recoil.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/paths/window.hpp"

namespace gyroflux {
namespace {

/// The recoil multiplies the waves of neighbouring l too, so a multipole that is left out counts
/// for more in it than its own energy.
constexpr double omission_factor = 2;

/// The energies of one m that bound its products with others.
struct Share {
  int m = 0;
  double energy = 0;
  double error = 0;    ///< relative
  double outside = 0;  ///< the part beyond the times of the recoil
};

Share share_of(const CaseResult& term, TimeSpan span, bool has_ends) {
  Share share{std::abs(term.waves.front().m), term.emission.seen_energy.value,
              term.emission.seen_energy.error};
  for (const WaveMode& whole : has_ends ? term.waves : std::span<const WaveMode>()) {
    WaveMode within = whole;
    summarise(within, span, span);
    share.outside += std::abs(whole.energy - within.energy);
  }
  return share;
}

// By Schwarz's inequality, two sets of waves carry at most the momentum 2 sqrt(E E') between them.
// For neighbouring m, whose product has the factor sin(theta) exp(i phi) / 2, it is half of that.
double doubt_of(const std::vector<Share>& shares, double remainder, bool leaves_equator) {
  double doubt = std::sqrt(shares.back().energy * remainder) + remainder;
  for (const Share& first : shares) {
    for (const Share& second : shares) {
      if (second.m != first.m + 1 && !(leaves_equator && second.m == first.m)) continue;
      // Both signs of m = 1 meet m = 0.
      const double pairs = first.m == 0 ? std::numbers::sqrt2 : 1;
      doubt += pairs * (omission_factor * (first.error + second.error) *
                            std::sqrt(first.energy * second.energy) +
                        std::sqrt(first.outside * second.outside));
    }
  }
  return doubt;
}

}  // namespace

void find_recoil(const Passage& passage, std::span<const CaseResult> terms, double remainder,
                 Emission& total) {
  std::vector<const WaveMode*> modes;
  double from = -std::numeric_limits<double>::infinity();
  for (const CaseResult& term : terms) {
    for (const WaveMode& mode : term.waves) {
      modes.push_back(&mode);
      from = std::max(from, mode.time(WaveWindow::margin + 1));
    }
  }
  const auto has_neighbour = [&](const WaveMode* mode) {
    return std::ranges::count(modes, mode->m + 1, &WaveMode::m) > 0;
  };
  const auto lacks_waves = [](const CaseResult& term) { return term.waves.empty(); };
  if (std::ranges::none_of(modes, has_neighbour) || std::ranges::any_of(terms, lacks_waves)) return;
  const bool has_ends = passage.course == Course::Encounter;
  const TimeSpan span{has_ends ? std::min(total.valid_from, from) : total.valid_from,
                      total.valid_until};
  std::vector<Share> shares;
  for (const CaseResult& term : terms) shares.push_back(share_of(term, span, has_ends));
  Momentum momentum = radiated_momentum(modes, span);
  total.recoil_doubt = doubt_of(shares, remainder, passage.survey.leaves_equator);
  if (passage.course == Course::Inspiral) {
    // Before its start the flux F turned with the orbit, which integrates to F / (i Omega). The
    // next term is as large as the departure of F from that turning, over Omega once more.
    const double omega = std::pow(passage.x, 1.5);
    const double step = modes.front()->spacing;
    const Complex flux = momentum_flux(modes, span.from).in_plane;
    const Complex later = momentum_flux(modes, span.from + step).in_plane;
    momentum.in_plane += flux / Complex(0, omega);
    total.recoil_doubt +=
        2 * std::abs(later - flux * std::polar(1.0, omega * step)) / (step * omega * omega);
  }
  total.recoil = std::hypot(std::abs(momentum.in_plane), momentum.along_axis);
}

}  // namespace gyroflux
