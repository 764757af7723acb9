#include "gyroflux/orbit/track.hpp"

#include <algorithm>
#include <boost/numeric/odeint/algebra/array_algebra.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "gyroflux/math/interpolation.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

template <class Body, class Visit>
void for_each_component(Body& body, const Visit& visit) {
  int index = 0;
  for (int a = 0; a < 4; ++a) {
    visit(index++, body.position[a]);
    visit(index++, body.momentum[a]);
    visit(index++, body.observer[a]);
    for (int b = 0; b < a; ++b) visit(index++, body.spin[a][b]);
  }
}

/// Going forward, well short of the inner horizon. Going backward, inside every light ring.
double last_radius(double a, bool forward) {
  const HyperboloidalSlicing hole{a};
  const double outer = hole.outer_horizon();
  return forward ? std::lerp(outer, hole.inner_horizon(), 0.6)
                 : std::lerp(outer, light_ring(std::abs(a)), 0.3);
}

}  // namespace

double retarded_time(double a, const WorldlineEvent& event) {
  return radius(event) > HyperboloidalSlicing{a}.outer_horizon()
             ? advanced_time(event) - 2 * tortoise(a, radius(event))
             : std::numeric_limits<double>::infinity();
}

WorldlineEvent to_boyer_lindquist(double a, const WorldlineEvent& event) {
  const SpinningBody& body = event.body;
  const double r = radius(event);
  Matrix4 inverse = ingoing_jacobian(a, r);
  inverse[0][1] = -inverse[0][1];
  inverse[3][1] = -inverse[3][1];
  const Vector4 velocity = contract(inverse, event.velocity);
  return {{.position = combine(1, body.position, -1, {tortoise(a, r), 0, 0, ingoing_twist(a, r)}),
           .momentum = contract(inverse, body.momentum),
           .spin = transform_both(inverse, body.spin),
           .observer = contract(inverse, body.observer)},
          scaled(1 / velocity[0], velocity)};
}

WorldlineEvent mirrored(WorldlineEvent event) {
  SpinningBody& body = event.body;
  for (Vector4* vector : {&body.position, &body.momentum, &body.observer, &event.velocity}) {
    (*vector)[2] = -(*vector)[2];
  }
  body.spin[2] = scaled(-1, body.spin[2]);
  for (Vector4& row : body.spin) row[2] = -row[2];
  return event;
}

BodyState state_of(const SpinningBody& body) {
  BodyState state;
  for_each_component(body, [&](int index, double value) { state[index] = value; });
  return state;
}

SpinningBody body_of(std::span<const double> state) {
  SpinningBody body;
  for_each_component(body, [&](int index, double& value) { value = state[index]; });
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < a; ++b) body.spin[b][a] = -body.spin[a][b];
  }
  return body;
}

void add_scaled(WorldlineEvent& sum, double factor, const WorldlineEvent& event) {
  BodyState state = state_of(sum.body);
  for_each_component(event.body, [&](int index, double value) { state[index] += factor * value; });
  sum = {body_of(state), combine(1, sum.velocity, factor, event.velocity)};
}

void Track::add(const WorldlineEvent& event) {
  times.push_back(track_time(event));
  events.push_back(event);
}

WorldlineEvent Track::at(double time) const {
  const LocalWeights weights = interpolation_at(times, time);
  WorldlineEvent event;
  for (int i = 0; i < weights.count; ++i)
    add_scaled(event, weights.shares[i], events[weights.first + i]);
  return event;
}

std::optional<WorldlineEvent> Track::zero_of(
    const std::function<double(const WorldlineEvent&)>& quantity) const {
  const bool starts_above = quantity(events.front()) > 0;
  const auto is_beyond = [&](const WorldlineEvent& event) {
    return (quantity(event) > 0) != starts_above;
  };
  const auto beyond = std::ranges::find_if(events, is_beyond);
  if (beyond == events.end()) return std::nullopt;
  double before = track_time(beyond[-1]);
  double after = track_time(*beyond);
  for (int halving = 0; halving < 50; ++halving) {
    const double middle = std::midpoint(before, after);
    (is_beyond(at(middle)) ? after : before) = middle;
  }
  return at(after);
}

