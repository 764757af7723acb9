#include "gyroflux/paths/encounter_transform.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/interpolation.hpp"
#include "gyroflux/paths/far_track.hpp"
#include "gyroflux/paths/window.hpp"
#include "gyroflux/source/worldline_source.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

/// The fade is an error function of the width fade_phase / omega, and leaks exp(-fade_phase^2 / 4).
constexpr double fade_phase = 12;
constexpr double fade_reach = 5.5;
/// Of omega: how fast the source may turn where it fades.
constexpr double slow_turning = 0.15;
/// Gauss's rule integrates this many radians of a wave to rounding.
constexpr double panel_phase = 17;
/// The radians that count for a unit of a track's stretched time, and for one width of a cut.
constexpr double phase_per_pace = 10;
constexpr double phase_per_width = 5;

// In point-steps, from their times beside the kernel's with AVX2.
constexpr std::int64_t work_per_event = 1000;
constexpr std::int64_t work_per_mode = 2500;
constexpr std::int64_t work_per_node = 25;
constexpr std::int64_t work_per_mode_and_node = 4;

template <class Visit>
void for_each_order(const Visit& visit) {
  int index = 0;
  for (int n = 0; n <= 3; ++n) {
    for (int j = 0; n + j <= 3; ++j) {
      for (int k = 0; n + j + k <= 3; ++k) visit(index++, n, j, k);
    }
  }
}

}  // namespace

EncounterTransform::EncounterTransform(const Passage& passage, int m, std::optional<Cut> fall,
                                       double step)
    : a_(passage.a), m_(m), fall_(fall), track_(far_track(passage, step, fall)) {
  middle_ = fall ? fall->time : track_time(std::ranges::min(track_.events, {}, radius));
  weights_.reserve(track_.events.size());
  for (WorldlineEvent event : track_.events) {
    event.body.position[3] = 0;
    const WorldlineWeights all = worldline_weights(a_, event, m);
    Weights& own = weights_.emplace_back();
    for_each_order([&](int index, int n, int j, int k) { own[index] = all[n][j][k]; });
  }
  point_steps_ = work_per_event * std::ssize(weights_);
}

double EncounterTransform::clock(double time, double r, int direction) const {
  return time + r - (direction > 0 ? 2 * tortoise(a_, r) : 0);
}

double EncounterTransform::clock_rate(const WorldlineEvent& event, int direction) const {
  const double r = radius(event);
  const double stretch = (r * r + a_ * a_) / (r * (r - 2) + a_ * a_);
  return event.velocity[0] - (direction > 0 ? 2 * stretch * event.velocity[1] : 0);
}

SpectrumGoal EncounterTransform::goal() const {
  const WorldlineEvent middle = track_.at(middle_);
  const double r = radius(middle);
  SpectrumGoal goal{.centre = middle_ + r - tortoise(a_, r),
                    .narrowest_line = ringdown_damping(a_)};
  if (fall_) {
    goal.duration = 2 * r + 4 * fall_->width + 2 / ringdown_damping(a_);
    goal.frequency = std::sqrt(m_ + 2.0) / (fall_->width * clock_rate(middle, 1));
  } else {
    const auto is_near = [r](const WorldlineEvent& event) { return radius(event) < 1.5 * r; };
    goal.duration =
        2 * r + 2 * (middle_ - track_time(*std::ranges::find_if(track_.events, is_near)));
    goal.frequency = std::max(m_, 1) * angular_speed(middle);
  }
  double age = clock(middle_, r, -1) - advanced_time(track_.events.front());
  if (!fall_) age = std::min(age, retarded_time(a_, track_.events.back()) - goal.centre);
  goal.lowest_frequency = 4 * fade_reach * fade_phase / age;
  return goal;
}

