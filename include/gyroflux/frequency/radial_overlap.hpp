#pragma once

#include <span>
#include <vector>

#include "gyroflux/frequency/bound_source.hpp"
#include "gyroflux/frequency/radial_equation.hpp"

namespace gyroflux {

/// Half a radial period, on an even number of equal intervals of its phase.
struct RadialGrid {
  RadialGrid(const BoundWorldline& worldline, int intervals);

  struct Node {
    Advance advance;
    double weight;  ///< of a rate per unit of Mino time, in its average over t
    double r, tortoise, twist;
  };
  std::vector<Node> nodes;
  std::vector<double> rising, falling;  ///< r - r+, in both orders
};

/// An amplitude, with the two parts of its absolute error.
struct SampledAmplitude {
  Complex value;
  double aliasing = 0;  ///< its change when every other sample is left out
  double round_off = 0;
  double scatter = 0;  ///< the part of `round_off` that comes from rounding each sample
};

struct SampledAmplitudes {
  SampledAmplitude infinity, horizon;
};

/// The two radial solutions of one mode, ready to be integrated against its source on any grid.
class RadialOverlap {
 public:
  RadialOverlap(double a, int m, double omega, double lambda, const RadialGrid& grid);

  /// Z_inf = -8 pi <C[R_in X]> / Wr and Z_hor = -8 pi <C[R_up X]> / Wr, by the trapezoid rule.
  SampledAmplitudes amplitudes(const RadialGrid& grid, int n, BoundSource& source) const;

 private:
  Complex wronskian(double r, const HeunState<double>& in, const HeunState<double>& up) const;

  double a_;
  int m_;
  double omega_, lambda_;
  RadialEquation<double> equation_;
  HeunState<double> in_at_periapsis_, up_at_apoapsis_;
};

}  // namespace gyroflux
