#include "gyroflux/frequency/multipole_sum.hpp"

#include <array>
#include <cmath>
#include <vector>

#include "gyroflux/frequency/spheroidal_mode.hpp"
#include "gyroflux/waves/radiation.hpp"
#include "gyroflux/waves/series_tail.hpp"

namespace gyroflux {
namespace {

constexpr int first_batch = 22;  // of spheroidal harmonics; enough for most orbits
constexpr int most_terms = 352;
constexpr std::size_t fewest_multipoles = 3;

/// One flux as a series in l. Even and odd l + m decay from different heights, so each has a tail.
class FluxSeries {
 public:
  void add(const FluxTerm& term) {
    const int parity = count_++ % 2;
    ceilings_[parity].push_back(term.ceiling);
    remainders_[parity] = series_tail(ceilings_[parity]).remainder;
    sum_ += term.value;
    round_off_ += term.round_off;
  }
  double sum() const { return sum_; }
  double error() const { return (remainder() + round_off_) / std::abs(sum_); }
  bool converged(double fraction) const { return remainder() <= fraction * std::abs(sum_); }

 private:
  double remainder() const { return remainders_[0] + remainders_[1]; }

  std::array<std::vector<double>, 2> ceilings_;
  std::array<double, 2> remainders_{};
  int count_ = 0;
  double sum_ = 0;
  double round_off_ = 0;
};

/// Z_lm = sum over l' of b_l'l Z_l'
void add_to_multipoles(std::vector<Multipole>& multipoles, int m, const Spheroidal& harmonic,
                       Complex amplitude) {
  for (std::size_t i = 0; i < harmonic.coefficients.size(); ++i) {
    if (i == multipoles.size()) multipoles.push_back({lowest_l(m) + static_cast<int>(i), 0.0});
    multipoles[i].amplitude += harmonic.coefficients[i] * amplitude;
  }
}

/// Drops the highest multipoles, as long as together they hold less than `fraction` of each flux.
void drop_faint_multipoles(ModeFlux& flux, double omega, double fraction) {
  double infinity = 0;
  double horizon = 0;
  while (flux.multipoles.size() > fewest_multipoles) {
    const Multipole& last = flux.multipoles.back();
    infinity += flux_at_infinity(last.amplitude, omega);
    if (!std::isnan(last.flux_horizon)) horizon += last.flux_horizon;
    if (infinity > fraction * flux.infinity || horizon > fraction * std::abs(flux.horizon)) return;
    flux.multipoles.pop_back();
  }
}

template <class Weights>
ModeFlux sum_with(const Weights& source, const CircularOrbit& orbit, int m, double truncation,
                  Multipoles multipoles) {
  const double omega = m * orbit.omega;
  const bool keep = multipoles == Multipoles::Keep;
  // On Kerr an omitted mode changes the spherical multipoles by its amplitude, not by its flux.
  const double at_infinity = keep && orbit.a != 0 ? truncation * truncation : truncation;

  ModeFlux flux;
  FluxSeries infinity;
  FluxSeries horizon;
  std::vector<Spheroidal> harmonics;
  std::vector<HarmonicValue> basis;
  for (int i = 0; i < most_terms; ++i) {
    if (i == static_cast<int>(harmonics.size())) {
      harmonics = spheroidal_harmonics(m, orbit.a * omega, i == 0 ? first_batch : 2 * i);
      basis = equatorial_harmonics(m, static_cast<int>(harmonics[0].coefficients.size()));
    }
    const SpheroidalMode mode = spheroidal_mode(orbit, m, source, harmonics[i], basis);
    infinity.add(mode.infinity);
    horizon.add(mode.horizon);
    if (keep) {
      add_to_multipoles(flux.multipoles, m, harmonics[i], mode.amplitude);
      if (orbit.a == 0) flux.multipoles[i].flux_horizon = mode.horizon.value;
    }
    if (infinity.converged(at_infinity) && horizon.converged(truncation)) break;
  }
  flux.infinity = infinity.sum();
  flux.horizon = horizon.sum();
  flux.error = infinity.error();
  flux.error_horizon = horizon.error();
  drop_faint_multipoles(flux, omega, truncation);
  return flux;
}

}  // namespace

ModeFlux sum_over_l(const CircularOrbit& orbit, int m, double truncation, Multipoles multipoles) {
  return orbit.quadrupole == 0
             ? sum_with(source_weights(orbit, m), orbit, m, truncation, multipoles)
             : sum_with(source_weights_with_quadrupole(orbit, m), orbit, m, truncation, multipoles);
}

}  // namespace gyroflux
