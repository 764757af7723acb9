#include "gyroflux/time_domain/format1.hpp"

#include <cmath>
#include <type_traits>

#include "gyroflux/results/packing.hpp"

namespace gyroflux::format1 {
namespace {

/// The state is a list of doubles, in the order in which these functions take them.
class Numbers {
 public:
  explicit Numbers(std::string_view bytes) : bytes_{bytes} {}

  template <class... Parts>
  void take(Parts&... parts) {
    (one(parts), ...);
  }

  /// A radius found from x may differ in its last digits between builds.
  template <class... Values>
  bool match(Values... values) {
    return (is_near(static_cast<double>(values)) && ...);
  }

 private:
  bool is_near(double value) {
    return std::abs(value - bytes_.next<double>()) <= 1e-12 * std::abs(value);
  }

  template <class Scalar>
  void one(Scalar& value) {
    using Whole = std::conditional_t<std::is_enum_v<Scalar>, int, Scalar>;
    value = static_cast<Scalar>(static_cast<Whole>(bytes_.next<double>()));
  }
  template <class Item>
  void one(std::vector<Item>& items) {
    items.resize(static_cast<std::size_t>(bytes_.next<double>()));
    for (Item& item : items) one(item);
  }
  void one(Complex& z) { bytes_.take(z); }
  void one(GridSpec& grid) { take(grid.ny, grid.ntheta, grid.order, grid.scri); }
  void one(RunPlan& plan) { take(plan.grid, plan.tolerance, plan.duration, plan.spin_node); }
  void one(Channel& channel) { take(channel.amplitudes, channel.transient); }
  void one(RunRecord& run) {
    take(run.plan, run.end, run.final_time, run.point_steps, run.scri, run.horizon);
  }
  void one(Signal& signal) { take(signal.width, signal.values); }

  Unpacker bytes_;
};

}  // namespace

std::optional<CaseState> case_state(const TimeCase& task, CaseState state, std::string_view bytes) {
  const Circle* circle = std::get_if<Circle>(&task.path);
  const SolverSettings& solver = task.solver;
  const GridSpec grid = solver.grid.value_or(GridSpec{0, 0, 8, 10});
  Numbers numbers(bytes);
  if (circle == nullptr ||
      !numbers.match(task.body.dynamics, task.body.a, task.body.sigma, circle->orbit.r,
                     circle->locator, task.m, solver.tolerance, grid.ny, grid.ntheta, grid.order,
                     grid.scri, solver.final_time.value_or(0), solver.spin_derivative)) {
    return std::nullopt;
  }
  Schedule& steps = state.schedule;
  Samples& samples = state.samples;
  numbers.take(state.seconds, state.finished, state.plan);
  numbers.take(steps.dt, steps.ramp_width, steps.steps_per_sample, steps.last_step, state.step);
  numbers.take(samples.scri, samples.scri_mean, samples.horizon_mean, samples.row_sums);
  return state;
}

}  // namespace gyroflux::format1
