#include "encounter_ends.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/quadrature.hpp"
#include "gyroflux/paths/survey.hpp"

namespace gyroflux {
namespace {

/// The extrapolation is repeated from this share of the age further in.
constexpr double checked_share = 0.3;
/// If its error falls only as 1 / age, the two then differ by 3/7 of the outer one's error.
constexpr double check_factor = 2.5;
/// Of the extrapolated part, since the two can agree by chance.
constexpr double least_doubt = 0.15;
/// Beyond this radius a body that is fast enough for its direction to matter moves straight.
constexpr double far_away = 1e5;

double direction_at_infinity(const Passage& passage, bool is_outgoing) {
  const double step = (is_outgoing ? 1 : -1) * survey_step;
  SpinningBody body = body_of(passage.anchor);
  const auto is_beyond = [](double r) {
    return [r](const WorldlineEvent& event) { return radius(event) > r; };
  };
  if (is_outgoing) {
    body = follow(motion_of(passage), body, step, is_beyond(1.01 * body.position[1]))
               .events.back()
               .body;
  }
  const Passage plain = without_helix(passage);
  const WorldlineEvent far =
      follow(motion_of(plain), body, step, is_beyond(far_away)).events.back();
  return far.body.position[3] + std::atan2(radius(far) * far.velocity[3], far.velocity[1]);
}

}  // namespace

// At the angle Theta from its velocity, h = 2 E v^2 sin^2 Theta / (1 - v cos Theta) (Smarr, Phys.
// Rev. D 15, 2069). Its multipoles about that axis are turned to the hole's frame.
Complex strain_of_free_flight(double energy, double direction, int l, int m) {
  if (!(energy > 1)) return 0;
  const double speed = std::sqrt(1 - 1 / (energy * energy));
  // The beam is 1 / E wide.
  const int nodes = l + static_cast<int>(20 * energy);
  const std::vector<double> weights = fejer_weights(nodes);
  double along_axis = 0;
  for (int j = 0; j < nodes; ++j) {
    const double angle = pi * (j + 0.5) / nodes;
    along_axis += 4 * pi * weights[j] * energy * std::pow(speed * std::sin(angle), 2) /
                  (1 - speed * std::cos(angle)) * spin_harmonics(0, l - 1, angle).back();
  }
  const double turned = harmonic_ladders(m, l - lowest_l(m) + 1, pi / 2).back().twice /
                        harmonic_ladders(0, l - 1, 1e-9).back().twice;
  return std::polar(1.0, -m * direction) * along_axis * turned;
}

// On a parabola r ~ age^(2/3) and the rates fall as r^-5. On a hyperbola r ~ age, and they fall as
// r^-4. An orbit passes from the first to the second as the share `free` of v^2 grows.
EncounterEnds::EncounterEnds(const Passage& passage, const WaveWindow& window)
    : energy_(passage.energy) {
  if (passage.course != Course::Encounter) return;
  const double r = window.outer_radius;
  const double speed_squared = 1 - (1 - 2 / r) / (energy_ * energy_);
  const double free = (1 - 1 / (energy_ * energy_)) / speed_squared;
  power_ = std::lerp(10.0 / 3, 4.0, free);
  longest_step_ = (window.until - window.from) / 4;
  const double flight = std::lerp(2.0 / 3, 1.0, free) * r / std::sqrt(speed_squared);
  const auto add_end = [&](double time, double outward) {
    ends_.push_back({time, outward, flight - outward * r,
                     energy_ > 1 ? direction_at_infinity(passage, outward > 0) : 0});
  };
  add_end(window.from, -1);
  if (passage.survey.fate == Fate::Escaped) add_end(window.until, 1);
}

// The angular momentum is the area that h sweeps in the complex plane on its way to its limit: a
// triangle, and a sliver whose rate falls as fast as that of the energy.
Radiated EncounterEnds::beyond(const WaveMode& mode, const std::vector<Complex>& news,
                               Complex limit, const End& end, double step_back) const {
  const double u = end.time - end.outward * step_back;
  const double span = (end.age - step_back) / (power_ - 1);
  const Complex strain = mode.at(mode.strain, u);
  const Complex rate = mode.at(news, u);
  const double area = end.outward * std::imag(strain * std::conj(limit)) +
                      span * std::imag((strain - limit) * std::conj(rate));
  return {span * std::norm(rate) / (16 * pi), mode.m * area / (16 * pi)};
}

Complex EncounterEnds::mean_limit(int l, int m) const {
  Complex sum;
  for (const End& end : ends_) sum += strain_of_free_flight(energy_, end.direction, l, m);
  return sum / 2.0;
}

// The triangle as above, and the rest by Gauss's rule in the logarithm of the age.
std::vector<Radiated> EncounterEnds::beyond_window(const WaveSpectrum& spectrum, int m) const {
  constexpr int panels = 8;
  constexpr double folds_per_panel = 1.5;
  const GaussRule& rule = gauss_rule();
  std::vector<Radiated> sums;
  for (const End& end : ends_) {
    // What takes the spectrum's strain to its distance from the limit.
    std::vector<Complex> shifts = waves_at(spectrum, &SpectralPanel::strain, end.time);
    sums.resize(shifts.size());
    for (std::size_t i = 0; i < shifts.size(); ++i) {
      const int l = lowest_l(m) + static_cast<int>(i);
      const Complex limit = strain_of_free_flight(energy_, end.direction, l, m);
      const Complex mean = mean_limit(l, m);
      sums[i].add(1 / (16 * pi),
                  {0, m * end.outward * std::imag((shifts[i] + mean) * std::conj(limit))});
      shifts[i] = mean - limit;
    }
    const double first_age = std::abs(end.time - spectrum.centre);
    for (int node = 0; node < panels * gauss_points; ++node) {
      const int panel = node / gauss_points;
      const double age = first_age * std::exp(folds_per_panel *
                                              (panel + (1 + rule.nodes[node % gauss_points]) / 2));
      const double weight = age * folds_per_panel * rule.weights[node % gauss_points] / 2;
      const double u = spectrum.centre + end.outward * age;
      const std::vector<Complex> strain = waves_at(spectrum, &SpectralPanel::strain, u);
      const std::vector<Complex> news = waves_at(spectrum, &SpectralPanel::news, u);
      for (std::size_t i = 0; i < sums.size(); ++i) {
        sums[i].add(weight / (16 * pi), {std::norm(news[i]), m * std::imag((strain[i] + shifts[i]) *
                                                                           std::conj(news[i]))});
      }
    }
  }
  return sums;
}

Extrapolation EncounterEnds::beyond_window(const WaveMode& mode) const {
  Extrapolation sum;
  if (ends_.empty()) return sum;
  const std::vector<Complex> news = mode.news();
  for (const End& end : ends_) {
    const Complex limit = strain_of_free_flight(energy_, end.direction, mode.l, mode.m);
    const Radiated outer = beyond(mode, news, limit, end, 0);
    const double step = std::min(checked_share * end.age, longest_step_);
    const double inside = end.time - end.outward * step;
    const TimeSpan between{std::min(inside, end.time), std::max(inside, end.time)};
    WaveMode stretch = mode;
    summarise(stretch, between, between);
    Radiated miss = beyond(mode, news, limit, end, step);
    miss.add(-1, {stretch.energy, stretch.angular_momentum});
    miss.add(-1, outer);
    sum.value.add(1, outer);
    sum.doubt.add(check_factor * checked_share * end.age / step,
                  {std::abs(miss.energy), std::abs(miss.angular_momentum)});
    sum.doubt.add(least_doubt, {outer.energy, std::abs(outer.angular_momentum)});
  }
  return sum;
}

}  // namespace gyroflux
