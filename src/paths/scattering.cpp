#include "gyroflux/paths/scattering.hpp"

#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/paths/survey.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

/// The change of phi beyond the radius r under T, for the orbital angular momentum L. The radial
/// equation is that of orbit/radial_potential.hpp.
double turn_beyond(const Passage& passage, double r, double orbital) {
  const double a = passage.a;
  const double sigma = passage.sigma;
  const double energy = passage.energy;
  const double x = orbital - a * energy;
  // With u = s^2 / r the integrand is regular for E = 1, and panels that halve resolve any E > 1.
  const auto rate = [&](double s) {
    const double u = s * s / r;
    const double inertia = 1 - sigma * sigma * u * u * u;
    const double drag = (a + sigma * u) * u * u * x;
    const double fall = u * (2 - a * a * u);
    const double potential = inertia * inertia * ((energy - 1) * (energy + 1) + fall) -
                             drag * (2 * inertia * energy - drag) - (1 - fall) * u * u * x * x;
    const double turning =
        x * (3 - 2 * inertia) / inertia + a * (inertia * energy - drag) / (1 - fall);
    return 2 * s / r * turning / std::sqrt(potential);
  };
  double turn = 0;
  for (int halvings = 0; halvings < 50; ++halvings) {
    turn += boost::math::quadrature::gauss<double, 10>::integrate(rate, std::ldexp(0.5, -halvings),
                                                                  std::ldexp(1.0, -halvings));
  }
  return turn;
}

bool is_exact_far_away(const Passage& passage) {
  return has_spinning_bound_orbits(passage.dynamics);
}

struct Deflection {
  double angle = missing;
  double far_part = 0;  ///< the size of what lies beyond the ends of the track
};

Deflection deflection(const Passage& passage, const SpinningBody& start, double step) {
  const double far = start.position[1];
  const Track track = follow(motion_of(passage), start, step, [&](const WorldlineEvent& event) {
    return radius(event) > far && event.velocity[1] > 0;
  });
  if (track.fate != Fate::Completed) return {};
  double turn = 0;
  Deflection found;
  for (const WorldlineEvent* end : {&track.events.front(), &track.events.back()}) {
    const SpinningBody& body = end->body;
    const double r = radius(*end);
    // Where V is not the body's own rest frame, the worldline has shifted, and its L with it.
    double orbital = passage.angular_momentum - passage.sigma * passage.energy;
    if (!is_exact_far_away(passage) && !has_helix(passage.dynamics))
      orbital = KerrGeometry(passage.a, r, 0, Chart::Ingoing).lower(body.momentum)[3];
    const double beyond = turn_beyond(passage, r, orbital);
    const double azimuth = body.position[3] - ingoing_twist(passage.a, r);
    turn += beyond + (end == &track.events.front() ? -azimuth : azimuth);
    found.far_part += std::abs(beyond);
  }
  found.angle = std::abs(turn) - pi;
  return found;
}

}  // namespace

void measure_scattering(Passage& passage, const SpinningBody& start) {
  const Deflection rough = deflection(passage, start, survey_step);
  const Deflection fine = deflection(passage, start, survey_step / 2);
  // Far away the dynamics differ by terms in sigma^2 / r^2 and sigma M / r^2, and L by sigma M / r.
  const double far = start.position[1];
  const double spin = std::abs(passage.sigma);
  double model_share = 0;
  if (!is_exact_far_away(passage)) {
    model_share =
        has_helix(passage.dynamics) ? 10 * spin * spin / (far * far) : 10 * spin * (1 + spin) / far;
  }
  const double error = std::abs(fine.angle - rough.angle) + model_share * fine.far_part +
                       1e4 * machine_epsilon * (pi + std::abs(fine.angle));
  passage.survey.scattering_angle = fine.angle;
  passage.survey.scattering_error = error / std::abs(fine.angle);
}

}  // namespace gyroflux
