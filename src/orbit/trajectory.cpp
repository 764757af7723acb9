#include "gyroflux/orbit/trajectory.hpp"

#include <algorithm>
#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <cmath>
#include <stdexcept>
#include <string>

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

constexpr double escape_radius = 100;    // over the first radius
constexpr double breakdown_step = 1e-9;  // of a period

namespace odeint = boost::numeric::odeint;

constexpr double tolerance = 1e-14;
constexpr double fewest_steps_per_period = 64;
constexpr std::int64_t steps_between_forecasts = 20'000;

// The position without t, then p, V and the six components of S.
constexpr std::size_t state_size = 17;
using State = std::vector<double>;
using Stepper = odeint::controlled_runge_kutta<odeint::runge_kutta_fehlberg78<State>>;

// The integrator sees numbers of order one, so that one tolerance suits them all.
struct Units {
  double radius;
  double spin;
  double quadrupole;  ///< constant, and so no part of the state

  template <class Body, class Visit>
  void for_each(Body& body, const Visit& visit) const {
    const Vector4 unit = {1, 1, 1 / radius, 1 / radius};
    int index = 0;
    for (int a = 0; a < 4; ++a) {
      if (a > 0) visit(index++, body.position[a], radius * unit[a]);
      visit(index++, body.momentum[a], unit[a]);
      visit(index++, body.observer[a], unit[a]);
      for (int b = 0; b < a; ++b) visit(index++, body.spin[a][b], spin * unit[a] * unit[b]);
    }
  }

  void pack(const SpinningBody& body, State& state) const {
    for_each(body, [&](int index, double value, double unit) { state[index] = value / unit; });
  }

  SpinningBody unpack(const State& state, double t) const {
    SpinningBody body;
    body.position[0] = t;
    body.quadrupole = quadrupole;
    for_each(body, [&](int index, double& value, double unit) { value = state[index] * unit; });
    for (int a = 0; a < 4; ++a) {
      for (int b = 0; b < a; ++b) body.spin[b][a] = -body.spin[a][b];
    }
    return body;
  }
};

void record(Trajectory& trajectory, const Invariants& first, const WorldlinePoint& point) {
  const Invariants& now = point.invariants;
  const auto track = [&](double Invariants::*member, double scale) {
    const double change = std::abs(now.*member - first.*member);
    double& drift = trajectory.drift.*member;
    // Written so that a quantity that has become undefined stays so.
    if (change != 0 && !std::isnan(drift) && !(change / scale <= drift)) drift = change / scale;
  };
  track(&Invariants::energy, std::max(std::abs(first.energy), 1.0));
  track(&Invariants::angular_momentum, std::max(std::abs(first.angular_momentum), 1.0));
  track(&Invariants::spin, first.spin);
  track(&Invariants::dynamical_mass, first.dynamical_mass);
  track(&Invariants::kinematic_mass, first.kinematic_mass);
  track(&Invariants::spin_condition, first.spin);
  trajectory.r_min = std::min(trajectory.r_min, point.body.position[1]);
  trajectory.r_max = std::max(trajectory.r_max, point.body.position[1]);
  trajectory.last = point;
}

/// A body that comes from far out can turn anywhere outside the innermost circle of light.
double plunge_radius(double a, double first_radius) {
  const double horizon = 1 + std::sqrt((1 - a) * (1 + a));
  return horizon + std::min((first_radius - horizon) / 10, (light_ring(std::abs(a)) - horizon) / 2);
}

class Integration {
 public:
  Integration(const SpinCondition& condition, double a, const SpinningBody& start,
              const TrajectorySpan& span)
      : condition_(condition),
        a_(a),
        plunge_radius_(plunge_radius(a, start.position[1])),
        span_(span),
        t_(start.position[0]),
        end_(t_ + span.periods * span.period),
        dt_(span.period / fewest_steps_per_period) {
    const double spin = std::sqrt(LocalBody(a, start).spin_squared());
    units_ = {
        .radius = start.position[1], .spin = spin > 0 ? spin : 1, .quadrupole = start.quadrupole};
    units_.pack(start, state_);
    const auto first = observe(state_, t_);
    if (!first) throw std::invalid_argument("the first state is not timelike");
    first_ = first->invariants;
    first_.spin_condition = 0;
    result_.r_min = result_.r_max = units_.radius;
    record(result_, first_, *first);
  }

