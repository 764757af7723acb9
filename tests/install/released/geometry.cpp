// Every function of math and spacetime.
#include <gyroflux/math/harmonics.hpp>
#include <gyroflux/math/jet.hpp>
#include <gyroflux/math/numbers.hpp>
#include <gyroflux/math/quadrature.hpp>
#include <gyroflux/math/spheroidal.hpp>
#include <gyroflux/math/stencil.hpp>
#include <gyroflux/spacetime/hyperboloidal.hpp>
#include <gyroflux/spacetime/kerr.hpp>
#include <gyroflux/spacetime/tetrad.hpp>

#include "expect.hpp"

using namespace gyroflux;

void use_geometry() {
  static_assert(lowest_l(1) == 2 && Jet::degree == 3 && imaginary_unit.imag() == 1);
  EXPECT(std::isnan(missing));
  EXPECT(near(spin_harmonics(2, 3, pi / 2)[0], equatorial_harmonics(2, 3)[0].value));
  EXPECT(near(cosine_mean(2, 2), 2.0 / 3) && std::isfinite(cosine_coupling(3, 2)));
  EXPECT(fejer_weights(4).size() == 4 && near(stencil_weights(3, 1, 2)[1], -2));
  EXPECT(near(spheroidal_harmonics(2, 0, 1)[0].lambda, 4));

  const Jet r = Jet::radius(3);
  const Jet theta = Jet::polar_angle(1);
  const Jet square = -(r * r - 2.0 * r * 1.0 + r / 0.5) * imaginary_unit;
  EXPECT(near(d_r(conj(imaginary_unit * square)).value().real(), 6));
  EXPECT(near((d_theta(sin(theta)) / cos(theta) * exp(log(r))).value().real(), 3));
  EXPECT(Jet::unit_derivative(1, 2).derivative(1, 2) == 1.0 && Jet().value() == 0.0);

  const HyperboloidalSlicing slicing{0.6};
  EXPECT(near(slicing.outer_horizon(), 1.8) && near(slicing.inner_horizon(), 0.2));
  EXPECT(near(slicing.y(10.0), 5) && near(slicing.twist(r).value().real(), slicing.twist(3.0)));
  EXPECT(near(slicing.height(r).value().real(), slicing.height(3.0)));
  EXPECT(near(slicing.retarded_time(1) - slicing.retarded_time(0), 1));
  EXPECT(std::isfinite(slicing.teukolsky(2, 5).tt));

  const KerrGeometry kerr(0, 10, 0);
  const Vector4 time = combine(2, {1, 0, 0, 0}, 1, scaled(-1, {1, 0, 0, 0}));
  EXPECT(near(kerr.dot(time, time), -0.8) && near(contract(kerr.lower(time), time), -0.8));
  EXPECT(near(kerr.raise(time)[0], contract(kerr.inverse_metric, time)[0]));
  EXPECT(near(contract(kerr.metric, transform_both(kerr.inverse_metric, kerr.metric)), 4));
  EXPECT(near(kerr.metric_gradient[1][0][0], -0.02) && kerr.connection({}) == Matrix4{});
  EXPECT(kerr.curvature({}) == Matrix4{});
  const JetVector n = equatorial_tetrad(0, 10).n;
  EXPECT(near(n[0].value().real(), 0.5));
}
