// In the frame that turns at m Omega_phi, an eccentric orbit's source and its settled waves repeat
// with the radial period.
#include <algorithm>
#include <cmath>
#include <utility>

#include "gyroflux/frequency/bound_derivative.hpp"
#include "gyroflux/math/central_nodes.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/time_domain/steady_problem.hpp"
#include "gyroflux/time_domain/travelling_source.hpp"
#include "gyroflux/waves/radiation.hpp"
#include "harmonic_band.hpp"

namespace gyroflux {

void for_each_field(PeriodicWeights& weights, auto&& field) {
  field("start", weights.start);
  field("period", weights.period);
  field("samples", weights.samples);
}

namespace {

class BoundProblem final : public SteadyProblem {
 public:
  BoundProblem(const Bound& bound, int m) : band_(bound.orbit, m) {}

  Scales scales() const override {
    return {orbit().a,
            band_.m,
            band_.m * orbit().omega_phi,
            orbit().p / (1 + orbit().e),
            orbit().p / (1 - orbit().e),
            2 * pi / orbit().omega_r,
            band_.size(),
            true};
  }

  bool radiates() const override { return band_.m > 0 || orbit().e > 0; }

  Source source(MPI_Comm comm, const RunPlan& plan, const Schedule& schedule) const override {
    auto weights = from_first_rank<PeriodicWeights>(
        comm, [&] { return periodic_weights(orbit(), band_.m, plan.grid.scri); });
    return travelling_source(MovingSource(Grid(plan.grid, orbit().a)), schedule,
                             [weights = std::move(weights), schedule](double tau) {
                               return SourceMoment{weights.at(tau), schedule.ramp(tau)};
                             });
  }

  SampleReader reader(const RunPlan& plan, const Schedule& schedule,
                      int multipoles) const override {
    return harmonic_reader(band_, plan.grid.scri, schedule, multipoles);
  }

  CaseResult rates(const RunRecord& run, double tolerance, FluxErrors errors) const override {
    // The channels' weights make an error in the energy bound Omega_phi times that in J. Then
    // Omega_r dJ_r = dE - Omega_phi dJ bounds the third.
    const auto with_errors = [&](double error) {
      return Losses{{0, error},
                    {0, band_.m == 0 ? 0 : error / orbit().omega_phi},
                    {0, 0},
                    {0, orbit().e == 0 ? 0 : 2 * error / orbit().omega_r}};
    };
    const auto add = [&](Losses& losses, double energy, const SpectralMode& mode) {
      losses.energy.value += energy;
      losses.angular_momentum.value += energy * band_.m / mode.frequency;
      if (orbit().e > 0) losses.radial_action.value += energy * mode.n / mode.frequency;
    };
    Flux flux;
    flux.infinity = with_errors(errors.scri * power(run.scri));
    flux.horizon = with_errors(errors.horizon * power(run.horizon));
    std::vector<SpectralMode> spectrum = spectrum_of(run);
    for (const SpectralMode& mode : spectrum) {
      add(flux.infinity, mode.flux_infinity, mode);
      add(flux.horizon, mode.flux_horizon, mode);
    }
    const double faint = 1e-2 * tolerance * std::max(power(run.scri), power(run.horizon));
    std::erase_if(spectrum, [&](const SpectralMode& mode) {
      return !(std::max(mode.flux_infinity, std::abs(mode.flux_horizon)) > faint);
    });
    std::ranges::stable_sort(spectrum, {}, &SpectralMode::l);
    CaseResult result = result_of(flux);
    result.spectrum = std::move(spectrum);
    return result;
  }

  // That of the settled waves, as the sum of their harmonics.
  std::vector<Complex> strain(const Waveform& waveform, const RunRecord& run) const override {
    const std::size_t width = waveform.psi4.size() / waveform.u.size();
    std::vector<Complex> strain(waveform.psi4.size());
    for (int h = 0; h < band_.size(); ++h) {
      if (band_.scri_unit(h) == 0) continue;
      const double omega = band_.frequency(h);
      const Complex unit = strain_amplitude(1 / band_.scri_unit(h), omega);
      for (std::size_t sample = 0; sample < waveform.u.size(); ++sample) {
        const Complex phase = unit * std::polar(1.0, -omega * waveform.u[sample]);
        for (std::size_t l = 0; l < width; ++l) {
          strain[sample * width + l] += phase * run.scri.amplitudes[l * band_.size() + h];
        }
      }
    }
    return strain;
  }

  std::vector<SpinNeighbour> spin_neighbours(int pairs, double noise) const override {
    const double step = spin_step(orbit(), band_.m, std::pow(noise, 1.0 / (2 * pairs + 1)));
    auto neighbours = central_nodes<SpinNeighbour>(pairs, step, [&](double shift) {
      const std::optional<BoundOrbit> other = spin_neighbour(orbit(), shift);
      Bound bound;
      bound.orbit = other.value_or(BoundOrbit());
      return other ? std::optional<Path>(bound) : std::nullopt;
    });
    // Stored checkpoints count them in this order.
    std::ranges::sort(neighbours, {},
                      [](const SpinNeighbour& own) { return path_number(own.path, "sigma"); });
    return neighbours;
  }

 private:
  const BoundOrbit& orbit() const { return band_.orbit; }

  /// Every spheroidal mode of the run. For m = 0, each stands for its mirror too.
  std::vector<SpectralMode> spectrum_of(const RunRecord& run) const {
    const int count = static_cast<int>(run.scri.amplitudes.size()) / band_.size();
    const int m = band_.m;
    const double copies = m == 0 ? 2 : 1;
    std::vector<SpectralMode> spectrum;
    for (int h = m == 0 ? band_.highest + 1 : 0; count > 0 && h < band_.size(); ++h) {
      const double omega = band_.frequency(h);
      const std::vector<Spheroidal> modes = band_.spheroidals(h, count);
      for (int l = 0; l < count; ++l) {
        Complex far = 0;
        for (int k = 0; k < count; ++k)
          far += modes[l].coefficients[k] * run.scri.amplitudes[k * band_.size() + h];
        const Complex near = run.horizon.amplitudes[l * band_.size() + h];
        const double far_unit = band_.scri_unit(h);
        const double near_unit = band_.horizon_unit(h, modes[l].lambda);
        const double far_flux = copies * std::norm(far);
        const double near_flux = std::copysign(copies * std::norm(near), near_unit);
        spectrum.push_back({lowest_l(m) + l, 0, band_.n(h), omega,
                            far_unit > 0 ? far / far_unit : 0, near / std::abs(near_unit), far_flux,
                            near_flux, far_flux * m / omega, near_flux * m / omega, 0, 0});
      }
    }
    return spectrum;
  }

  HarmonicBand band_;
};

}  // namespace

std::unique_ptr<const Problem> make_problem(const Bound& bound, const Case& task) {
  return std::make_unique<BoundProblem>(bound, task.m);
}

}  // namespace gyroflux
