#include "measured_wave.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/waves/wave_comparison.hpp"

namespace gyroflux {
namespace {

/// The relative error of the missing past, in any direction of the complex plane.
constexpr double past_doubt = 0.25;
/// Two totals can agree by chance, so this share of the most that the waves' distance could do to
/// one is added, as for the energy in `distance`.
constexpr double chance_share = 0.3;
/// |h| and its slope are taken as straight between this many points of each sample's interval.
constexpr int points_per_sample = 4;

Extrapolation totals_of(WaveMode& mode, const WaveWindow& window, const EncounterEnds& ends,
                        const std::optional<Radiated>& beyond) {
  summarise(mode, {window.from, window.until}, {window.valid_from, window.valid_until});
  Extrapolation totals = beyond ? Extrapolation{*beyond, {}} : ends.beyond_window(mode);
  totals.value.add(1, {mode.energy, mode.angular_momentum});
  return totals;
}

Radiated change(const Radiated& from, const Radiated& to) {
  return {std::abs(to.energy - from.energy), std::abs(to.angular_momentum - from.angular_momentum)};
}

double gross_angular_momentum(const WaveMode& mode, const std::vector<Complex>& news,
                              TimeSpan span) {
  std::vector<Complex> sizes(news.size());
  for (std::size_t i = 0; i < news.size(); ++i) sizes[i] = std::abs(mode.strain[i] * news[i]);
  return std::abs(mode.m * integral(mode, sizes, span).real()) / (16 * pi);
}

}  // namespace

WaveMode superposed(WaveMode mode, Complex factor, const WaveMode& other) {
  for (std::size_t i = 0; i < mode.psi4.size(); ++i) {
    mode.psi4[i] += factor * other.psi4[i];
    mode.strain[i] += factor * other.strain[i];
  }
  return mode;
}

MeasuredWave measure_wave(const CompletedWave& fine, const std::optional<CompletedWave>& coarse,
                          const WaveWindow& window, const EncounterEnds& ends) {
  const TimeSpan radiating{window.from, window.until};
  const TimeSpan valid{window.valid_from, window.valid_until};
  MeasuredWave measured{fine.mode, {}};
  WaveMode& mode = measured.mode;
  WaveDoubt& doubt = measured.doubt;
  const Extrapolation totals = totals_of(mode, window, ends, fine.beyond);
  doubt.totals = totals.doubt;

  WaveMode other = coarse ? coarse->mode : superposed(mode, -1, mode);
  doubt.totals.add(
      1, change(totals.value,
                totals_of(other, window, ends, coarse ? coarse->beyond : std::nullopt).value));
  WaveMode gap = superposed(mode, -1, other);
  summarise(gap, radiating, valid);
  const std::vector<Complex> news = mode.news();
  doubt.totals.add(chance_share, {std::sqrt(std::abs(gap.energy * mode.energy)),
                                  gross_angular_momentum(gap, news, radiating)});

  for (const Complex direction : {Complex(1), Complex(0, 1)}) {
    WaveMode moved = superposed(mode, past_doubt * direction, fine.past);
    doubt.totals.add(1, change(totals.value, totals_of(moved, window, ends, fine.beyond).value));
  }
  const auto bound = [&](const std::vector<Complex>& of_gap, const std::vector<Complex>& of_past) {
    return highest(mode, of_gap, valid) + past_doubt * highest(mode, of_past, valid);
  };
  const double between_samples = interpolation_error(mode, valid);
  // What the samples miss is as fast as they are, so each integration takes a spacing / 2 off it.
  doubt.psi4 = bound(gap.psi4, fine.past.psi4) + between_samples;
  doubt.news = bound(gap.news(), fine.past.news()) + between_samples * 2 * mode.spacing;
  doubt.strain =
      bound(gap.strain, fine.past.strain) + between_samples * 2 * mode.spacing * mode.spacing;
  doubt.gross_angular_momentum = gross_angular_momentum(mode, news, radiating);
  mode.energy = totals.value.energy;
  mode.angular_momentum = totals.value.angular_momentum;
  return measured;
}

// The true peak is at a time when |h| could be the highest, and either its slope could be zero or
// the valid times end. The errors reach to all such times.
void bound_peak(WaveMode& mode, double strain_doubt, double news_doubt, TimeSpan valid) {
  const std::vector<Complex> news = mode.news();
  mode.error_peak_time = mode.error_peak_frequency = 0;
  struct Point {
    double u, height, slope, frequency, rate_doubt;
  };
  const auto point_at = [&](double u) {
    const Complex strain = mode.at(mode.strain, u);
    const double height = std::abs(strain);
    const Complex rate = mode.at(news, u) / strain;
    const double rate_doubt =
        (news_doubt + std::abs(rate) * strain_doubt) / std::max(height - strain_doubt, 0.0);
    return Point{u, height, rate.real(), -rate.imag(), rate_doubt};
  };
  const double lowest = mode.peak_amplitude - 2 * strain_doubt;
  const auto admit = [&](const Point& point) {
    if (point.height < lowest) return;
    mode.error_peak_time = std::max(mode.error_peak_time, std::abs(point.u - mode.peak_time));
    const double gap = std::abs(point.frequency - mode.peak_frequency) + point.rate_doubt;
    if (!(gap <= mode.error_peak_frequency)) mode.error_peak_frequency = gap;
  };
  admit(point_at(mode.peak_time));
  Point before = point_at(valid.from);
  if (!(before.slope > before.rate_doubt)) admit(before);
  while (before.u < valid.until) {
    const Point after =
        point_at(std::min(before.u + mode.spacing / points_per_sample, valid.until));
    if (!(std::abs(after.slope) > after.rate_doubt)) admit(after);
    for (const double sign : {-1, 1}) {
      const double first = before.slope + sign * before.rate_doubt;
      const double second = after.slope + sign * after.rate_doubt;
      if (!(first * second < 0) || !std::isfinite(first * second)) continue;
      // A step of the secant method more, since the crossing may be far nearer than the points.
      const Point near = point_at(std::lerp(before.u, after.u, first / (first - second)));
      const double left = near.slope + sign * near.rate_doubt;
      const double u = near.u + left * (after.u - before.u) / (first - second);
      admit(point_at(std::isfinite(u) ? std::clamp(u, before.u, after.u) : near.u));
    }
    before = after;
  }
  if (!(before.slope < -before.rate_doubt)) admit(before);
}

}  // namespace gyroflux
