// The late response to a source is the integral of the frequency domain's Green function around its
// branch cut, omega = -i s (Leaver, Phys. Rev. D 34, 384). With x = r - 1 and a small s, the
// solution that is regular on the horizon is a Coulomb wave, with Kummer's function M:
//   R = Delta^2 x^(l-2) exp(-s x) M(l + 3 + 2s, 2l + 2, 2 s x) exp(2 i m chi / l)
// If C is the source's action on R Y_lm exp(s t), the strain is
//   h(u) = integral ds 2^(l+6) sin(2 pi s) (-s)^l (4s)^(2s) Gamma(l-1-2s) / (2l+1)! C exp(-s (u+1))
#include "missing_past.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/source/track_weights.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {
namespace {

/// The past is followed until r^2 / U^3 has fallen to this share of its value at the ramp.
constexpr double forgotten = 0.01;
constexpr double track_step = 0.1;
/// The rates s fall from the highest, which has died away by the window, in even steps of ln s.
constexpr double highest_rate = 0.3;
constexpr double rate_step = 0.4;
/// A source adds nothing outside this range of s U.
constexpr double least_decay = 0.1;
constexpr double most_decay = 50;
/// The l end with two that are this much fainter than the strongest.
constexpr double faint_multipole = 1e-4;

/// The coefficients of dr^0 to dr^3.
using Taylor = std::array<double, 4>;

Taylor product(const Taylor& f, const Taylor& g) {
  Taylor result{};
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (std::size_t k = 0; i + k < f.size(); ++k) result[i + k] += f[i] * g[k];
  }
  return result;
}

/// One node of the integral along the path.
struct PastSource {
  double x = 0;
  double theta = 0;
  double age = 0;  ///< U, in advanced time
  Taylor phase{};  ///< t - x - origin, along the slice
  /// On the coefficients of dr^j, and on d_theta^k, of all that depends on l or s.
  SourceWeights weights{};
};

PastSource past_source(const HyperboloidalSlicing& slicing, int m, double tau,
                       const TrackWeights::Moment& moment, double origin, double share) {
  const Jet y = Jet::radius(moment.body.y);
  const Jet width = 1.0 - y / slicing.scri;
  const Jet r = y / width;
  const Jet delta = (r - slicing.outer_horizon()) * (r - slicing.inner_horizon());
  const double body_r = r.value().real();
  PastSource source{body_r - 1, pi / 2 + moment.body.latitude, origin - moment.v};
  const Jet along = Jet::radius(body_r);
  const Jet phase = tau - origin - slicing.height(along) - (along - 1.0);
  // The integral of s g is the action on 4 r W^2 g.
  Jet test = share * delta * delta * exp(Complex(0, m + 2.0 * m / lowest_l(m)) * slicing.twist(r)) /
             (4.0 * r * width * width);
  double factorial = 1;
  for (int j = 0; j <= 3; factorial *= ++j, test = test * (r - body_r)) {
    source.phase[j] = phase.derivative(j, 0).real() / factorial;
    for (int k = 0; j + k <= 3; ++k) {
      for (int i = j; i + k <= 3; ++i) {
        source.weights[j][k] += moment.body.weights[i][k] * test.derivative(i, 0);
      }
    }
  }
  return source;
}

Track past_track(const Passage& passage, const LeadIn& lead, double origin) {
  const auto size = [&](double v) {
    return std::pow(radius_since(passage.survey, v), 2) / std::pow(origin - v, 3);
  };
  double begin = lead.begin;
  while (size(begin) > forgotten * size(lead.centre) && begin > passage.survey.past_times.back()) {
    begin -= 0.1 * (origin - begin);
  }
  return passage_track(
      without_helix(passage), track_step,
      [&](const WorldlineEvent& event) { return advanced_time(event) < begin; },
      soon_after([&](const WorldlineEvent& event) { return advanced_time(event) > origin; }));
}

/// By Gauss's rule of two points, on steps that also resolve the ramp.
std::vector<PastSource> past_sources(const HyperboloidalSlicing& slicing,
                                     const TrackWeights& weights, const LeadIn& lead,
                                     double origin) {
  const double ramp_end = lead.centre + smooth_step_reach * lead.width;
  std::vector<PastSource> sources;
  for (std::size_t i = 1; i < weights.tau.size() && weights.v[i - 1] < ramp_end; ++i) {
    const double length = weights.v[i] - weights.v[i - 1];
    const int steps =
        weights.v[i] > lead.begin ? static_cast<int>(std::ceil(2 * length / lead.width)) : 1;
    const double step = (weights.tau[i] - weights.tau[i - 1]) / steps;
    for (int node = 0; node < 2 * steps; ++node) {
      const int cell = node / 2;
      const double tau =
          weights.tau[i - 1] + step * (cell + 0.5 + (node % 2 - 0.5) * std::numbers::inv_sqrt3);
      const TrackWeights::Moment moment = weights.at(tau);
      if (moment.v > ramp_end) break;
      const double absent = smooth_step((lead.centre - moment.v) / lead.width);
      sources.push_back(past_source(slicing, weights.m, tau, moment, origin, absent * step / 2));
    }
  }
  return sources;
}