Track joined(const Track& past, const Track& future) {
  Track whole{{}, {}, future.fate, future.meets_pole};
  whole.times.reserve(past.events.size() + future.events.size());
  whole.events.reserve(past.events.size() + future.events.size());
  for (std::size_t i = past.events.size(); i-- > 1;) whole.add(past.events[i]);
  for (const WorldlineEvent& event : future.events) whole.add(event);
  return whole;
}

std::optional<SpinningBody> track_rate(const Motion& motion, const SpinningBody& body) {
  const LocalBody local(motion.a, body, Chart::Ingoing);
  const SpinCondition* condition = spin_condition(motion.dynamics);
  if (condition == nullptr) throw std::invalid_argument("a track needs a spin condition");
  const std::optional<Closure> closure = condition->close(local);
  if (!closure || !(local.geometry.dot(body.momentum, body.momentum) < 0)) return std::nullopt;
  const Vector4& v = closure->velocity;
  BodyState state = state_of(rate_of_change(local, *closure));
  for (double& component : state) component *= v[0] / (v[0] - v[1]);
  if (!std::isfinite(std::accumulate(state.begin(), state.end(), 0.0))) return std::nullopt;
  SpinningBody rate = body_of(state);
  if (motion.force) motion.force(local, rate);
  return rate;
}

// The helix is small, and needs fewer steps in each turn than the orbit does.
double helix_pace(const Motion& motion, const SpinningBody& body) {
  const double spin_squared = LocalBody(motion.a, body, Chart::Ingoing).spin_squared();
  return has_helix(motion.dynamics) && spin_squared > 0 ? 0.25 / std::sqrt(spin_squared) : 0;
}

double pace(const Vector4& position, const Vector4& velocity, double helix) {
  const double r = position[1];
  const Vector4 rates = {helix, 2 * velocity[1] / r, velocity[2] / std::cos(position[2]),
                         velocity[3]};
  return std::sqrt(contract(rates, rates) + 1 / (r * r * r));
}

TrackEnd soon_after(TrackEnd condition) {
  return [condition = std::move(condition), events = 0](const WorldlineEvent& event) mutable {
    return (events > 0 || condition(event)) && ++events > 2 * interpolation_points;
  };
}

// Equal steps in a stretched time make the error of the integration smooth, which adaptive steps
// would not. The source takes three derivatives of it.
Track follow(const Motion& motion, const SpinningBody& start, double step,
             const TrackEnd& is_done) {
  const double helix = helix_pace(motion, start);
  const double last = last_radius(motion.a, step > 0);
  std::optional<SpinningBody> rate;
  bool is_closed = true;
  const auto equations = [&](const BodyState& state, BodyState& slope, double) {
    const SpinningBody body = body_of(state);
    rate = track_rate(motion, body);
    is_closed = is_closed && rate;
    slope = state_of(rate.value_or(SpinningBody{}));
    const double dwell = rate ? 1 / pace(body.position, rate->position, helix) : 0;
    for (double& component : slope) component *= dwell;
  };
  boost::numeric::odeint::runge_kutta_fehlberg78<BodyState> stepper;
  Track track;
  for (BodyState state = state_of(start), slope;;
       stepper.do_step(equations, state, slope, 0, step)) {
    equations(state, slope, 0);
    if (!is_closed) {
      const bool is_hidden = !track.events.empty() && step > 0 &&
                             std::isinf(retarded_time(motion.a, track.events.back()));
      track.fate = is_hidden ? Fate::Plunged : Fate::Breakdown;
      return track;
    }
    track.add({body_of(state), rate->position});
    const WorldlineEvent& event = track.events.back();
    track.meets_pole = std::cos(event.body.position[2]) < pole_distance;
    if (radius(event) < last) track.fate = Fate::Plunged;
    if (track.events.size() >= most_track_events) track.fate = Fate::TooStiff;
    if (track.meets_pole || track.fate != Fate::Completed || is_done(event)) return track;
  }
}

}  // namespace gyroflux
