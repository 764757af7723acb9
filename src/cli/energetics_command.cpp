#include <cmath>

#include "gyroflux/orbit/energetics.hpp"
#include "key_flags.hpp"
#include "options.hpp"
#include "orbit_rows.hpp"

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

ExitCode print_energetics(const Arguments& arguments) {
  const auto requests = read_motions(arguments, for_energetics);
  OrbitRows rows(arguments, requests,
                 {"x", "binding_energy", "spin_fraction", "spin_orbit", "r", "angular_momentum",
                  "eob_radius", "eob_pphi"});
  return rows.print(requests, [&](const MotionRequest& request) {
    const Body& body = request.body;
    const auto found =
        find_energetics(body.dynamics, body.a, body.sigma, request.path.value, body.quadrupole);
    if (!found) {
      rows.add(request, {request.path.value}, Status::NoOrbit, unreached_frequency_reason);
      return;
    }
    const CircularOrbit& orbit = found->orbit;
    rows.add(request,
             {orbit.x, orbit.binding_energy, found->spin_fraction, found->spin_orbit, orbit.r,
              orbit.angular_momentum, orbit.eob_radius, orbit.eob_pphi},
             Status::Ok, what_is_missing(*found));
  });
}

}  // namespace

Command energetics_command() {
  return {.name = "energetics",
          .summary = "Print the binding energy and its spin parts against frequency",
          .example = "gyroflux energetics --dynamics T,OKS,HamAna --sigma 0.9 --x 0.02:0.18:9",
          .options = joined({key_options(for_energetics), {format_option()}}),
          .serial = print_energetics};
}

}  // namespace gyroflux
