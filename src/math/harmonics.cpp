#include "gyroflux/math/harmonics.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {
namespace {

/// Y_lm at l = lowest_l(m), arranged so that no factor grows faster than a power of m.
double lowest_harmonic(int m, double theta) {
  const double c = std::cos(theta / 2);
  const double s = std::sin(theta / 2);
  double norm2 = 5 / (4 * pi);
  if (m < 2) return std::sqrt(norm2 * (6 - 2 * m)) * std::pow(c, 2 + m) * std::pow(s, 2 - m);
  for (int k = 3; k <= m; ++k) norm2 *= (2.0 * k + 1) * k / (2 * (k * k - 4.0));
  return std::sqrt(norm2) * std::pow(-std::sin(theta), m - 2) * std::pow(c, 4);
}

}  // namespace

double cosine_mean(int l, int m) { return 2.0 * m / (l * (l + 1.0)); }

double cosine_coupling(int l, int m) {
  const double l2 = static_cast<double>(l) * l;
  return std::sqrt((l2 - m * m) * (l2 - 4) / (l2 * (4 * l2 - 1)));
}

std::vector<double> spin_harmonics(int m, int count, double theta) {
  std::vector<double> harmonics(count);
  const double cosine = std::cos(theta);
  double below = 0;
  double current = lowest_harmonic(m, theta);
  for (int i = 0, l = lowest_l(m); i < count; ++i, ++l) {
    harmonics[i] = current;
    current = ((cosine - cosine_mean(l, m)) * current - cosine_coupling(l, m) * below) /
              cosine_coupling(l + 1, m);
    below = harmonics[i];
  }
  return harmonics;
}

std::vector<HarmonicLadder> harmonic_ladders(int m, int count, double theta) {
  const double cosine = std::cos(theta);
  const double sine = std::sin(theta);
  const double t = std::tan(theta / 2);
  const double north = m + 2;
  const double south = std::max(2 - m, 0);
  const double lowest = lowest_harmonic(m, theta);
  HarmonicLadder current{
      lowest, lowest * (south / t - north * t),
      lowest * (north * (north - 1) * t * t - 2 * north * south + south * (south - 1) / (t * t))};
  HarmonicLadder below;
  std::vector<HarmonicLadder> ladders(count);
  for (int i = 0, l = lowest_l(m); i < count; ++i, ++l) {
    ladders[i] = current;
    const double level = cosine - cosine_mean(l, m);
    const double down = cosine_coupling(l, m);
    const double up = cosine_coupling(l + 1, m);
    current = {(level * current.value - down * below.value) / up,
               (level * current.once - sine * current.value - down * below.once) / up,
               (level * current.twice - 2 * sine * current.once - down * below.twice) / up};
    below = ladders[i];
  }
  return ladders;
}

// Y'' = V Y - cot(theta) Y', with V = (m - 2 cos)^2 / sin^2 + 2 - (l + 2)(l - 1).
std::vector<std::array<double, 4>> harmonic_derivatives(int m, int count, double theta) {
  const double sine = std::sin(theta);
  const double cotangent = std::cos(theta) / sine;
  const double barrier = m / sine - 2 * cotangent;
  const double barrier_slope = 2 * barrier * (2 - barrier * cotangent);
  std::vector<std::array<double, 4>> derivatives;
  derivatives.reserve(count);
  int l = lowest_l(m);
  for (const HarmonicLadder& harmonic : harmonic_ladders(m, count, theta)) {
    const double potential = barrier * barrier + 2 - (l + 2) * (l - 1);
    const double first = harmonic.once + barrier * harmonic.value;
    const double second = potential * harmonic.value - cotangent * first;
    derivatives.push_back({harmonic.value, first, second,
                           barrier_slope * harmonic.value +
                               (potential + 1 / (sine * sine)) * first - cotangent * second});
    ++l;
  }
  return derivatives;
}

std::vector<HarmonicValue> equatorial_harmonics(int m, int count) {
  std::vector<HarmonicValue> harmonics(count);
  HarmonicValue below;
  const double lowest = lowest_harmonic(m, pi / 2);
  HarmonicValue current{lowest, -std::min(m, 2) * lowest};
  for (int i = 0, l = lowest_l(m); i < count; ++i, ++l) {
    harmonics[i] = current;
    const double mean = cosine_mean(l, m);
    const double down = cosine_coupling(l, m);
    const double up = cosine_coupling(l + 1, m);
    current = {-(mean * current.value + down * below.value) / up,
               -(current.value + mean * current.slope + down * below.slope) / up};
    below = harmonics[i];
  }
  return harmonics;
}

}  // namespace gyroflux
