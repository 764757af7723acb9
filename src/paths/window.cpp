#include "gyroflux/paths/window.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

/// The start-up's tail falls as the fourth power of time or faster, so by more than half.
constexpr double lead_factor = 1.25;
constexpr int assured_refinements = 2;
/// Over a looser tolerance, a shorter window would save little.
constexpr double loosest = 1e-3;
/// Of the tolerance, for the seams of a table.
constexpr double seam_share = 0.2;
/// Beyond this many, the samples of a wide flyby lie further apart.
constexpr double plenty_of_samples = 3e4;
/// The burst of a plunge begins this long before the merger.
constexpr double burst_time = 30;

/// Linear between the points (x, y), and constant beyond them. x times `sign` rises.
double polyline(const std::vector<double>& x, const std::vector<double>& y, double at,
                double sign) {
  const auto next =
      std::ranges::partition_point(x, [&](double each) { return sign * each < sign * at; });
  if (next == x.begin()) return y.front();
  if (next == x.end()) return y.back();
  const auto i = next - x.begin();
  return std::lerp(y[i - 1], y[i], (at - x[i - 1]) / (x[i] - x[i - 1]));
}

/// That of the orbit's highest harmonics, or of the ringing of the highest l that counts.
double highest_frequency(const Passage& passage, int m) {
  const PassageSurvey& survey = passage.survey;
  const double ringing =
      std::max(m, 2) * light_ring_frequency(std::abs(passage.a)) + 4 / std::sqrt(27.0);
  const double winding =
      survey.helix_frequency > 0 ? survey.helix_frequency + m * survey.fastest : 0;
  return std::max(std::min(2.5 * (m + 4) * survey.fastest, ringing), winding);
}

/// Twelve samples interpolate a wave to 0.2 (omega spacing / 2)^12.
double sample_spacing(double frequency, double tolerance) {
  const double widest = 2 * std::pow(tolerance / 2, 1.0 / 12) / frequency;
  return std::min(4.0, std::exp2(std::floor(std::log2(widest))));
}

LeadIn lead_before(const Passage& passage, double from, double tolerance, int refinement) {
  double lead = 0;
  for (int pass = 0; pass < 4; ++pass) {
    lead = std::max(lead, lead_time(passage, radius_since(passage.survey, from - lead), tolerance));
  }
  lead *= std::pow(lead_factor, refinement);
  const double width = lead / 10;
  const double begin = from - lead - smooth_step_reach * width;
  return {from - lead, width, begin, radius_since(passage.survey, begin)};
}

WaveWindow sampling(const Passage& passage, int m, double tolerance) {
  WaveWindow window;
  window.tolerance = tolerance;
  window.highest_frequency = highest_frequency(passage, m);
  // A wider band looks less far ahead, and so lets the window end closer to a breakdown.
  window.band = window.highest_frequency * (passage.survey.fate == Fate::Breakdown ? 2 : 1);
  window.spacing = sample_spacing(window.band, tolerance);
  return window;
}

void set_times_of_encounter(const Passage& passage, int m, double tolerance, WaveWindow& window) {
  const PassageSurvey& survey = passage.survey;
  const double origin = encounter_radius(passage, 2, encounter_origin_tolerance);
  const auto times = [&](int mode) {
    const double r = std::max(origin, encounter_radius(passage, mode, tolerance));
    window.outer_radius = r;
    const double delay = 2 * tortoise(passage.a, r);
    const double v = polyline(survey.past_radii, survey.past_times, r, 1);
    return std::pair(mode > 0 && r == origin ? 0 : std::min(0.0, v - delay),
                     2 * survey.turning_time - v);
  };
  const double leaves = times(2).second;
  std::tie(window.from, window.until) = times(m);
  if (survey.fate == Fate::Escaped) window.valid_until = std::floor(leaves);
}

/// A seam that is too rough lies outside the window, and the first one's echo has died away.
void avoid_seams(const Passage& passage, int m, double slack, WaveWindow& window) {
  const Seam& first = passage.survey.first_seam;
  const Seam& last = passage.survey.last_seam;
  const double allowed = seam_share * window.tolerance;
  double jolt = std::min(first.jolt, allowed);
  if (first.jolt > allowed) {
    const double r = radius_since(passage.survey, first.time);
    window.from = std::ceil(first.time + lead_time(passage, r, allowed / first.jolt));
  }
  if (last.jolt > allowed) {
    window.valid_until = std::fmin(window.valid_until, std::floor(last.time - slack));
  } else {
    jolt = std::max(jolt, last.jolt);
  }
  window.seam_error = jolt * (m + 4) / 8;
}

}  // namespace

