#pragma once

#include <span>
#include <vector>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {

/// Samples of `width` amplitudes at even times from tau = 0, which tend to constants.
struct Signal {
  int width = 0;
  std::vector<Complex> values;

  int samples() const { return static_cast<int>(values.size()) / width; }
};

/// The amplitudes averaged under a smooth window that ends at `age` times the signal's length.
std::vector<Complex> settled_amplitudes(const Signal& signal, double age = 1);

/// The averages that end at 0.9 and at 0.8 times `age`. Ringing and power-law tails fall by more
/// than half in that time, so the larger distance to them bounds the transient that remains.
std::vector<std::vector<Complex>> earlier_amplitudes(const Signal& signal, double age = 1);

double norm(std::span<const Complex> amplitudes);

/// The shorter of the two counts as padded with zeros.
double distance(std::span<const Complex> first, std::span<const Complex> second);

}  // namespace gyroflux
