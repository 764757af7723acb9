#include "gyroflux/waves/bound_flux.hpp"

#include <algorithm>

#include "gyroflux/math/sentence.hpp"

namespace gyroflux {

Channels tolerance_scales(const BoundFlux& flux) {
  Channels scales;
  for (std::size_t c = 0; c < channel_count; ++c) scales[c] = std::abs(channel(flux, c).value);
  for (const std::size_t first : {std::size_t{0}, loss_members.size()}) {
    const double floor = 1e-3 * (scales[first] + scales[first + 1]);
    for (const std::size_t c : {first + 2, first + 3}) scales[c] = std::max(scales[c], floor);
    // On a Newtonian polar orbit, Q falls at 2 p^2 F and the whole angular momentum at p^(3/2) F.
    const double carter = std::abs(channel(flux, first + 2).value) / 2;
    const double whole =
        std::sqrt(carter) * std::sqrt(std::sqrt(carter) * std::sqrt(scales[first]));
    if (scales[first + 1] < 1e-4 * whole) scales[first + 1] = whole;
  }
  return scales;
}

std::string bound_shortfall(const BoundFlux& flux, double tolerance) {
  constexpr std::array rates = {"flux", "angular momentum flux", "Carter rate",
                                "rate of the radial action"};
  const Channels scales = tolerance_scales(flux);
  for (std::size_t c = 0; c < channel_count; ++c) {
    const Rate& rate = channel(flux, c);
    if (rate.error <= tolerance * scales[c]) continue;
    const std::string name = sentence("the ", rates[c % rates.size()],
                                      c < rates.size() ? " at infinity" : " on the horizon");
    if (rate.error <= smallest_bound_flux) return name + " underflows double precision";
    return sentence(name, " can only be found to ", rate.relative_error(), " on this orbit");
  }
  const double allowed = std::max(tolerance, tightest_bound_derivative_tolerance);
  for (std::size_t c = 0; c < channel_count; ++c) {
    const Rate& slope = spin_slope(flux, c);
    if (slope.error > allowed * std::max(std::abs(slope.value), scales[c])) {
      return sentence("the derivatives in sigma can only be found to ", slope.relative_error(),
                      " on this orbit");
    }
  }
  return "";
}

}  // namespace gyroflux
