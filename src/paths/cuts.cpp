#include "gyroflux/paths/cuts.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {
namespace {

// These set only the cost. Any cuts give the same waves.

/// A long piece lasts this many widths of its cuts, and no less than the second.
constexpr double widths_per_piece = 150;
constexpr double shortest_piece = 4000;
/// The piece before a plunge ends at this share of its height above the horizon where the cut
/// begins, or higher.
constexpr double least_sinking = 0.7;
/// A shorter piece before a plunge saves less than its cut costs.
constexpr double shortest_approach = 600;
constexpr double narrowest_cut = 0.25;
/// Of the step of the survey. The distance between the two tracks bounds the error of the finer.
constexpr double coarser_step = 1.5;

/// So that processors that round differently agree.
Cut rounded(Cut cut) { return {std::floor(8 * cut.time) / 8, std::floor(8 * cut.width) / 8}; }

/// A quadrupole r^2 that is switched over the time w sends out a psi4 of r^2 / w^4. The width keeps
/// that under the waves themselves, and keeps the high l out of it.
double quiet_width(const PassageSurvey& survey, double r) {
  return std::max(r, std::pow(r * r / survey.psi4_scale(), 0.25));
}

std::optional<double> time_at_radius(const Track& track, double r) {
  const auto event = track.zero_of([r](const WorldlineEvent& at) { return radius(at) - r; });
  return event ? std::optional(track_time(*event)) : std::nullopt;
}

/// The widest cut that is over before the body is near the hole. A fast body keeps pace with the
/// ingoing waves of its cut, which the hole reflects in every l. They grow as r^2, so it is cut
/// closer in.
std::optional<Cut> capture_cut(const Track& track, double energy) {
  const bool is_fast = energy >= fast_energy;
  const double capture_radius = is_fast ? 5 : 20;
  const std::optional<double> time = time_at_radius(track, capture_radius);
  if (!time) return std::nullopt;
  const double end = time_at_radius(track, is_fast ? 2.4 : 2.8).value_or(track.times.back() - 5);
  const Cut cut = rounded({*time, std::min(capture_radius, (end - *time) / smooth_step_reach)});
  return cut.width >= narrowest_cut ? std::optional(cut) : std::nullopt;
}

/// The last cut during which the body hardly sinks. One that falls straight in has none.
std::optional<Cut> plunge_cut(const Passage& passage, const Track& track) {
  const double horizon = HyperboloidalSlicing{passage.a}.outer_horizon();
  for (std::size_t i = track.events.size(); i-- > 0;) {
    const double r = radius(track.events[i]);
    const double width = quiet_width(passage.survey, r / least_sinking);
    const Cut cut = rounded({track.times[i] - smooth_step_reach * width, width});
    if (cut.time < track.times.front() + shortest_approach || cut.begin() < track.times.front())
      break;
    const double before = radius(track.at(cut.begin()));
    if (r > horizon && r - horizon > least_sinking * (before - horizon) &&
        r - horizon < (before - horizon) / least_sinking) {
      return cut;
    }
  }
  return std::nullopt;
}

std::vector<Cut> choose_cuts(const Passage& passage, const Track& track) {
  const PassageSurvey& survey = passage.survey;
  const std::optional<Cut> plunge =
      survey.fate == Fate::Plunged ? plunge_cut(passage, track) : std::nullopt;
  const double begin = track.times.front();
  const double length = (plunge ? plunge->time : track.times.back()) - begin;
  const double width = quiet_width(survey, survey.outer_radius);
  const auto count = static_cast<int>(length / std::max(shortest_piece, widths_per_piece * width));
  std::vector<Cut> cuts;
  for (int i = 1; i < count; ++i) cuts.push_back(rounded({begin + length * i / count, width}));
  if (plunge) cuts.push_back(*plunge);
  return cuts;
}

void add_sizes(PathCuts& cuts, const PathPiece& piece, const Passage& passage, const Track& track) {
  constexpr double faint_window = 1e-2;
  double inner = std::numeric_limits<double>::infinity();
  double outer = 0;
  double start = 0;
  double fastest = 0;
  // With one event more at each end.
  const auto first =
      std::ranges::lower_bound(track.times, piece.rise ? piece.rise->begin() : -inner);
  for (auto i = static_cast<std::size_t>(std::max<std::ptrdiff_t>(first - track.times.begin(), 1));
       i <= track.events.size(); ++i) {
    const WorldlineEvent& event = track.events[i - 1];
    inner = std::min(inner, radius(event));
    start = std::max(start, radius(event));
    if (piece.window(track_time(event)) > faint_window) outer = std::max(outer, radius(event));
    if (std::isfinite(retarded_time(passage.a, event)))
      fastest = std::max(fastest, angular_speed(event));
    if (piece.fall && track_time(event) > piece.fall->end()) break;
  }
  cuts.inner_radii.push_back(inner);
  cuts.outer_radii.push_back(std::max(inner, outer));
  cuts.start_radii.push_back(start);
  cuts.fastest.push_back(fastest);
}

/// With these a piece need not follow the body all the way from its start.
void add_milestones(PathCuts& kept, const std::vector<Cut>& cuts, const Passage& passage,
                    const Track& track, double step) {
  const double end = std::min(track.times.back() - 2, cuts.back().time + 2 * shortest_piece);
  const Track other =
      follow(motion_of(passage), body_of(passage.anchor), coarser_step * step,
             soon_after([&](const WorldlineEvent& at) { return track_time(at) > end; }));
  const auto compare = [&](double time) {
    const Vector4 ours = track.at(time).body.position;
    const Vector4 theirs = other.at(time).body.position;
    const double gap = std::abs(theirs[1] / ours[1] - 1) + std::abs(theirs[2] - ours[2]) +
                       std::abs(theirs[3] - ours[3]);
    kept.milestone_error = std::max(kept.milestone_error, gap);
  };
  compare(end);
  for (const Cut& cut : cuts) {
    const auto event = std::ranges::lower_bound(track.times, cut.begin()) - track.times.begin();
    compare(track.times[event]);
    const BodyState state = state_of(track.events[event].body);
    kept.milestones.insert(kept.milestones.end(), state.begin(), state.end());
  }
}

/// Under P a close flyby leaves the body on a helix of frequency 1 / sigma. One of the size x has a
/// psi4 of about x / sigma^3. Differences over half its turns leave nothing else of the path.
double helix_waves(const Passage& passage, const Track& track, double step) {
  constexpr int order = 10;
  constexpr double widest_exciting = 20;
  const double spin = std::abs(passage.sigma);
  const double helix = helix_pace(motion_of(passage), track.events.back().body);
  if (helix == 0 || passage.survey.inner_radius > widest_exciting * std::max(1.0, spin)) return 0;
  const auto stride = static_cast<std::size_t>(pi * spin * passage.energy * helix / step);
  std::vector<double> radii;
  for (std::size_t i = std::min(track.events.size(), (order + 1) * stride); i > 0; --i)
    radii.push_back(radius(track.events[track.events.size() - i]));
  for (int pass = 0; pass < order && radii.size() > stride; ++pass) {
    for (std::size_t i = 0; i + stride < radii.size(); ++i)
      radii[i] = (radii[i + stride] - radii[i]) / 2;
    radii.resize(radii.size() - stride);
  }
  return std::max(std::ranges::max(radii), -std::ranges::min(radii)) / std::pow(spin, 3);
}

}  // namespace

