// In the frame that turns with a circular orbit, the source and the settled waves are constant.
#include <algorithm>
#include <cmath>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/spheroidal.hpp"
#include "gyroflux/orbit/spin_stencil.hpp"
#include "gyroflux/source/hyperboloidal_weights.hpp"
#include "gyroflux/time_domain/steady_problem.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

template <class Map>
Channel channel_of(const Signal& signal, double age, const Map& to_amplitudes) {
  Channel channel{to_amplitudes(settled_amplitudes(signal, age))};
  for (const std::vector<Complex>& earlier : earlier_amplitudes(signal, age)) {
    channel.transient =
        std::max(channel.transient, distance(to_amplitudes(earlier), channel.amplitudes));
  }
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
    const Grid grid(plan.grid, orbit_.a);
    const Complex scale = std::polar(scri_unit(), omega_ * grid.slicing.retarded_time(0));
    const auto at_scri = [scale](std::vector<Complex> amplitudes) {
      for (Complex& amplitude : amplitudes) amplitude *= scale;
      return amplitudes;
    };
    const auto at_horizon = [modes = horizon_modes(multipoles)](const std::vector<Complex>& by_l) {
      std::vector<Complex> amplitudes;
      for (const Spheroidal& mode : modes) {
        Complex& sum = amplitudes.emplace_back();
        for (std::size_t l = 0; l < by_l.size(); ++l) sum += mode.coefficients[l] * by_l[l];
      }
      return amplitudes;
    };
    return [at_scri, at_horizon](const Samples& samples, double age) {
      return BoundaryWaves{channel_of(samples.scri_mean, age, at_scri),
                           channel_of(samples.horizon_mean, age, at_horizon)};
    };
  }

  CaseResult rates(const RunRecord& run, double tolerance, FluxErrors errors) const override {
    CaseResult result;
    result.flux.error = errors.scri;
    result.flux.error_horizon = errors.horizon;
    result.flux.infinity = power(run.scri);
    // Negative under superradiance, where the orbit is slower than the horizon.
    result.flux.horizon =
        std::copysign(power(run.horizon), orbit_.omega - orbit_.a / (2 * horizon()));
    result.flux.multipoles = multipoles_of(run, tolerance);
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
      neighbours.push_back({Circle{node.orbit, locator_, {}}, node.weight, node.rough_weight});
    }
    return neighbours;
  }

 private:
  double horizon() const { return HyperboloidalSlicing{orbit_.a}.outer_horizon(); }
  double scri_unit() const { return std::sqrt(flux_at_infinity(1, omega_)); }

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

std::unique_ptr<const SteadyProblem> steady_problem(const Circle& circle, int m) {
  return std::make_unique<CircleProblem>(circle, m);
}

}  // namespace gyroflux
