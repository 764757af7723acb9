// In the frame that turns with a circular orbit, the source and the settled waves are constant.
#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/spheroidal.hpp"
#include "gyroflux/orbit/spin_stencil.hpp"
#include "gyroflux/source/hyperboloidal_weights.hpp"
#include "gyroflux/time_domain/steady_problem.hpp"
#include "gyroflux/time_domain/transient_fit.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

/// From the multipoles on a row to a channel's amplitudes.
using Reading = std::function<std::vector<Complex>(std::vector<Complex>)>;

Channel channel_of(const Reading& read, const std::vector<Complex>& multipoles,
                   std::span<const std::vector<Complex>> earlier) {
  Channel channel{read(multipoles)};
  for (const std::vector<Complex>& each : earlier) {
    channel.transient = std::max(channel.transient, distance(read(each), channel.amplitudes));
  }
  return channel;
}

Channel channel_of(const Reading& read, const Signal& signal, double age) {
  return channel_of(read, settled_amplitudes(signal, age), earlier_amplitudes(signal, age));
}

Channel channel_of(const Reading& read, const Limits& limits) {
  Channel channel = channel_of(read, limits.amplitudes, limits.earlier);
  // On slow waves the fits' errors wander, and tests/validation has seen them exceed their spread.
  constexpr double spread_factor = 1.5;
  channel.transient = spread_factor * channel.transient + norm(read(limits.scatter));
  return channel;
}

class CircleProblem final : public SteadyProblem {
 public:
  CircleProblem(const Circle& circle, int m)
      : orbit_(circle.orbit), locator_(circle.locator), m_(m), omega_(m * orbit_.omega) {}

  Scales scales() const override { return {orbit_.a, m_, omega_, orbit_.r, orbit_.r}; }

  Source source(MPI_Comm, const RunPlan& plan, const Schedule& schedule) const override {
    const Grid grid(plan.grid, orbit_.a);
    const auto patch = std::make_shared<const SourcePatch>(
        orbit_.quadrupole == 0
            ? point_source(grid, orbit_.r, hyperboloidal_weights(orbit_, m_, grid.scri))
            : point_source(grid, orbit_.r,
                           hyperboloidal_weights_with_quadrupole(orbit_, m_, grid.scri)));
    return [patch, schedule](double tau) { return SourceValue{patch.get(), schedule.ramp(tau)}; };
  }

  SampleReader reader(const RunPlan& plan, const Schedule&, int multipoles) const override {
    return [scri = at_scri(plan), horizon = at_horizon(multipoles)](const Samples& samples,
                                                                    double age) {
      return BoundaryWaves{channel_of(scri, samples.scri_mean, age),
                           channel_of(horizon, samples.horizon_mean, age)};
    };
  }

  bool can_fit() const override { return true; }

  SampleFitter fitter(const RunPlan& plan, const Schedule& schedule,
                      int multipoles) const override {
    const FitSetting setting{
        .spacing = schedule.dt * static_cast<double>(schedule.steps_per_sample),
        .frequency = omega_,
        .echoes_end = schedule.ramp_end() + 2 * orbit_.r + 11,
        .tail_origin = (schedule.ramp_end() + orbit_.r) / 2,
        .tolerance = plan.tolerance};
    return [setting, scri = at_scri(plan), horizon = at_horizon(multipoles)](
               const Samples& samples) -> std::optional<BoundaryWaves> {
      const auto outer =
          fitted_limits(samples.scri_mean, setting, transient_share * setting.tolerance / 2);
      const auto inner = outer ? fitted_limits(samples.horizon_mean, setting,
                                               std::numeric_limits<double>::infinity())
                               : std::nullopt;
      if (!inner) return std::nullopt;
      return BoundaryWaves{channel_of(scri, *outer), channel_of(horizon, *inner)};
    };
  }

  // Over the last fifth of the run, and on for as long as the signal would have taken to settle.
  void settle(Waveform& waveform, const RunRecord& run) const override {
    std::vector<double>& u = waveform.u;
    const double spacing = u[1] - u[0];
    const double span = (u.back() - u.front()) / 5;
    waveform.settled_from = u.back();
    const double end = u.front() + std::max(settling_time(scales(), run.plan.tolerance), 6 * span);
    while (u.back() < end) u.push_back(u.front() + static_cast<double>(u.size()) * spacing);
    const std::size_t width = run.scri.amplitudes.size();
    waveform.psi4.resize(u.size() * width);
    for (std::size_t n = 0; n < u.size(); ++n) {
      const double share =
          smooth_step(smooth_step_reach * (1 + 2 * (u[n] - waveform.settled_from) / span));
      for (std::size_t l = 0; l < width; ++l) {
        Complex& psi4 = waveform.psi4[n * width + l];
        psi4 +=
            share * (run.scri.amplitudes[l] * std::polar(1 / scri_unit(), -omega_ * u[n]) - psi4);
      }
    }
  }