  Trajectory run(const std::function<void()>& interruption) {
    const bool sampled = span_.samples_per_period > 0;
    const double start = t_;
    if (sampled) result_.worldline.push_back(result_.last);
    for (std::int64_t sample = 1; t_ < end_ && result_.fate == Fate::Completed; ++sample) {
      const double periods = sampled ? double(sample) / span_.samples_per_period : span_.periods;
      const double stop = periods < span_.periods ? start + periods * span_.period : end_;
      while (t_ < stop && result_.fate == Fate::Completed) {
        interruption();
        attempt_step(stop);
      }
      if (sampled) result_.worldline.push_back(result_.last);
    }
    return result_;
  }

 private:
  std::optional<WorldlinePoint> observe(const State& state, double t) const {
    const LocalBody local(a_, units_.unpack(state, t));
    const auto closure = condition_.close(local);
    if (!closure) return std::nullopt;
    const WorldlinePoint point = {local.body, closure->velocity, invariants(local, *closure)};
    return point.invariants.dynamical_mass > 0 ? std::optional(point) : std::nullopt;
  }

  void attempt_step(double stop) {
    bool closed = true;
    const auto equations = [&](const State& state, State& rate, double t) {
      const LocalBody local(a_, units_.unpack(state, t));
      const auto closure = condition_.close(local);
      closed = closed && closure;
      units_.pack(closure ? rate_of_change(local, *closure) : SpinningBody{}, rate);
    };
    const double taken = std::min({dt_, span_.period / fewest_steps_per_period, stop - t_});
    const bool arrives = taken == stop - t_;
    State next = state_;
    double t = t_;
    double proposed = taken;
    const bool accurate = stepper_.try_step(equations, next, t, proposed) == odeint::success;
    if (arrives) t = stop;
    const bool finite =
        std::ranges::all_of(next, [](double value) { return std::isfinite(value); });
    std::optional<WorldlinePoint> point;
    if (accurate && closed && finite) {
      point = observe(next, t);
      closed = point.has_value();
    }
    if (point) {
      state_ = next;
      t_ = t;
      dt_ = arrives ? std::max(dt_, proposed) : proposed;
      ++result_.steps;
      record(result_, first_, *point);
    } else {
      dt_ = accurate ? taken / 4 : proposed;
    }
    result_.fate = fate(closed);
  }

  Fate fate(bool closed) {
    const double r = result_.last.body.position[1];
    const Invariants& now = result_.last.invariants;
    if (r < plunge_radius_) return Fate::Plunged;
    if (r > escape_radius * units_.radius && now.energy >= now.dynamical_mass) return Fate::Escaped;
    if (!closed && dt_ < breakdown_step * std::min(span_.period, 2 * pi * r * std::sqrt(r))) {
      return Fate::Breakdown;
    }
    if (++attempts_ % steps_between_forecasts == 0) {
      const double needed = steps_between_forecasts * (end_ - t_) / (t_ - last_forecast_);
      if (!(attempts_ + needed <= span_.most_steps)) return Fate::TooStiff;
      last_forecast_ = t_;
    }
    return Fate::Completed;
  }

  const SpinCondition& condition_;
  double a_;
  double plunge_radius_;
  TrajectorySpan span_;
  double t_;
  double end_;
  double dt_;
  double last_forecast_ = t_;
  std::int64_t attempts_ = 0;
  Units units_{};
  State state_ = State(state_size);
  Stepper stepper_{Stepper::error_checker_type(tolerance, tolerance, 1, 0)};
  Invariants first_;
  Trajectory result_;
};

}  // namespace

Trajectory integrate_trajectory(Dynamics dynamics, double a, const SpinningBody& start,
                                const TrajectorySpan& span) {
  return integrate_trajectory(dynamics, a, start, span, [] {});
}

Trajectory integrate_trajectory(Dynamics dynamics, double a, const SpinningBody& start,
                                const TrajectorySpan& span,
                                const std::function<void()>& interruption) {
  const SpinCondition* condition = spin_condition(dynamics);
  if (condition == nullptr) {
    throw std::invalid_argument(std::string(name(dynamics)) + " has no equations of motion");
  }
  if (start.quadrupole != 0 && !condition->takes_quadrupole) {
    throw std::invalid_argument("a quadrupole needs the dynamics T");
  }
  if (!(span.period > 0 && span.periods > 0 && std::isfinite(span.period * span.periods))) {
    throw std::invalid_argument("a trajectory needs a positive and finite duration");
  }
  return Integration(*condition, a, start, span).run(interruption);
}

}  // namespace gyroflux