double radius_since(const PassageSurvey& survey, double v) {
  return polyline(survey.past_times, survey.past_radii, v, -1);
}

double lead_time(const Passage& passage, double r, double tolerance) {
  constexpr double narrowest_ramp = 12;
  // The hole rings as the burst comes back off it. After that a quadrupole r^2 that was switched on
  // a time U ago leaves a tail of 38 r^2 / U^5 in psi4.
  const double ringing =
      smooth_step_reach * narrowest_ramp - 0.7 * std::log(tolerance) / ringdown_damping(passage.a);
  // Some m are far fainter than the scale, but none of a plunge is.
  const double share = passage.survey.fate == Fate::Plunged ? 0.5 : 0.1;
  const double tail = std::pow(38 * r * r / (share * tolerance * passage.survey.psi4_scale()), 0.2);
  return std::max(ringing, tail - r);
}

double ringdown_damping(double a) { return std::min(0.089, 0.14 * std::pow(1 - a * a, 0.4)); }

// By the quadrupole formula a parabola with the periapsis q sends 2.3 (q / r)^3.5 of its m = 0 out
// beyond r, and 0.02 (q / r)^3.5 of its m = 2. Any m > 0 is allowed twice that. A faster body loses
// it only as 1 / r^3.
double encounter_radius(const Passage& passage, int m, double tolerance) {
  const double q = std::max(passage.survey.inner_radius, 3.0);
  const double share = m == 0 ? 2.3 : 0.04;
  const double speed = std::sqrt(1 - 1 / (passage.energy * passage.energy));
  const double parabolic = q * std::pow(3 * share / tolerance, 1 / 3.5);
  const double captured = 3 * std::pow(1.5 / tolerance, 1 / 3.5);
  const double r = std::max({parabolic, captured, 6 * q});
  return r * std::pow(1 + speed * speed * r / (2 + speed * speed * q), 1.0 / 6);
}

WaveWindow wave_window(const Passage& passage, int m, double tolerance) {
  const PassageSurvey& survey = passage.survey;
  tolerance = std::min(tolerance, loosest);
  WaveWindow window = sampling(passage, m, tolerance);
  // The furthest of any m.
  const double slack = sampling(passage, 0, tolerance).reach();
  window.outer_radius = survey.outer_radius;
  window.from = window.valid_from = survey.first_time;
  const double quiet = survey.merger_time + std::log(100 / tolerance) / ringdown_damping(passage.a);
  window.valid_until = std::isnan(survey.last_time) ? std::ceil(quiet) : survey.last_time;
  avoid_seams(passage, m, slack, window);
  if (passage.course == Course::Encounter) set_times_of_encounter(passage, m, tolerance, window);
  if (survey.fate != Fate::Escaped || passage.course != Course::Encounter) {
    window.until = window.valid_until;
  }

  // With a short past, the window begins as soon as the start-up of every m is over.
  for (int pass = 0; pass < 50; ++pass) {
    const double lack =
        survey.past_times.back() -
        lead_before(passage, window.from - slack, tolerance, assured_refinements).begin;
    if (lack <= 0) break;
    window.from = std::ceil(window.from + lack);
  }
  window.valid_from = std::max(window.valid_from, window.from);
  window.misses_plunge = survey.fate == Fate::Plunged && window.valid_from > survey.first_time &&
                         window.valid_from > survey.merger_time - burst_time;
  return window;
}

// The energy of a multipole falls about as exp(-2 l / E).
WaveWindow beamed_window(const Passage& passage, int m, double tolerance) {
  WaveWindow window = wave_window(passage, m, tolerance);
  if (passage.course != Course::Encounter) return window;
  window.beamed_l = 0.4 * (passage.energy - 1) * std::log(10 / window.tolerance);
  window.highest_frequency *= 1 + window.beamed_l / (m + 4);
  window.spacing =
      std::min(window.spacing, sample_spacing(window.highest_frequency, window.tolerance));
  while (window.until - window.from > plenty_of_samples * window.spacing &&
         window.spacing * window.highest_frequency < 0.1) {
    window.spacing *= 2;
  }
  return window;
}

LeadIn lead_in(const Passage& passage, const WaveWindow& window, int refinement) {
  return lead_before(passage, window.from - window.reach(), window.tolerance, refinement);
}

bool has_room_for(const Passage& passage, const LeadIn& lead) {
  return lead.begin >= passage.survey.past_times.back();
}

}  // namespace gyroflux