double EncounterTransform::core_edge(double omega, int direction) const {
  const double limit = fall_ ? fall_->begin() : middle_;
  for (std::size_t i = direction < 0 ? 0 : track_.events.size() - 1;; i -= direction) {
    const WorldlineEvent& event = track_.events[i];
    if (direction * (track_.times[i] - limit) <= 0 ||
        m_ * std::abs(event.velocity[3]) >
            slow_turning * std::abs(omega) * clock_rate(event, direction)) {
      return clock(track_.times[i], radius(event), direction);
    }
  }
}

double EncounterTransform::phase_rate(double time, double omega) const {
  const auto next = std::ranges::lower_bound(track_.times, time) - track_.times.begin();
  const WorldlineEvent& event = track_.events[std::min(next, std::ssize(track_.events) - 1)];
  const double height = radius(event) - HyperboloidalSlicing{a_}.outer_horizon();
  const double change =
      std::max(pace(event.body.position, event.velocity, 0), std::abs(event.velocity[1]) / height);
  return std::abs(omega) * std::max(clock_rate(event, -1), clock_rate(event, 1)) +
         m_ * std::abs(event.velocity[3]) + phase_per_pace * change +
         (fall_ && time > fall_->begin() ? phase_per_width / fall_->width : 0);
}

void EncounterTransform::add_nodes(std::vector<TransientNode>& nodes, double omega,
                                   int direction) const {
  const GaussRule& rule = gauss_rule();
  const bool fades = direction < 0 || !fall_;
  const double edge = fades ? core_edge(omega, direction) : 0;
  const std::array<Complex, 4> by_time = {
      1, {0, omega}, -omega * omega, {0, -omega * omega * omega}};
  // In widths of the fade, from its middle.
  double depth = -fade_reach;
  for (double from = middle_; fades ? depth < fade_reach : from < fall_->end();) {
    double length = panel_phase / phase_rate(from, omega);
    const double end =
        fades ? track_.times[direction < 0 ? 0 : track_.times.size() - 1] : fall_->end();
    length = std::min(length, direction * (end - from));
    length = std::min(length, panel_phase / phase_rate(from + direction * length, omega));
    if (!(length > 0)) return;
    for (int i = 0; i < gauss_points; ++i) {
      const double time = from + direction * length * (1 + rule.nodes[i]) / 2;
      const LocalWeights run = interpolation_at(track_.times, time);
      TransientNode& node = nodes.emplace_back();
      node.r = run.of([&](std::size_t e) { return radius(track_.events[e]); });
      const double phi = run.of([&](std::size_t e) { return track_.events[e].body.position[3]; });
      double share = rule.weights[i] * length / 2 * (fall_ ? 1 - fall_->share_after(time) : 1);
      if (fades) {
        depth = direction * (clock(time, node.r, direction) - edge) * std::abs(omega) / fade_phase -
                fade_reach;
        share *= smooth_step(-depth);
      }
      Weights weights{};
      for (int e = 0; e < run.count; ++e) {
        for (std::size_t w = 0; w < weights.size(); ++w)
          weights[w] += run.shares[e] * weights_[run.first + e][w];
      }
      const Complex factor = share * std::polar(1.0, omega * (time + node.r) - m_ * phi);
      for_each_order([&](int index, int n, int j, int k) {
        node.weights[j][k] += factor * by_time[n] * weights[index];
      });
    }
    from = length < direction * (end - from) ? from + direction * length : end;
  }
}

std::vector<Complex> EncounterTransform::at(double omega, double negligible, int most_multipoles) {
  std::vector<TransientNode> nodes;
  for (const int direction : {-1, 1}) add_nodes(nodes, omega, direction);
  const std::int64_t count = std::ssize(nodes);
  std::vector<Complex> strain =
      transient_strain(a_, m_, omega, std::move(nodes), most_multipoles, negligible);
  point_steps_ +=
      work_per_node * count + std::ssize(strain) * (work_per_mode + work_per_mode_and_node * count);
  return strain;
}

}  // namespace gyroflux
