#include "gyroflux/paths/table_fit.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {
namespace {

constexpr std::size_t position_values = 3;
constexpr std::size_t momentum_values = 4;
constexpr std::size_t spin_values = 6;
constexpr std::size_t fewest_marks = 20;
constexpr int levels = 13;
/// Between the marks of the finest fit, in rows and in 1 / pace. Each level has sqrt(2) times the
/// second, and all but the finest sqrt(2) times the first.
constexpr double closest_rows = 1.4;
constexpr double closest_phase = 0.02;
/// An integrator's dense output is off by about this, smoothly between its own steps.
constexpr double negligible_scatter = 1e-7;

/// What turns each value into a length.
std::vector<double> lengths(double r, const WorldlineTable& table) {
  const Vector4 unit = {1, 1, r, r};
  SpinningBody body{.position = unit, .momentum = unit};
  for (int a = 0; a < 4; ++a) body.spin[a] = scaled(unit[a], unit);
  return tabulated_values(body, table.has_momentum, table.has_spin);
}

class Fitter {
 public:
  Fitter(double a, const std::vector<WorldlineEvent>& rows, const WorldlineTable& table,
         double helix)
      : a_(a), rows_(rows), table_(table) {
    for (const WorldlineEvent& row : rows) {
      times_.push_back(track_time(row));
      const std::vector<double> own =
          tabulated_values(row.body, table.has_momentum, table.has_spin);
      values_.insert(values_.end(), own.begin(), own.end());
    }
    phases_ = {0};
    for (std::size_t i = 1; i < rows.size(); ++i) {
      phases_.push_back((times_[i] - times_[i - 1]) * pace_between(rows[i - 1], rows[i], helix));
    }
  }

  Spline fit(int level) const { return fit_spline(times_, values_, marks(level)); }

  /// The root mean square of the residuals of the position, over their degrees of freedom.
  double scatter(const Spline& spline) const {
    double sum = 0;
    const std::size_t width = spline.functions();
    for (std::size_t i = 0; i < times_.size(); ++i) {
      const std::vector<double> fitted = spline.at(times_[i]);
      for (std::size_t k = 0; k < position_values; ++k) {
        sum += std::pow((fitted[k] - values_[i * width + k]) / (k == 0 ? fitted[0] : 1), 2);
      }
    }
    return std::sqrt(sum / static_cast<double>(times_.size() - spline.splines()));
  }

  /// The quadrupole formula for the difference of two fits. Near its ends a fit is not used.
  TableFit compare(const Spline& fine, const Spline& coarse,
                   const std::function<double(double)>& share) const {
    TableFit fit{fine};
    const double horizon = HyperboloidalSlicing{a_}.outer_horizon();
    for (std::size_t k = Spline::degree + 2; k + Spline::degree + 3 < fine.knots.size(); ++k) {
      for (const double along : {0.0, 0.5}) {
        const double time = std::lerp(fine.knots[k], fine.knots[k + 1], along);
        const std::size_t row = std::ranges::lower_bound(times_, time) - times_.begin();
        const double r = radius(rows_[row]);
        const double noise =
            share(time) * difference(fine, coarse, time, r) * std::pow(1 - horizon / r, 2);
        if (noise <= fit.noise) continue;
        fit.noise = noise;
        fit.roughest_row = row;
      }
    }
    return fit;
  }

 private:
  double difference(const Spline& fine, const Spline& coarse, double time, double r) const {
    const std::vector<double> units = lengths(r, table_);
    const std::size_t spin_begin = position_values + (table_.has_momentum ? momentum_values : 0);
    double sum = 0;
    for (const int order : {3, 4}) {
      const std::vector<double> first = fine.at(time, order);
      const std::vector<double> second = coarse.at(time, order);
      for (std::size_t k = 0; k < units.size(); ++k) {
        const bool is_momentum = k >= position_values && k < spin_begin;
        if (is_momentum != (order == 3)) continue;
        sum += std::pow((k < spin_begin ? r : 1) * units[k] * (first[k] - second[k]), 2);
      }
    }
    return std::sqrt(sum);
  }

