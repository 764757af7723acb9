#include "gyroflux/orbit/spin_variation.hpp"

#include <Eigen/LU>

#include "gyroflux/orbit/worldline.hpp"

namespace gyroflux {
namespace {

/// Of an average over the orbit. It is a hundred times the rounding of one operation.
constexpr Extended extended_noise = 100 * std::numeric_limits<Extended>::epsilon();
constexpr double most_doubt = 1e-8;

enum Element { semilatus_rectum, eccentricity, inclination };

/// `slopes` are those of p, e^2 and cos_inclination.
OrbitShape<Dual> shape_of(const BoundOrbit& orbit, const std::array<Extended, 3>& slopes) {
  const Extended e = orbit.e;
  return {{orbit.p, slopes[0]}, {e * e, slopes[1]}, {orbit.cos_inclination, slopes[2]}};
}

/// Each motion that the orbit has brings one element to vary, and one frequency to hold.
void hold_frequencies(const BoundOrbit& orbit, SpinVariation& variation) {
  using Matrix = Eigen::Matrix<Extended, 3, 3>;
  using Vector = Eigen::Matrix<Extended, 3, 1>;
  const std::array<bool, 3> is_free = {true, orbit.e > 0,
                                       orbit.cos_inclination < 1 && orbit.a != 0};
  const auto response = [&](const SpinVariation& change) {
    const auto [radial, polar, azimuthal] = OrbitMeans(change.followed()).frequencies();
    return Vector(azimuthal.slope / azimuthal.value,
                  is_free[eccentricity] ? radial.slope / radial.value : 0,
                  is_free[inclination] ? polar.slope / polar.value : 0);
  };
  Matrix matrix = Matrix::Identity();
  Matrix noise = Matrix::Zero();
  // Rounding p would also move the orbit toward or from the place of the divergence.
  const Extended margin = orbit.p / (orbit.p - orbit.separatrix);
  for (int element = 0; element < 3; ++element) {
    if (!is_free[element]) continue;
    std::array<Extended, 3> slopes{};
    slopes[element] = element == semilatus_rectum ? orbit.p : 1;
    matrix.col(element) =
        response({variation.a, variation.sigma.value, shape_of(orbit, slopes), SpinModel::Exact});
    for (int row = 0; row < 3; ++row) {
      if (!is_free[row]) continue;
      noise(row, element) =
          extended_noise * margin *
          (std::abs(matrix(row, element)) + (element == eccentricity ? 1 / Extended{orbit.e} : 1));
    }
  }
  const Matrix inverse = matrix.inverse();
  const Vector slopes = -inverse * response(variation);
  const Vector errors = inverse.cwiseAbs() * noise * slopes.cwiseAbs();
  variation.turning = shape_of(orbit, {orbit.p * slopes[0], slopes[1], slopes[2]});
  variation.doubt = static_cast<double>(errors.sum() / slopes.cwiseAbs().sum());
}

}  // namespace

BoundOrbit expansion_point(const BoundOrbit& orbit) {
  if (!is_linear_in_spin(orbit)) return orbit;
  return find_bound_orbit({.a = orbit.a,
                           .value = orbit.p,
                           .e = orbit.e,
                           .cos_inclination = orbit.cos_inclination})
      .orbit.value();
}

SpinVariation unvaried(const BoundOrbit& orbit) {
  return {orbit.a, is_linear_in_spin(orbit) ? 0 : orbit.sigma, shape_of(orbit, {}),
          SpinModel::Exact};
}

SpinVariation spin_variation(const BoundOrbit& orbit, HeldFixed held) {
  SpinVariation variation = unvaried(orbit);
  variation.sigma.slope = 1;
  if (variation.sigma.value == 0) variation.model = SpinModel::Linear;
  if (held == HeldFixed::Frequencies) hold_frequencies(expansion_point(orbit), variation);
  if (held == HeldFixed::Geodesic) {
    const Extended e = orbit.e;
    const auto shift =
        turning_point_shift<Extended>(orbit.a, {orbit.p, e * e, orbit.cos_inclination});
    variation.turning = shape_of(orbit, {shift.p, shift.e_squared, shift.cos_inclination});
  }
  return variation;
}

std::string divergence_of(const SpinVariation& variation) {
  if (variation.doubt <= most_doubt) return "";
  return "the derivative in sigma at fixed frequencies diverges here, or nearly, since the "
         "frequencies hardly tell this orbit from its neighbours; hold the turning points or the "
         "geodesic fixed";
}

// There the reduced potential vanishes at periapsis.
Extended separatrix_equivalent(Extended a, Extended p, Extended e, Extended cos_inclination,
                               const OrbitShape<Extended>& step) {
  const auto change = [&](const OrbitShape<Extended>& by) {
    const OrbitShape<Dual> shape{
        {p, by.p}, {e * e, by.e_squared}, {cos_inclination, by.cos_inclination}};
    return BoundPotential<Dual>(a, 0, shape.cos_inclination)
        .constants(shape)
        .reduced_potential((1 + root_of(shape.e_squared)) / shape.p)
        .slope;
  };
  return change(step) / change({1, 0, 0});
}

Extended separatrix_slope(Extended a, Extended p, Extended e, Extended cos_inclination) {
  return separatrix_equivalent(a, p, e, cos_inclination,
                               turning_point_shift<Extended>(a, {p, e * e, cos_inclination}, true));
}

// The body is displaced from its virtual geodesic by -sigma / (q Sigma) times
//   (r (r^2 + a^2) r' / Delta - a^2 z z',  r P,  a z (L - a E (1 - z^2)),
//    a r r' / Delta - a z z' / (1 - z^2))
// in t, r, z = cos(theta) and phi, where a prime is d/dlambda. At the start r' = z = 0.
SpinningBody starting_body(const BoundOrbit& orbit) {
  if (!is_linear_in_spin(orbit)) return BoundWorldline(orbit).at_phase(0).body;
  const FollowedOrbit<Dual> followed = spin_variation(orbit, HeldFixed::TurningPoints).followed();
  const RadialLaw<Dual>& law = followed.radial;
  const LibrationRates<Dual> point = law.at(0.0);
  const Extended a = orbit.a;
  const Dual r = point.coordinate;
  const Dual& carter = law.constants.carter;
  const Dual delta = law.delta(r);
  const Dual pull = 2 * r * law.constants.energy * law.radial_energy(r) -
                    (r - 1) * (carter + law.x() * law.x() + r * r) - r * delta;
  const Dual lever = followed.spin_over_q / (r * r);
  const auto at_sigma = [&](const Dual& x) {
    return static_cast<double>(x.value + orbit.sigma * x.slope);
  };
  const double radius = at_sigma(r - lever * r * law.radial_energy(r));
  const Vector4 tangent = {
      at_sigma(point.time_rate - lever * (r * (r * r + a * a) * pull / delta - a * a * carter)), 0,
      at_sigma(-root_of(carter) * (1 - lever * a * law.x())),
      at_sigma(point.azimuth_rate - lever * a * (r * pull / delta - carter))};

  // The spin tensor spans the radial direction and that of the motion in Carter's frame.
  const KerrGeometry geometry(orbit.a, radius, 0);
  const auto product = [&](const Vector4& v, const Vector4& w) {
    return contract(geometry.lower(v), w);
  };
  const Vector4 u = scaled(1 / std::sqrt(-product(tangent, tangent)), tangent);
  Vector4 frame = {radius * radius + orbit.a * orbit.a, 0, 0, orbit.a};
  frame = scaled(1 / std::sqrt(-product(frame, frame)), frame);
  const double gamma = -product(u, frame);
  const Vector4 along = scaled(orbit.sigma / std::sqrt((gamma * gamma - 1) * geometry.metric[1][1]),
                               combine(gamma, u, -1, frame));
  SpinningBody body{.position = {0, radius, 0, 0}, .momentum = u, .observer = u};
  for (int b = 0; b < 4; ++b) {
    body.spin[1][b] = along[b];
    body.spin[b][1] = -along[b];
  }
  return body;
}

}  // namespace gyroflux