double angular_speed(const WorldlineEvent& event) {
  const Vector4& v = event.velocity;
  return std::hypot(std::hypot(v[2], v[3] * std::cos(event.body.position[2])),
                    v[1] / radius(event));
}

PathCuts cut_path(const Passage& passage, const Track& track, double step) {
  const bool is_encounter = passage.course == Course::Encounter;
  const bool is_flyby = is_encounter && passage.survey.fate == Fate::Escaped;
  std::vector<Cut> cuts;
  if (!is_encounter) {
    cuts = choose_cuts(passage, track);
  } else if (const std::optional<Cut> cut =
                 is_flyby ? std::nullopt : capture_cut(track, passage.energy)) {
    cuts = {*cut};
  }
  PathCuts kept;
  if (cuts.empty() && !is_flyby) return kept;
  for (std::size_t i = 0; i <= cuts.size(); ++i) {
    PathPiece piece;
    if (i > 0) piece.rise = cuts[i - 1];
    if (i < cuts.size()) {
      piece.fall = cuts[i];
      kept.times.push_back(cuts[i].time);
      kept.widths.push_back(cuts[i].width);
    }
    add_sizes(kept, piece, passage, track);
  }
  if (is_flyby) kept.helix_waves = helix_waves(passage, track, step);
  // The phase of a helix needs a shorter step than the survey's.
  if (cuts.size() > 1 && passage.course != Course::File && passage.survey.helix_frequency == 0)
    add_milestones(kept, cuts, passage, track, step);
  return kept;
}

PathPiece piece_of(const PathCuts& cuts, int index) {
  const auto i = static_cast<std::size_t>(index);
  PathPiece piece{.rise = std::nullopt,
                  .fall = std::nullopt,
                  .inner_radius = cuts.inner_radii.at(i),
                  .outer_radius = cuts.outer_radii.at(i),
                  .start_radius = cuts.start_radii.at(i),
                  .fastest = cuts.fastest.at(i)};
  if (i > 0) piece.rise = {cuts.times.at(i - 1), cuts.widths.at(i - 1)};
  if (i < cuts.times.size()) piece.fall = {cuts.times[i], cuts.widths.at(i)};
  constexpr std::size_t size = std::tuple_size_v<BodyState>;
  if (i > 0 && cuts.milestones.size() >= i * size) {
    const double* state = &cuts.milestones[(i - 1) * size];
    piece.milestone.assign(state, state + size);
  }
  return piece;
}

}  // namespace gyroflux