/// s^l x^(l-2) M(l + 3 + 2s, 2l + 2, 2 s x) exp(s phase), about the source.
Taylor radial_wave(const PastSource& source, int l, double s) {
  constexpr double huge = 1e200;
  const double x = source.x;
  double exponent = s * source.phase[0] + l * std::log(s * x) - 2 * std::log(x);
  Taylor sums{};
  double term = 1;
  for (int n = 0; term > 1e-10 * sums[0]; ++n) {
    const double power = n + l - 2;
    sums[0] += term;
    sums[1] += term * power;
    sums[2] += term * power * (power - 1) / 2;
    sums[3] += term * power * (power - 1) * (power - 2) / 6;
    term *= 2 * s * x * (l + 3 + 2 * s + n) / ((2 * l + 2.0 + n) * (n + 1));
    if (term < huge) continue;
    term /= huge;
    for (double& sum : sums) sum /= huge;
    exponent += std::log(huge);
  }
  double scale = std::exp(exponent + std::log(sums[0])) / sums[0];
  for (double& sum : sums) {
    sum *= scale;
    scale /= x;
  }
  const double c1 = s * source.phase[1];
  const double c2 = s * source.phase[2];
  return product(sums, {1, c1, c2 + c1 * c1 / 2, s * source.phase[3] + c1 * (c2 + c1 * c1 / 6)});
}

std::vector<Complex> amplitudes_of(const std::vector<PastSource>& sources,
                                   const std::vector<double>& rates, int l, int m) {
  std::vector<Complex> amplitudes(rates.size());
  for (const PastSource& source : sources) {
    const auto harmonic = harmonic_derivatives(m, l - lowest_l(m) + 1, source.theta).back();
    std::array<Complex, 4> weights{};
    for (int j = 0; j <= 3; ++j) {
      for (int k = 0; j + k <= 3; ++k) weights[j] += source.weights[j][k] * harmonic[k];
    }
    for (std::size_t q = 0; q < rates.size(); ++q) {
      if (rates[q] * source.age > most_decay) continue;
      const Taylor wave = radial_wave(source, l, rates[q]);
      for (int j = 0; j <= 3; ++j) amplitudes[q] += weights[j] * wave[j];
    }
  }
  for (std::size_t q = 0; q < rates.size(); ++q) {
    const double s = rates[q];
    amplitudes[q] *=
        rate_step * s * 64 * std::pow(-2, l) * std::sin(2 * pi * s) *
        std::exp(2 * s * std::log(4 * s) - s + std::lgamma(l - 1 - 2 * s) - std::lgamma(2 * l + 2));
  }
  return amplitudes;
}

}  // namespace

WaveMode MissingPast::sampled_as(const WaveMode& mode) const {
  WaveMode past{mode.l, m, mode.first_time, mode.spacing};
  past.psi4 = past.strain = std::vector<Complex>(mode.strain.size());
  const auto index = static_cast<std::size_t>(mode.l - lowest_l(m));
  for (std::size_t q = 0; index < amplitudes.size() && q < rates.size(); ++q) {
    const double s = rates[q];
    const double decay = std::exp(-s * mode.spacing);
    Complex value = amplitudes[index][q] * std::exp(-s * (mode.first_time - origin));
    for (std::size_t i = 0; i < past.strain.size() && s * (mode.time(i) - origin) < most_decay;
         ++i, value *= decay) {
      past.strain[i] += value;
      past.psi4[i] -= s * s / 2 * value;
    }
  }
  return past;
}

MissingPast missing_past(const Passage& passage, const WaveWindow& window, int m,
                         const LeadIn& lead, double scri, bool is_mirrored) {
  MissingPast past{m, window.from - window.reach(), {}, {}};
  Track track = past_track(passage, lead, past.origin);
  if (is_mirrored) std::ranges::transform(track.events, track.events.begin(), mirrored);
  const std::vector<PastSource> sources =
      past_sources({passage.a, scri}, track_weights(passage.a, track, m, scri), lead, past.origin);
  if (sources.empty()) return past;
  const double lowest_rate = least_decay / (sources.front().age + sources.front().x);
  past.rates = {highest_rate};
  while (past.rates.back() > lowest_rate) {
    past.rates.push_back(past.rates.back() * std::exp(-rate_step));
  }
  double strongest = 0;
  for (int l = lowest_l(m), faint = 0; faint < 2 && l < lowest_l(m) + most_decay / 2; ++l) {
    double size = 0;
    for (const Complex amplitude :
         past.amplitudes.emplace_back(amplitudes_of(sources, past.rates, l, m))) {
      size += std::abs(amplitude);
    }
    strongest = std::max(strongest, size);
    faint = size <= faint_multipole * strongest ? faint + 1 : 0;
  }
  return past;
}

}  // namespace gyroflux
