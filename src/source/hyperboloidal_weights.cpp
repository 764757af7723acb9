#include "gyroflux/source/hyperboloidal_weights.hpp"

#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {
namespace {

// The integral is 4 c[g W^2 (r / Delta^2) exp(i omega H - i m chi)], with W = 1 - y/S.
template <int Degree>
WeightTable<Degree + 1> on_slices(const WeightTable<Degree + 1>& body, const CircularOrbit& orbit,
                                  int m, double scri) {
  using Series = BasicJet<Degree>;
  const HyperboloidalSlicing slicing{orbit.a, scri};
  const Series r = Series::radius(orbit.r);
  const Series delta = (r - slicing.outer_horizon()) * (r - slicing.inner_horizon());
  const Series scale = scri / ((r + scri) * delta);
  const Series phase = Complex(0, m) * (orbit.omega * slicing.height(r) - slicing.twist(r));
  const Series y = slicing.y(r);

  WeightTable<Degree + 1> weights{};
  Series radial = 4.0 * r * scale * scale * exp(phase);
  for (int j = 0; j <= Degree; ++j) {
    for (int k = 0; j + k <= Degree; ++k) {
      weights[j][k] = act_on(body, radial * Series::unit_derivative(0, k));
    }
    radial = radial * (y - y.value()) / (j + 1.0);
  }
  return weights;
}

}  // namespace

SourceWeights hyperboloidal_weights(const CircularOrbit& orbit, int m, double scri) {
  return on_slices<3>(source_weights(orbit, m), orbit, m, scri);
}

QuadrupoleWeights hyperboloidal_weights_with_quadrupole(const CircularOrbit& orbit, int m,
                                                        double scri) {
  return on_slices<4>(source_weights_with_quadrupole(orbit, m), orbit, m, scri);
}

}  // namespace gyroflux