  /// Evenly spaced in a measure that counts rows or the phase, whichever allows fewer.
  std::vector<double> marks(int level) const {
    const double stride = closest_rows * (level > 0 ? std::numbers::sqrt2 : 1);
    const double phase = closest_phase * std::exp2(level / 2.0);
    std::vector<double> measure = {0};
    for (std::size_t i = 1; i < times_.size(); ++i) {
      measure.push_back(measure.back() + std::min(1 / stride, phases_[i] / phase));
    }
    const auto count =
        std::max(fewest_marks + (level == 0 ? 8 : 0), static_cast<std::size_t>(measure.back()));
    std::vector<double> marks;
    for (std::size_t k = 0, i = 1; k + 1 < count; ++k) {
      const double target =
          measure.back() * static_cast<double>(k) / static_cast<double>(count - 1);
      while (measure[i] < target) ++i;
      marks.push_back(std::lerp(times_[i - 1], times_[i],
                                (target - measure[i - 1]) / (measure[i] - measure[i - 1])));
    }
    marks.push_back(times_.back());
    return marks;
  }

  double a_;
  const std::vector<WorldlineEvent>& rows_;
  const WorldlineTable& table_;
  std::vector<double> times_;
  std::vector<double> values_;
  std::vector<double> phases_;  ///< of the interval before each row
};

}  // namespace

std::vector<double> tabulated_values(const SpinningBody& body, bool with_momentum, bool with_spin) {
  std::vector<double> values(body.position.begin() + 1, body.position.end());
  if (with_momentum) values.insert(values.end(), body.momentum.begin(), body.momentum.end());
  for (int a = 0; with_spin && a < 4; ++a) {
    values.insert(values.end(), body.spin[a].begin() + a + 1, body.spin[a].end());
  }
  return values;
}

SpinningBody tabulated_body(const std::vector<double>& values) {
  SpinningBody body{.position = {0, values[0], values[1], values[2]}};
  const bool with_spin = values.size() >= position_values + spin_values;
  auto next = values.begin() + position_values;
  if (values.size() == position_values + momentum_values + (with_spin ? spin_values : 0)) {
    for (double& component : body.momentum) component = *next++;
  }
  for (int a = 0; with_spin && a < 4; ++a) {
    for (int b = a + 1; b < 4; ++b) {
      body.spin[a][b] = *next++;
      body.spin[b][a] = -body.spin[a][b];
    }
  }
  return body;
}

double pace_between(const WorldlineEvent& first, const WorldlineEvent& second, double helix) {
  const double time = track_time(second) - track_time(first);
  const Vector4& x = second.body.position;
  return pace(x, combine(1 / time, x, -1 / time, first.body.position), helix);
}

TableFit fit_table(double a, const std::vector<WorldlineEvent>& rows, const WorldlineTable& table,
                   double helix, const std::function<double(double time)>& share) {
  const Fitter fitter(a, rows, table, helix);
  Spline fine = fitter.fit(0);
  const double allowed = std::max(2 * fitter.scatter(fine), negligible_scatter);
  TableFit best{fine, std::numeric_limits<double>::infinity()};
  for (int level = 1; level < levels; ++level) {
    Spline coarse = fitter.fit(level);
    // Two fits with nearly the same knots would agree whatever their error.
    if (static_cast<double>(coarse.splines()) > 0.8 * static_cast<double>(fine.splines())) continue;
    if (TableFit fit = fitter.compare(fine, coarse, share); fit.noise < best.noise)
      best = std::move(fit);
    if (!(fitter.scatter(coarse) <= allowed)) break;
    fine = std::move(coarse);
  }
  return best;
}

}  // namespace gyroflux
