#include "gyroflux/waves/wave_spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyroflux {
namespace {

/// A panel's width times the duration of the waves, at which sixteen points give six digits.
constexpr double panel_phase = 20;
/// Between the ends of each panel on the way down to zero.
constexpr double falling_ratio = 6;
/// The largest value of j_15, by which the last coefficients reach the waves.
constexpr double highest_bessel = 0.08;
/// Of a panel's content. Its truncation is as large only if its coefficients do not fall at all.
constexpr double noise_share = 0.03;
/// Of the allowed error, for each multipole that a transform leaves out.
constexpr double omitted_share = 0.02;

/// What something adds to the waves at most.
struct Size {
  double strain = 0;
  double psi4 = 0;
};

/// `of` takes the coefficients of one multipole to a size of H.
template <class Measure>
Size size_of(const SpectralPanel& panel, const Measure& of) {
  const double width = (panel.high - panel.low) / (2 * pi);
  Size size;
  for (std::size_t l = 0; l < panel.strain.size(); ++l) {
    size.strain = std::max(size.strain, width * of(panel.strain[l]));
    size.psi4 = std::max(size.psi4, width * of(panel.psi4[l]));
  }
  return size;
}

Size content(const SpectralPanel& panel) {
  return size_of(panel, [](const auto& coefficients) {
    double mean_square = 0;
    for (int n = 0; n < gauss_points; ++n) mean_square += std::norm(coefficients[n]) / (2 * n + 1);
    return std::sqrt(mean_square);
  });
}

Size truncation(const SpectralPanel& panel) {
  return size_of(panel, [](const auto& coefficients) {
    return highest_bessel *
           (std::abs(coefficients[gauss_points - 1]) + std::abs(coefficients[gauss_points - 2]));
  });
}

class Sampler {
 public:
  Sampler(const Transform& transform, const SpectrumGoal& goal)
      : transform_(transform), goal_(goal), first_width_(panel_phase / goal.duration) {}

  WaveSpectrum spectrum() && {
    probe();
    const double start = first_width_ / 4;
    rise_from(start);
    rise_from(-start);
    fall_from(start);
    return {goal_.centre, std::move(panels_)};
  }

 private:
  /// A low estimate of the waves, so that no faint panel is held to its own size.
  void probe() {
    const double frequency = goal_.frequency;
    least_ = {2 * goal_.least_psi4 / (frequency * frequency), goal_.least_psi4};
    for (const double omega : {frequency / 2, frequency, 2 * frequency, -frequency / 2}) {
      const double width = std::min(std::abs(omega), 1 / goal_.duration) / (2 * pi);
      for (const Complex value : transform_(omega, negligible(omega, width))) {
        least_.strain = std::max(least_.strain, width * std::abs(value));
        least_.psi4 = std::max(least_.psi4, width * std::abs(value) * omega * omega / 2);
      }
    }
  }

  Size allowed() const {
    return {goal_.accuracy * std::max(total_.strain, least_.strain),
            goal_.accuracy * std::max(total_.psi4, least_.psi4)};
  }

  bool is_allowed(Size size) const {
    return !(size.strain > allowed().strain || size.psi4 > allowed().psi4);
  }

  /// The way ends at 2, after two panels that add little or one that adds far less.
  int quieter(int quiet, Size added) const {
    if (!is_allowed(added)) return 0;
    return quiet + (is_allowed({30 * added.strain, 30 * added.psi4}) ? 2 : 1);
  }

  double negligible(double omega, double width) const {
    return omitted_share * std::min(allowed().strain, 2 * allowed().psi4 / (omega * omega)) / width;
  }

  SpectralPanel panel_on(double from, double to) const {
    const GaussRule& rule = gauss_rule();
    SpectralPanel panel{std::min(from, to), std::max(from, to)};
    const double width = panel.high - panel.low;
    for (int i = 0; i < gauss_points; ++i) {
      const double omega = std::midpoint(from, to) + rule.nodes[i] * width / 2;
      const std::vector<Complex> values = transform_(omega, negligible(omega, width / (2 * pi)));
      panel.strain.resize(std::max(panel.strain.size(), values.size()));
      panel.news.resize(panel.strain.size());
      panel.psi4.resize(panel.strain.size());
      const Complex shift = std::polar(1.0, -omega * goal_.centre);
      for (std::size_t l = 0; l < values.size(); ++l) {
        for (int n = 0; n < gauss_points; ++n) {
          const Complex share = rule.to_legendre[n][i] * shift * values[l];
          panel.strain[l][n] += share;
          panel.news[l][n] += Complex(0, -omega) * share;
          panel.psi4[l][n] += omega * omega / 2 * share;
        }
      }
    }
    return panel;
  }

