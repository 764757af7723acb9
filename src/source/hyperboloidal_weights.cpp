#include "gyroflux/source/hyperboloidal_weights.hpp"

#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {

// The integral is 4 c[g W^2 (r / Delta^2) exp(i omega H - i m chi)], with W = 1 - y/S.
SourceWeights hyperboloidal_weights(const CircularOrbit& orbit, int m, double scri) {
  const HyperboloidalSlicing slicing{orbit.a, scri};
  const SourceWeights body = source_weights(orbit, m);
  const Jet r = Jet::radius(orbit.r);
  const Jet delta = (r - slicing.outer_horizon()) * (r - slicing.inner_horizon());
  const Jet scale = scri / ((r + scri) * delta);
  const Jet phase = Complex(0, m) * (orbit.omega * slicing.height(r) - slicing.twist(r));
  const Jet y = slicing.y(r);

  SourceWeights weights{};
  Jet radial = 4.0 * r * scale * scale * exp(phase);
  for (int j = 0; j <= Jet::degree; ++j) {
    for (int k = 0; j + k <= Jet::degree; ++k) {
      weights[j][k] = act_on(body, radial * Jet::unit_derivative(0, k));
    }
    radial = radial * (y - y.value()) / (j + 1.0);
  }
  return weights;
}

}  // namespace gyroflux
