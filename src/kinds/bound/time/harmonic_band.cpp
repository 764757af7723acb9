#include "harmonic_band.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "gyroflux/math/fourier.hpp"
#include "gyroflux/orbit/worldline.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

/// The flux at infinity is |Z / omega|^2, which below this share of Omega_r would magnify the
/// errors of Z. The true flux falls as omega^6 there, and is bounded from the neighbours.
constexpr double slowest_measured = 0.03;

// The spectrum falls exponentially beyond m times the angular velocity at periapsis, and in n no
// more slowly than (e / 2)^|n| times a power of m and of the whirl.
int highest_harmonic(const BoundOrbit& orbit, int m) {
  const Vector4 velocity = BoundWorldline(orbit).at_phase(0).velocity;
  const double fastest = velocity[3] / velocity[0];
  const double spread = (m + 4) * (fastest - orbit.omega_phi) / orbit.omega_r;
  return static_cast<int>(
      std::min(1.5 * spread + (8 + 24 * orbit.e) * std::sqrt(1 + spread / 4), 1e5));
}

class HarmonicReader {
 public:
  HarmonicReader(const HarmonicBand& band, double scri, const Schedule& schedule, int multipoles)
      : band_(band),
        multipoles_(multipoles),
        samples_per_period_(static_cast<int>(
            std::lround(2 * pi / band.orbit.omega_r / (schedule.dt * schedule.steps_per_sample)))) {
    const HyperboloidalSlicing slicing{band.orbit.a, scri};
    const double horizon = slicing.outer_horizon();
    // On the horizon, tau - v and chi - Omega_H r* tend to these.
    const double lag = slicing.y(horizon) - 2 * horizon + 4 * std::log(scri / (horizon + scri));
    const double twist = -band.orbit.a * (0.5 + std::log(horizon - 1) / horizon);
    for (int h = 0; h < band.size(); ++h) {
      const double omega = band.frequency(h);
      const double beat = band.n(h) * band.orbit.omega_r;
      // A sample is the mean of the steps up to it, and the first lies at schedule.start.
      const auto steps = static_cast<double>(schedule.steps_per_sample);
      const double half = beat * schedule.dt / 2;
      const double blur = band.n(h) == 0 ? 1 : std::sin(steps * half) / (steps * std::sin(half));
      const Complex sharp = std::polar(1 / blur, beat * schedule.start - (steps - 1) * half);
      to_scri_.push_back(sharp * std::polar(band.scri_unit(h), omega * slicing.retarded_time(0)));
      to_horizon_.push_back(sharp * std::polar(1 / horizon, band.m * twist - omega * lag));
      for (Spheroidal& mode : modes_.emplace_back(band.spheroidals(h, multipoles))) {
        const double unit = std::abs(band.horizon_unit(h, mode.lambda));
        for (double& coefficient : mode.coefficients) coefficient *= unit;
      }
      // So the errors bound those of the angular momentum too, which is m / omega times the energy.
      weights_.push_back(std::max(1.0, band.m * band.orbit.omega_phi / std::abs(omega)));
    }
  }

  BoundaryWaves read(const Samples& samples, double age) {
    const auto channel = [&](const Signal& signal, auto amplitudes_at,
                             std::vector<double> weights) {
      Channel now{(this->*amplitudes_at)(signal, age), 0, std::move(weights)};
      for (const double earlier : {0.9, 0.8}) {
        now.transient =
            std::max(now.transient, separation(now, (this->*amplitudes_at)(signal, earlier * age)));
      }
      for (int h = 0; h < band_.size(); ++h) {
        // The outermost harmonics stand in for those beyond.
        if (8 * std::abs(band_.n(h)) >= 7 * band_.highest) now.unmeasured += 2 * power_in(now, h);
      }
      return now;
    };
    std::vector<double> far_weights = weights_;
    for (double& weight : far_weights) {
      weight = std::min(
          weight, 1 + band_.m * band_.orbit.omega_phi / (slowest_measured * band_.orbit.omega_r));
    }
    BoundaryWaves waves{channel(samples.scri_mean, &HarmonicReader::at_scri, far_weights),
                        channel(samples.horizon_mean, &HarmonicReader::at_horizon, weights_)};
    for (int h = 1; h + 1 < band_.size(); ++h) {
      const double slowness = std::abs(band_.frequency(h)) / band_.orbit.omega_r;
      if (slowness >= slowest_measured) continue;
      waves.scri.unmeasured += 100 * far_weights[h] * std::pow(slowness, 6) *
                               (power_in(waves.scri, h - 1) + power_in(waves.scri, h + 1));
    }
    return waves;
  }

