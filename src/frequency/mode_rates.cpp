#include "gyroflux/frequency/mode_rates.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/waves/horizon_factor.hpp"

namespace gyroflux {
namespace {

/// The bound on the rounding of the samples lets all of them err in one direction, which many do
/// not. This share of it is a safety factor, set against sums in extended precision.
double scatter_share(int intervals) { return std::clamp(8.0 / intervals, 0.125, 1.0); }

/// The errors of an amplitude, in a Measured with no value.
Measured errors_of(double aliasing, const BatchAmplitude& amplitude, double magnification,
                   double precision, int intervals) {
  const double scatter = magnification * amplitude.scatter;
  // A change that is within the rounding is a measure of it, and not of any alias.
  const double change = aliasing < 2 * scatter ? aliasing : 0;
  return {.aliasing = aliasing,
          .truncation = precision * magnification * amplitude.reach,
          .round_off = magnification * amplitude.round_off,
          .scatter_bound = change + scatter,
          .scatter = change + scatter_share(intervals) * scatter};
}

/// factor |Z|^2, and its derivative. `magnification` bounds the derivative of the logarithm of any
/// term of Z, and is zero if no derivative is wanted.
std::array<Measured, 2> squared(const BatchAmplitude& amplitude, const Varied& factor,
                                double magnification, double precision, int intervals) {
  // By themselves, the squares could leave the range of doubles.
  const double size = std::abs(factor.value) + std::abs(factor.slope);
  if (size == 0) return {};
  const double scale = std::sqrt(size);
  const Complex z = scale * amplitude.value;
  const double modulus = std::sqrt(std::norm(z));
  const Measured errors = scale * errors_of(amplitude.aliasing, amplitude, 1, precision, intervals);
  Measured square = (2 * modulus + errors.error()) * errors;
  square.value = std::norm(z);
  square.scatter_bound = 2 * modulus * errors.scatter_bound;
  square.scatter = 2 * modulus * errors.scatter;
  const Measured value = factor.value / size * square;
  if (magnification == 0) return {value, {}};

  const Complex change = scale * amplitude.slope;
  const Measured change_errors =
      scale * errors_of(amplitude.slope_aliasing, amplitude, magnification, precision, intervals);
  Measured slope =
      2 * (modulus_bound(change) + change_errors.error()) * errors + 2 * modulus * change_errors;
  slope.value = 2 * (z.real() * change.real() + z.imag() * change.imag());
  return {value, factor.value / size * slope + factor.slope / size * square};
}

}  // namespace

// dQ/dt = 2 boost (m <L cot^2> + k Upsilon_theta - omega <a^2 E cos^2>) F / omega, where the last
// mean is the polar part of dt/dlambda (Sago et al. 2006; with spin, Skoupy, arXiv:2603.13482).
ModeRates::ModeRates(const SampledOrbit& orbit, int m)
    : a_(orbit.a()),
      m_(m),
      is_varied_(orbit.is_varied()),
      sensitivity_(orbit.sensitivity()),
      frequencies_(orbit.means().frequencies()),
      corotation_(m * a_ / (2 + 2 * std::sqrt((1 - a_) * (1 + a_)))) {
  frequencies_[2] = m * frequencies_[2];
  const LibrationMeans<Dual>& polar = orbit.means().polar;
  const Dual twice = 2 * orbit.orbit().boost();
  carter_ = {rounded(twice * m * polar.azimuth_rate), rounded(twice * polar.frequency),
             rounded(twice * polar.time_rate)};
}

Varied ModeRates::frequency(int k, int n) const {
  return rounded(frequencies_[2] + k * frequencies_[1] + n * frequencies_[0]);
}

double ModeRates::magnification_of(const ModeBatch& batch, int lane) const {
  if (!is_varied_) return 0;
  const Varied& omega = batch.omega[lane];
  const double speed = std::abs(omega.value);
  const Sensitivity& own = sensitivity_;
  return own.steady + (batch.l + 2) * own.per_l + m_ * own.per_m +
         std::abs(batch.k[lane]) * own.per_k + std::abs(batch.n[lane]) * own.per_n +
         speed * own.per_frequency +
         std::abs(omega.slope) * (own.duration + (2 * batch.l + 6) / speed);
}

Measured ModeRates::strain_size(const ModeBatch& batch, int lane, const BatchMode& mode,
                                double spin) const {
  const Varied& omega = batch.omega[lane];
  const BatchAmplitude& z = mode.infinity;
  const double stretch = 2 * omega.slope / omega.value;
  const double growth = 1 + std::abs(spin) * (magnification_of(batch, lane) + std::abs(stretch));
  const Measured size{
      .value = std::abs(z.value) + std::abs(spin * (z.slope - stretch * z.value)),
      .aliasing = (1 + std::abs(spin * stretch)) * z.aliasing + std::abs(spin) * z.slope_aliasing,
      .truncation = growth * batch.precision * z.reach,
      .round_off = growth * z.round_off};
  return 2 * strain_weight(batch.l) / (omega.value * omega.value) * size;
}

void ModeRates::measure(const ModeBatch& batch, int lane, const BatchMode& mode, int intervals,
                        MeasuredChannels& values, MeasuredChannels& slopes) const {
  const Varied& omega = batch.omega[lane];
  const int k = batch.k[lane];
  const int n = batch.n[lane];
  const double speed = std::abs(omega.value);
  const double magnification = magnification_of(batch, lane);
  // The horizon flux is proportional to omega - m Omega_H, which is a difference of rounded
  // numbers.
  const double corotation_noise =
      4 * machine_epsilon * speed /
      std::max(std::abs(omega.value - corotation_), machine_epsilon * speed);

  // Each boundary takes F / omega times these, of E, J, Q and the radial action.
  const std::array<Varied, 4> losses = {omega, m_, carter_[0] + k * carter_[1] - omega * carter_[2],
                                        n};
  for (const bool is_horizon : {false, true}) {
    const Varied factor = !is_horizon  ? 1 / (2 * pi * omega * omega * omega)
                          : is_varied_ ? horizon_factor(a_, m_, omega, mode.lambda)
                                       : horizon_factor(a_, m_, omega.value, mode.lambda.value);
    auto [value, slope] = squared(is_horizon ? mode.horizon : mode.infinity, factor, magnification,
                                  batch.precision, intervals);
    if (is_horizon) {
      value.round_off += corotation_noise * std::abs(value.value);
      slope.round_off += corotation_noise * std::abs(value.value) * magnification;
    }
    for (std::size_t i = 0; i < losses.size(); ++i) {
      const std::size_t c = i + (is_horizon ? losses.size() : 0);
      values[c] = losses[i].value * value;
      if (is_varied_) slopes[c] = losses[i].value * slope + losses[i].slope * value;
    }
  }
}

}  // namespace gyroflux