  /// What a narrower panel cannot follow is noise.
  bool may_split(double from, double to) const {
    return std::abs(to - from) >
           std::min({first_width_ / 8, goal_.narrowest_line, std::abs(from + to) / 8});
  }

  /// Returns the number of panels that it took.
  int cover(double from, double to) {
    SpectralPanel panel = panel_on(from, to);
    if (!is_allowed(truncation(panel)) && may_split(from, to)) {
      const double middle = std::copysign(std::sqrt(from * to), from);
      const int first = cover(from, middle);
      return first + cover(middle, to);
    }
    const Size own = content(panel);
    is_noise_ = truncation(panel).psi4 > noise_share * own.psi4 && !may_split(from, to);
    total_ = {total_.strain + own.strain, total_.psi4 + own.psi4};
    panels_.push_back(std::move(panel));
    return 1;
  }

  void rise_from(double omega) {
    double width = first_width_;
    for (int quiet = 0; std::abs(omega) < goal_.highest_frequency &&
                        (quiet < 2 || (omega > 0 && omega < 2 * goal_.frequency));) {
      const double next = omega + std::copysign(std::min(width, 3 * std::abs(omega)), omega);
      const Size before = total_;
      if (const int count = cover(omega, next); count > 1) {
        width = std::abs(next - omega) / std::sqrt(count);
      } else if (const Size left = truncation(panels_.back());
                 is_allowed({100 * left.strain, 100 * left.psi4})) {
        width *= 1.3;
      }
      quiet = quieter(quiet, {total_.strain - before.strain, total_.psi4 - before.psi4});
      omega = next;
      // Round-off grows with the frequency, and the waves only fall.
      if (is_noise_ && std::abs(omega) > 2 * goal_.frequency) return;
    }
  }

  /// The two signs of omega go together, since their 1 / omega cancels.
  void fall_from(double omega) {
    for (int quiet = 0; quiet < 2 && omega > falling_ratio * goal_.lowest_frequency;
         omega /= falling_ratio) {
      const std::size_t first = panels_.size();
      cover(omega, omega / falling_ratio);
      cover(-omega, -omega / falling_ratio);
      std::vector<Complex> sums;
      double turning = 0;
      for (std::size_t i = first; i < panels_.size(); ++i) {
        const SpectralPanel& panel = panels_[i];
        sums.resize(std::max(sums.size(), panel.strain.size()));
        for (std::size_t l = 0; l < panel.strain.size(); ++l)
          sums[l] += (panel.high - panel.low) / (2 * pi) * panel.strain[l][0];
        turning += content(panel).strain * std::min(1.0, omega * goal_.reach);
      }
      double largest = 0;
      for (const Complex sum : sums) largest = std::max(largest, std::abs(sum));
      quiet = quieter(quiet, {largest + turning, 0});
    }
  }

  const Transform& transform_;
  const SpectrumGoal& goal_;
  double first_width_;
  bool is_noise_ = false;  ///< the last panel
  Size least_;
  Size total_;
  std::vector<SpectralPanel> panels_;
};

/// The sum of coefficients[n] (-i)^n j_n.
Complex bessel_sum(const Coefficients& coefficients, const GaussValues& j) {
  Complex even;
  Complex odd;
  for (int n = 0; n < gauss_points; n += 4) {
    even += coefficients[n] * j[n] - coefficients[n + 2] * j[n + 2];
    odd += coefficients[n + 1] * j[n + 1] - coefficients[n + 3] * j[n + 3];
  }
  return even + Complex(odd.imag(), -odd.real());
}

}  // namespace

WaveSpectrum sample_spectrum(const Transform& transform, const SpectrumGoal& goal) {
  return Sampler(transform, goal).spectrum();
}

std::vector<Complex> waves_at(const WaveSpectrum& spectrum,
                              std::vector<Coefficients> SpectralPanel::*series, double u) {
  const double time = u - spectrum.centre;
  std::vector<Complex> values;
  for (const SpectralPanel& panel : spectrum.panels) {
    const std::vector<Coefficients>& own = panel.*series;
    values.resize(std::max(values.size(), own.size()));
    const double width = panel.high - panel.low;
    const GaussValues j = spherical_bessels(width / 2 * time);
    const Complex factor =
        std::polar(width / (2 * pi), -std::midpoint(panel.low, panel.high) * time);
    for (std::size_t l = 0; l < own.size(); ++l) values[l] += factor * bessel_sum(own[l], j);
  }
  return values;
}

}  // namespace gyroflux