 private:
  double power_in(const Channel& channel, int h) const {
    double sum = 0;
    for (int l = 0; l < multipoles_; ++l)
      sum += std::norm(channel.amplitudes[l * band_.size() + h]);
    return sum;
  }

  /// Of the period that ends at `age` times the signal's length, by l and then by harmonic.
  std::vector<Complex> harmonics_of(const Signal& signal, double age) {
    const int count = samples_per_period_;
    const int last = static_cast<int>(age * (signal.samples() - 1));
    std::vector<Complex> amplitudes;
    std::vector<Complex> period(count);
    for (int l = 0; l < multipoles_; ++l) {
      for (int sample = std::max(0, last + 1 - count); sample <= last; ++sample) {
        period[sample % count] = signal.values[static_cast<std::size_t>(sample) * signal.width + l];
      }
      const std::vector<Complex> harmonics = fourier_.harmonics(period);
      for (int h = 0; h < band_.size(); ++h)
        amplitudes.push_back(harmonics[(band_.n(h) + count) % count]);
    }
    return amplitudes;
  }

  std::vector<Complex> at_scri(const Signal& signal, double age) {
    std::vector<Complex> amplitudes = harmonics_of(signal, age);
    for (std::size_t i = 0; i < amplitudes.size(); ++i) amplitudes[i] *= to_scri_[i % band_.size()];
    return amplitudes;
  }

  std::vector<Complex> at_horizon(const Signal& signal, double age) {
    const std::vector<Complex> spherical = harmonics_of(signal, age);
    std::vector<Complex> amplitudes(spherical.size());
    for (int h = 0; h < band_.size(); ++h) {
      for (int l = 0; l < multipoles_; ++l) {
        Complex sum = 0;
        for (int k = 0; k < multipoles_; ++k)
          sum += modes_[h][l].coefficients[k] * spherical[k * band_.size() + h];
        amplitudes[l * band_.size() + h] = sum * to_horizon_[h];
      }
    }
    return amplitudes;
  }

  HarmonicBand band_;
  int multipoles_;
  int samples_per_period_;
  FourierSeries fourier_;
  std::vector<Complex> to_scri_;
  std::vector<Complex> to_horizon_;
  std::vector<std::vector<Spheroidal>> modes_;  ///< scaled to give the horizon channel's amplitudes
  std::vector<double> weights_;
};

/// For m = 0 the band holds each mode and its mirror, which the flux formulas count once more.
double mirror_share(int m) { return m == 0 ? 0.5 : 1; }

}  // namespace

HarmonicBand::HarmonicBand(const BoundOrbit& orbit, int m)
    : orbit(orbit), m(m), highest(highest_harmonic(orbit, m)) {}

double HarmonicBand::frequency(int index) const {
  const double omega = m * orbit.omega_phi + n(index) * orbit.omega_r;
  return std::copysign(std::max(std::abs(omega), 1e-14 * orbit.omega_r), omega);
}

double HarmonicBand::scri_unit(int index) const {
  const double omega = std::abs(frequency(index));
  if (omega < slowest_measured * orbit.omega_r) return 0;
  return std::sqrt(mirror_share(m) * flux_at_infinity(1, omega));
}

double HarmonicBand::horizon_unit(int index, double lambda) const {
  const double flux = mirror_share(m) * flux_at_horizon(1, orbit.a, m, frequency(index), lambda);
  return std::copysign(std::sqrt(std::abs(flux)), flux);
}

std::vector<Spheroidal> HarmonicBand::spheroidals(int index, int count) const {
  return spheroidal_harmonics(m, orbit.a * frequency(index), count);
}

SampleReader harmonic_reader(const HarmonicBand& band, double scri, const Schedule& schedule,
                             int multipoles) {
  return [reader = std::make_shared<HarmonicReader>(band, scri, schedule, multipoles)](
             const Samples& samples, double age) { return reader->read(samples, age); };
}

}  // namespace gyroflux
