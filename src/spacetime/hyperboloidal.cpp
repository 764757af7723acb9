#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {

double HyperboloidalSlicing::retarded_time(double tau) const {
  return tau - scri - 4 * std::log(scri / 2);
}

// On the HH_S slices of Harms et al. (arXiv:1609.00356).
TeukolskyCoefficients HyperboloidalSlicing::teukolsky(int m, double y) const {
  const double S = scri;
  const double W = 1 - y / S;
  const double D = y * y - 2 * y * W + a * a * W * W;
  const double b = 2 + 4 * W / S - W * W;
  return {
      .tt = b * (D + 4 * (y + (2 * y - a * a * W) / S)),
      .ty = 2 * (b * D - y * y - a * a * W * W),
      .yy = -W * W * D,
      .t = {4 * y * (4 / S - W) - 2 * b + 2 * a * a * W * (1 - b) / y + 2 * D * (W - 2 / S) / S,
            2 * m * a * (b - 1)},
      .y = {2 * W * (D / y + D / S - 3 * (y - W)), -2 * m * a * W * W},
      .field = {-2 * W * (y + a * a * W) / (y * y), 2 * m * a * W / y},
  };
}

}  // namespace gyroflux
