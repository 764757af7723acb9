#include <cmath>

#include "gyroflux/orbit/energetics.hpp"
#include "gyroflux/queries/query.hpp"

namespace gyroflux {
namespace {

std::string what_is_missing(const Energetics& energetics) {
  std::string message;
  const auto note = [&](double value, const char* reason) {
    if (std::isnan(value)) message.append(message.empty() ? "" : "; ").append(reason);
  };
  note(energetics.orbit.r, unmapped_radius_reason);
  note(energetics.spin_fraction, "e_0 is zero or undefined at this x");
  note(energetics.spin_orbit, "the opposite spin has no orbit at this x");
  return message;
}

void add_energetics(const OrbitRows& rows, const Request& request) {
  const Body& body = request.body;
  const double x = request.path.value;
  const auto found = find_energetics(body.dynamics, body.a, body.sigma, x, body.quadrupole);
  if (!found) return rows.add(request, {x}, {Status::NoOrbit, unreached_frequency_reason});
  const CircularOrbit& orbit = found->orbit;
  rows.add(request,
           {orbit.x, orbit.binding_energy, found->spin_fraction, found->spin_orbit, orbit.r,
            orbit.angular_momentum, orbit.eob_radius, orbit.eob_pphi},
           {Status::Ok, what_is_missing(*found)});
}

Query make_energetics(const Arguments& arguments, std::vector<Request> requests) {
  return query_of_orbits(arguments, std::move(requests),
                         {"x", "binding_energy", "spin_fraction", "spin_orbit", "r",
                          "angular_momentum", "eob_radius", "eob_pphi"},
                         add_energetics);
}

}  // namespace

QueryKind energetics_query() { return {for_energetics, {}, make_energetics}; }

}  // namespace gyroflux
