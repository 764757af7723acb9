#include "gyroflux/source/stress_energy.hpp"

#include "gyroflux/spacetime/kerr.hpp"

namespace gyroflux {
namespace {

enum Index : int { t, radial, polar, phi };

/// S^tr = -sigma V_phi / r and S^(r phi) = -sigma V_t / r
Matrix4 spin_tensor(const CircularOrbit& orbit) {
  const double a = orbit.a;
  const double r = orbit.r;
  const double dragged = 2 * (orbit.observer_t - a * orbit.observer_phi) / r;
  const double lower_t = dragged - orbit.observer_t;
  const double lower_phi = (r * r + a * a) * orbit.observer_phi - a * dragged;
  Matrix4 spin{};
  spin[t][radial] = -orbit.sigma * lower_phi / r;
  spin[radial][phi] = -orbit.sigma * lower_t / r;
  spin[radial][t] = -spin[t][radial];
  spin[phi][radial] = -spin[radial][phi];
  return spin;
}

/// Gamma^d_cb v^b / v^t as [d][c], from g_cb,r v^b / (2 v^t).
Matrix4 connection_along_orbit(const CircularOrbit& orbit) {
  const double a = orbit.a;
  const double r = orbit.r;
  const double delta = (r - 1) * (r - 1) - (1 - a) * (1 + a);
  const double pull_t = -(1 - a * orbit.omega) / (r * r);
  const double pull_phi = r * orbit.omega - a * pull_t;
  Matrix4 connection{};
  connection[radial][t] = -delta * pull_t / (r * r);
  connection[radial][phi] = -delta * pull_phi / (r * r);
  connection[t][radial] = -((r * r + a * a) * pull_t + 2 * a * orbit.omega) / delta;
  connection[phi][radial] = ((r - 2) * orbit.omega - a * pull_t) / delta;
  return connection;
}

}  // namespace

StressEnergy stress_energy(const CircularOrbit& orbit, int m) {
  const Vector4 velocity = {1, 0, 0, orbit.omega};
  const Vector4 momentum = {orbit.pt, 0, 0, orbit.pphi};
  const Matrix4 spin = spin_tensor(orbit);
  const Matrix4 connection = connection_along_orbit(orbit);
  StressEnergy body;
  for (int a = 0; a < 4; ++a) {
    const Complex rotation{0, m * (orbit.omega * spin[t][a] - spin[phi][a])};
    for (int b = 0; b < 4; ++b) {
      body.value[a][b] = (momentum[a] + rotation) * velocity[b];
      body.slope[a][b] = spin[radial][a] * velocity[b];
      // The connection on the index a drops out, because S^ca is antisymmetric.
      for (int c = 0; c < 4; ++c) body.value[a][b] -= spin[c][a] * connection[b][c];
    }
  }
  return body;
}

ComponentWeights project(const StressEnergy& body, const JetVector& u, const JetVector& w) {
  ComponentWeights weights;
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < 4; ++b) {
      const Complex value = 0.5 * (body.value[a][b] + body.value[b][a]);
      const double slope = 0.5 * (body.slope[a][b] + body.slope[b][a]);
      const Complex legs = u[a].value() * w[b].value();
      weights.value += value * legs + slope * (u[a].derivative(1, 0) * w[b].value() +
                                               u[a].value() * w[b].derivative(1, 0));
      weights.slope += slope * legs;
    }
  }
  return weights;
}

}  // namespace gyroflux
