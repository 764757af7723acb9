#include "gyroflux/time_domain/case_state.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

namespace gyroflux {
namespace {

/// Walks the numbers of a state in their stored order. `visit` reads or writes each one.
template <class Visit>
class Walker {
 public:
  explicit Walker(Visit visit) : visit_(visit) {}

  template <class... Parts>
  void all(Parts&... parts) {
    (one(parts), ...);
  }

 private:
  template <class Scalar>
  void one(Scalar& value) {
    auto number = static_cast<double>(value);
    visit_(number);
    if constexpr (std::is_enum_v<Scalar>) {
      value = static_cast<Scalar>(static_cast<int>(number));
    } else {
      value = static_cast<Scalar>(number);
    }
  }
  template <class Item>
  void one(std::vector<Item>& items) {
    std::size_t count = items.size();
    one(count);
    items.resize(count);
    for (Item& item : items) one(item);
  }
  void one(Complex& z) {
    double real = z.real();
    double imag = z.imag();
    all(real, imag);
    z = {real, imag};
  }
  void one(GridSpec& grid) { all(grid.ny, grid.ntheta, grid.order, grid.scri); }
  void one(RunPlan& plan) { all(plan.grid, plan.tolerance, plan.duration, plan.spin_node); }
  void one(Channel& channel) { all(channel.amplitudes, channel.transient); }
  void one(RunRecord& run) {
    all(run.plan, run.end, run.final_time, run.point_steps, run.scri, run.horizon);
  }
  void one(Schedule& steps) {
    all(steps.dt, steps.ramp_width, steps.steps_per_sample, steps.last_step);
  }
  void one(Signal& signal) { all(signal.width, signal.values); }
  void one(Samples& samples) {
    all(samples.scri, samples.scri_mean, samples.horizon_mean, samples.row_sums);
  }
  void one(CaseState& state) {
    all(state.seconds, state.finished, state.plan, state.schedule, state.step, state.samples);
  }

  Visit visit_;
};

/// Everything that decides the case's numbers. The budget only decides when it gives up.
std::vector<double> identity(TimeCase task) {
  GridSpec grid = task.solver.grid.value_or(GridSpec{});
  double final_time = task.solver.final_time.value_or(0);
  std::vector<double> numbers;
  Walker([&](double& number) { numbers.push_back(number); })
      .all(task.orbit.dynamics, task.orbit.a, task.orbit.sigma, task.orbit.r, task.locator, task.m,
           task.solver.tolerance, grid, final_time, task.solver.spin_derivative);
  return numbers;
}

}  // namespace

std::vector<double> pack(const TimeCase& task, const CaseState& state) {
  std::vector<double> numbers = identity(task);
  CaseState copy = state;
  Walker([&](double& number) { numbers.push_back(number); }).all(copy);
  return numbers;
}

std::optional<CaseState> unpack(const TimeCase& task, const std::vector<double>& numbers) {
  const std::vector<double> expected = identity(task);
  // A radius found from x may differ in its last digits between builds.
  const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-12 * std::abs(a); };
  if (numbers.size() < expected.size() ||
      !std::equal(expected.begin(), expected.end(), numbers.begin(), same)) {
    return std::nullopt;
  }
  CaseState state;
  std::size_t next = expected.size();
  Walker([&](double& number) { number = numbers.at(next++); }).all(state);
  return state;
}

}  // namespace gyroflux
