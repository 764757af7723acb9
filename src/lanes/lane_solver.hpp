#pragma once

#include "geodesic_source.hpp"
#include "lane_overlap.hpp"
#include "spinning_source.hpp"

namespace gyroflux {
namespace {

/// A batch fills one register or several.
template <class Real, class Source>
class LaneSolver final : public BatchSolver {
 public:
  LaneSolver(SampledOrbit& orbit, int m) : orbit_(orbit), m_(m), harmonics_(m), source_(orbit, m) {
    // R_in is Delta^2 exp(-i k r*) at the horizon only after this constant turn.
    const double half_gap = std::sqrt((1 - orbit.a()) * (1 + orbit.a()));
    horizon_turn_ = turn_by(Pack(-m * orbit.a() * (0.5 + std::log(half_gap) / (1 + half_gap))));
  }

  void prepare(const ModeBatch& batch) override {
    count_ = batch.count;
    const std::vector<RadialNode>& ends = orbit_.radial_nodes(2);
    for (int first = 0; first < count_; first += width) {
      Part& part = parts_[first / width];
      LaneModes<Real>& modes = part.modes;
      modes.l = batch.l;
      modes.precision = batch.precision;
      for (int lane = 0; lane < width; ++lane) {
        const int own = std::min(first + lane, count_ - 1);
        modes.k.lanes[lane] = batch.k[own];
        modes.n.lanes[lane] = batch.n[own];
        if constexpr (is_dual<Real>) {
          modes.omega.value.lanes[lane] = batch.omega[own].value;
          modes.omega.slope.lanes[lane] = batch.omega[own].slope;
        } else {
          modes.omega.lanes[lane] = batch.omega[own].value;
        }
      }
      harmonics_.solve(batch.l, orbit_.a() * modes.omega, batch.precision, harmonic_);
      part.lambda = harmonic_.lambda;
      source_.average(modes, harmonic_, part.angular);
      part.overlap.solve(orbit_.a(), m_, modes, part.lambda, ends.front(), ends.back());
    }
  }

  void integrate(int intervals, BatchModes& modes) override {
    const std::vector<RadialNode>& nodes = orbit_.radial_nodes(intervals);
    source_.choose_grid(intervals);
    for (int first = 0; first < count_; first += width) {
      const Part& part = parts_[first / width];
      LaneQuadrature<Real> with_in;
      LaneQuadrature<Real> with_up;
      part.overlap.integrate(nodes, source_, part.angular, with_in, with_up);
      finish(part, nodes, with_in, with_up, &modes[first]);
    }
  }

 private:
  struct Part {
    LaneModes<Real> modes;
    Real lambda;
    typename Source::Angular angular;
    LaneOverlap<Real> overlap;
  };

  void finish(const Part& part, const std::vector<RadialNode>& nodes,
              const LaneQuadrature<Real>& with_in, const LaneQuadrature<Real>& with_up,
              BatchMode* modes) const {
    const LanePath<Real>& in = part.overlap.in();
    const LanePath<Real>& up = part.overlap.up();
    // The two Wronskians agree but for the errors that the solutions pick up along the orbit.
    const auto [outer, inner] = part.overlap.wronskians(nodes);
    const Pack shift = in.last.exponent + up.first.exponent - in.first.exponent - up.last.exponent;
    const Pack drift =
        size_of(power_of_two(shift) * (value_of(outer) * reciprocal(value_of(inner))) + -1.0);

    const double lapse = std::sqrt(nodes.front().delta) / nodes.front().r.value;
    const Pack phases = magnitude(part.modes.n) + m_ +
                        magnitude(value_of(part.modes.omega) * nodes.back().tortoise);
    const Pack rung = rough_root(magnitude(value_of(part.lambda)));
    const Pack by_node = 2 / lapse + (phases + rung) / std::sqrt(static_cast<double>(nodes.size()));

    // The body starts on the equator, a quarter of a polar period before the phase is zero.
    Cx<Pack> quarters;
    for (int lane = 0; lane < width; ++lane) {
      const int k = static_cast<int>(part.modes.k[lane]) & 3;
      (k % 2 == 0 ? quarters.re : quarters.im).lanes[lane] = k < 2 ? -8 * pi : 8 * pi;
    }
    const auto store = [&](BatchAmplitude BatchMode::*member, const LaneQuadrature<Real>& sum,
                           const Cx<Real>& factor, const LanePath<Real>& path,
                           const LaneState<Real>& norm) {
      const Pack scale = power_of_two(-norm.exponent);
      const Cx<Real> value = scale * (factor * (sum.halves[0] + sum.halves[1]));
      const Pack modulus = root(norm_of(value_of(factor)));
      const Pack size = scale * (modulus * sum.size);
      const Cx<Real> change = scale * (factor * (sum.halves[0] - sum.halves[1]));
      const Pack along = rough_root(path.last.noise - path.first.noise);
      const Pack of_norm = 3 * rough_root(norm.noise) * size_of(value);
      const Pack scatter = machine_epsilon * size * (by_node + along / 4);
      const Pack round_off =
          scatter + drift * size_of(value) +
          machine_epsilon * (of_norm + rung * (6 + 0.25 / lapse) / lapse * size_of(value));
      const Pack reach = size * (2 + along / 4) + of_norm;
      const Pack aliasing = size_of(change);
      for (int lane = 0; lane < width; ++lane) {
        BatchAmplitude& own = modes[lane].*member;
        own.value = {value_of(value.re)[lane], value_of(value.im)[lane]};
        own.aliasing = aliasing[lane];
        own.round_off = round_off[lane];
        own.scatter = scatter[lane];
        own.reach = reach[lane];
        if constexpr (is_dual<Real>) {
          own.slope = {value.re.slope[lane], value.im.slope[lane]};
          own.slope_aliasing = size_of(slope_of(change))[lane];
        }
      }
    };
    store(&BatchMode::infinity, with_in, quarters * reciprocal(outer), in, up.first);
    store(&BatchMode::horizon, with_up, (quarters * horizon_turn_) * reciprocal(inner), up,
          in.first);
    for (int lane = 0; lane < width; ++lane) {
      modes[lane].lambda = value_of(part.lambda)[lane];
      if constexpr (is_dual<Real>) modes[lane].lambda.slope = part.lambda.slope[lane];
    }
  }

  static Pack power_of_two(const Pack& exponent) {
    Pack power = 1;
    for (int lane = 0; lane < width; ++lane) {
      if (exponent[lane] != 0)
        power.lanes[lane] = std::ldexp(1.0, static_cast<int>(exponent[lane]));
    }
    return power;
  }

  SampledOrbit& orbit_;
  int m_;
  int count_ = 0;
  Cx<Pack> horizon_turn_;
  HarmonicSolver<Real> harmonics_;
  LaneHarmonic<Real> harmonic_;
  Source source_;
  std::array<Part, batch_size / width> parts_;
};

template <class Real>
BatchSolver* new_solver_of(SampledOrbit& orbit, int m) {
  if (orbit.has_exact_spin()) return new LaneSolver<Real, SpinningSource<Real>>(orbit, m);
  return new LaneSolver<Real, GeodesicSource<Real>>(orbit, m);
}

inline BatchSolver* new_solver(SampledOrbit& orbit, int m) {
  return orbit.is_varied() ? new_solver_of<DualPack>(orbit, m) : new_solver_of<Pack>(orbit, m);
}

}  // namespace
}  // namespace gyroflux