  CaseResult rates(const RunRecord& run, double tolerance, FluxErrors errors) const override {
    CaseResult result;
    result.flux() = {power(run.scri), errors.scri};
    // Negative under superradiance, where the orbit is slower than the horizon.
    result.rates[rate::energy_horizon] = {
        std::copysign(power(run.horizon), orbit_.omega - orbit_.a / (2 * horizon())),
        errors.horizon};
    result.multipoles = multipoles_of(run, tolerance);
    return result;
  }

  std::vector<Complex> strain(const Waveform& waveform, const RunRecord&) const override {
    std::vector<Complex> strain = waveform.psi4;
    for (Complex& value : strain) value = strain_amplitude(value, omega_);
    return strain;
  }

  std::vector<SpinNeighbour> spin_neighbours(int pairs, double noise) const override {
    std::vector<SpinNeighbour> neighbours;
    for (const SpinNode& node : spin_stencil(orbit_, locator_, pairs, noise)) {
      neighbours.push_back({Circle(node.orbit, locator_), node.weight, node.rough_weight});
    }
    return neighbours;
  }

 private:
  double horizon() const { return HyperboloidalSlicing{orbit_.a}.outer_horizon(); }
  double scri_unit() const { return std::sqrt(flux_at_infinity(1, omega_)); }

  Reading at_scri(const RunPlan& plan) const {
    const HyperboloidalSlicing slicing{orbit_.a, plan.grid.scri};
    const Complex scale = std::polar(scri_unit(), omega_ * slicing.retarded_time(0));
    return [scale](std::vector<Complex> amplitudes) {
      for (Complex& amplitude : amplitudes) amplitude *= scale;
      return amplitudes;
    };
  }

  Reading at_horizon(int multipoles) const {
    return [modes = horizon_modes(multipoles)](const std::vector<Complex>& by_l) {
      std::vector<Complex> amplitudes;
      for (const Spheroidal& mode : modes) {
        Complex& sum = amplitudes.emplace_back();
        for (std::size_t l = 0; l < by_l.size(); ++l) sum += mode.coefficients[l] * by_l[l];
      }
      return amplitudes;
    };
  }

  /// Scaled to give the horizon channel's amplitudes.
  std::vector<Spheroidal> horizon_modes(int count) const {
    std::vector<Spheroidal> modes = spheroidal_harmonics(m_, orbit_.a * omega_, count);
    for (Spheroidal& mode : modes) {
      const double scale =
          std::sqrt(std::abs(flux_at_horizon(1 / horizon(), orbit_.a, m_, omega_, mode.lambda)));
      for (double& coefficient : mode.coefficients) coefficient *= scale;
    }
    return modes;
  }

  /// The multipoles up to the last that matters. Fainter ones would show the grid's error.
  std::vector<Multipole> multipoles_of(const RunRecord& run, double tolerance) const {
    const double faint = 1e-4 * tolerance * power(run.scri);
    std::vector<Multipole> multipoles;
    std::size_t count = 3;
    for (std::size_t k = 0; k < run.scri.amplitudes.size(); ++k) {
      const double absorbed = orbit_.a == 0 ? std::norm(run.horizon.amplitudes[k]) : missing;
      multipoles.push_back(
          {lowest_l(m_) + static_cast<int>(k), run.scri.amplitudes[k] / scri_unit(), absorbed});
      if (std::norm(run.scri.amplitudes[k]) > faint || absorbed > faint) {
        count = std::max(count, k + 1);
      }
    }
    multipoles.resize(std::min(count, multipoles.size()));
    return multipoles;
  }

  CircularOrbit orbit_;
  Locator locator_;
  int m_;
  double omega_;
};

}  // namespace

std::unique_ptr<const Problem> make_problem(const Circle& circle, const Case& task) {
  return std::make_unique<CircleProblem>(circle, task.m);
}

}  // namespace gyroflux
