#include "gyroflux/math/band_eigenpair.hpp"

#include <cmath>
#include <limits>
#include <numeric>

namespace gyroflux {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr int most_iterations = 8;

/// Overwrites `factors` with matrix - shift = L D L^T, as rows of 1/D and the two bands of L, and
/// counts the eigenvalues below the shift. A pivot is kept at least `floor` from zero.
int factorise(const BandMatrix& matrix, double shift, double floor, BandMatrix& factors) {
  int below = 0;
  double pending = 0;  // what the earlier rows take from the elements (i, i),
  double beside = 0;   // (i, i + 1)
  double next = 0;     // and (i + 1, i + 1)
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    double pivot = matrix[i][0] - shift - pending;
    if (std::abs(pivot) < floor) pivot = floor;
    below += pivot < 0 ? 1 : 0;
    const double first = matrix[i][1] - beside;
    const double inverse = 1 / pivot;
    factors[i] = {inverse, first * inverse, matrix[i][2] * inverse};
    pending = next + first * factors[i][1];
    beside = first * factors[i][2];
    next = matrix[i][2] * factors[i][2];
  }
  return below;
}

void solve(const BandMatrix& factors, std::vector<double>& x) {
  const std::size_t size = x.size();
  for (std::size_t i = 1; i < size; ++i) {
    if (i > 1) x[i] -= factors[i - 2][2] * x[i - 2];
    x[i] -= factors[i - 1][1] * x[i - 1];
  }
  for (std::size_t i = size; i-- > 0;) {
    x[i] *= factors[i][0];
    if (i + 2 < size) x[i] -= factors[i][2] * x[i + 2];
    if (i + 1 < size) x[i] -= factors[i][1] * x[i + 1];
  }
}

void multiply(const BandMatrix& matrix, const std::vector<double>& x, std::vector<double>& image) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    image[i] = matrix[i][0] * x[i];
    for (std::size_t band = 1; band <= 2; ++band) {
      if (i + band < x.size()) image[i] += matrix[i][band] * x[i + band];
      if (i >= band) image[i] += matrix[i - band][band] * x[i - band];
    }
  }
}

double dot(const std::vector<double>& x, const std::vector<double>& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

}  // namespace

// Rayleigh quotient iteration, with the rank confirmed by Sylvester's law of inertia.
std::optional<Eigenpair> band_eigenpair(const BandMatrix& matrix, int rank) {
  Eigenpair pair{matrix[rank][0], std::vector<double>(matrix.size())};
  std::vector<double>& x = pair.vector;
  x[rank] = 1;
  const double scale =
      1 + std::abs(matrix[rank][0]) + 4 * std::abs(matrix[rank][1]) + 4 * std::abs(matrix[rank][2]);
  BandMatrix factors(matrix.size());
  std::vector<double> image(matrix.size());
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    factorise(matrix, pair.value, epsilon * epsilon * scale, factors);
    solve(factors, x);
    const double factor = std::copysign(1 / std::sqrt(dot(x, x)), x[rank]);
    for (double& component : x) component *= factor;
    multiply(matrix, x, image);
    pair.value = dot(x, image);
    for (std::size_t i = 0; i < x.size(); ++i) image[i] -= pair.value * x[i];
    if (!(std::sqrt(dot(image, image)) <= 4 * epsilon * scale)) continue;
    if (factorise(matrix, pair.value - 1e-6 * scale, epsilon * scale, factors) != rank) break;
    return pair;
  }
  return std::nullopt;
}

}  // namespace gyroflux
