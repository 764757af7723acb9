#include "gyroflux/time_domain/transient_fit.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <array>
#include <cmath>

namespace gyroflux {
namespace {

constexpr std::array earlier_ages = {0.83, 0.885, 0.94};
/// A fit takes about this many smoothed values, and needs this many.
constexpr double wanted_values = 80;
constexpr int fewest_values = 35;
constexpr int longest_recurrence = 12;
/// At scri the tail of psi4 falls as the sixth power of time, and higher ones follow.
constexpr int tail_power = 6;
constexpr int tail_terms = 3;
/// Of the tolerance. An average that is in less doubt needs no fit.
constexpr double negligible_share = 0.01;

struct Limit {
  Complex value;
  double scatter = 0;
};

/// The least squares of
///   y(n) = limit + sum_k a_k (y(n - k) - y(n - k - 1)) + sum_j b_j exp(i omega tau) / tau^(6 + j)
/// for the signal until `age` times its length. Late values count most.
class Fit {
 public:
  Fit(const Signal& signal, const FitSetting& setting, double age)
      : signal_(signal), last_(static_cast<int>(age * (signal.samples() - 1))) {
    const double first = std::max(setting.echoes_end / setting.spacing, 0.15 * last_);
    if (last_ - first < fewest_values) return;
    stride_ = std::max(1, static_cast<int>(std::lround((last_ - first) / wanted_values)));
    for (int pass = 0; pass < 3; ++pass) widen_kernel();
    const int reach = static_cast<int>(kernel_.size());
    values_ = static_cast<int>(last_ - first - reach) / stride_ + 1;
    lags_ = std::min(longest_recurrence, values_ / 3);
    const int rows = values_ - lags_;
    const auto time_of = [&](int row) {
      return (last_ - (rows - 1 - row) * stride_ - reach / 2.0) * setting.spacing;
    };
    shared_.resize(rows, tail_terms + 1);
    for (int row = 0; row < rows; ++row) {
      const double tau = time_of(row);
      const double fall = (time_of(rows - 1) - setting.tail_origin) / (tau - setting.tail_origin);
      const double weight = std::pow((row + 1.0) / rows, 3);
      Complex term = std::polar(weight * std::pow(fall, tail_power), setting.frequency * tau);
      for (int j = 0; j < tail_terms; ++j, term *= fall - 1) shared_(row, j) = term;
      shared_(row, tail_terms) = weight;
    }
  }

  bool is_possible() const { return values_ > 0; }

  Limit limit_of(int amplitude) const {
    std::vector<Complex> y(values_);
    for (int n = 0; n < values_; ++n) {
      const int end = last_ - (values_ - 1 - n) * stride_;
      for (std::size_t k = 0; k < kernel_.size(); ++k) {
        y[n] += kernel_[k] * signal_.values[(end - k) * signal_.width + amplitude];
      }
    }
    const int rows = values_ - lags_;
    const int unknowns = lags_ + tail_terms + 1;
    Eigen::MatrixXcd system(rows, unknowns + 1);
    system.middleCols(lags_, tail_terms + 1) = shared_;
    for (int row = 0; row < rows; ++row) {
      const double weight = shared_(row, tail_terms).real();
      for (int k = 0; k < lags_; ++k) system(row, k) = weight * (y[row + k + 1] - y[row + k]);
      system(row, unknowns) = weight * (y[row + lags_] - y.back());
    }
    // The limit is the last unknown, so the corner of R gives it, and the residual too.
    const Eigen::HouseholderQR<Eigen::MatrixXcd> factors(system);
    const Eigen::MatrixXcd& r = factors.matrixQR();
    const Complex pivot = r(unknowns - 1, unknowns - 1);
    return {y.back() + r(unknowns - 1, unknowns) / pivot,
            3 * std::abs(r(unknowns, unknowns) / pivot) / std::sqrt(rows - unknowns)};
  }

 private:
  /// Running means over the stride keep faster waves from aliasing.
  void widen_kernel() {
    std::vector<double> wider(kernel_.size() + stride_ - 1);
    double sum = 0;
    for (int k = 0; k < std::ssize(wider); ++k) {
      sum += (k < std::ssize(kernel_) ? kernel_[k] : 0) - (k >= stride_ ? kernel_[k - stride_] : 0);
      wider[k] = sum / stride_;
    }
    kernel_ = std::move(wider);
  }

  const Signal& signal_;
  int last_;
  int stride_ = 1;
  int values_ = 0;
  int lags_ = 0;
  std::vector<double> kernel_ = {1};
  Eigen::MatrixXcd shared_;  ///< the columns of the tail and of the limit
};

double doubt_of(Complex now, const std::array<Complex, earlier_ages.size()>& earlier) {
  double doubt = 0;
  for (const Complex each : earlier) doubt = std::max(doubt, std::abs(now - each));
  return doubt;
}

}  // namespace

std::optional<Limits> fitted_limits(const Signal& signal, const FitSetting& setting,
                                    double most_doubt) {
  std::vector<Fit> shorter;
  for (const double age : earlier_ages) {
    if (!shorter.emplace_back(signal, setting, age).is_possible()) return std::nullopt;
  }
  const Fit whole(signal, setting, 1);
  Limits limits{settled_amplitudes(signal), {}, std::vector<Complex>(signal.width)};
  for (const double age : earlier_ages) limits.earlier.push_back(settled_amplitudes(signal, age));
  for (int n = 0; n < signal.width; ++n) {
    std::array<Complex, earlier_ages.size()> earlier;
    for (std::size_t k = 0; k < earlier.size(); ++k) earlier[k] = limits.earlier[k][n];
    double doubt = doubt_of(limits.amplitudes[n], earlier);
    const double known = norm(std::span(limits.amplitudes).first(n));
    if (doubt > negligible_share * setting.tolerance * known) {
      const Limit limit = whole.limit_of(n);
      for (std::size_t k = 0; k < earlier.size(); ++k) earlier[k] = shorter[k].limit_of(n).value;
      if (const double own = doubt_of(limit.value, earlier) + limit.scatter; own < doubt) {
        limits.amplitudes[n] = limit.value;
        for (std::size_t k = 0; k < earlier.size(); ++k) limits.earlier[k][n] = earlier[k];
        limits.scatter[n] = limit.scatter;
        doubt = own;
      }
    }
    if (doubt > most_doubt * norm(limits.amplitudes)) return std::nullopt;
  }
  return limits;
}

}  // namespace gyroflux
