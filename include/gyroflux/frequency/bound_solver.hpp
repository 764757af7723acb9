#pragma once

#include <optional>
#include <string>

#include "gyroflux/frequency/bound_spectrum.hpp"
#include "gyroflux/orbit/bound_slopes.hpp"

// The radiation of eccentric and inclined orbits in the frequency domain.
namespace gyroflux {

/// The solver's range, beside that of the orbits.
inline constexpr double tightest_bound_tolerance = 1e-11;
inline constexpr double largest_flux_eccentricity = 0.95;
inline constexpr double largest_flux_semilatus_rectum = 1e6;
inline constexpr int highest_bound_m = 300;

/// Why the solver refuses this case; empty if it does not. `derivative` is for dF/dsigma.
std::string bound_refusal(const BoundOrbit& orbit, int m, double tolerance,
                          bool derivative = false);

/// The rates of one m >= 0, which stands for +m and -m, to the relative `tolerance`. Where that
/// cannot be met, `shortfall` says why and the errors say what was reached. Outside the solver's
/// range, or once stopped, there is only a `shortfall`. Throws std::invalid_argument for m < 0 or a
/// tolerance that is not positive.
BoundFlux bound_flux(const BoundOrbit& orbit, int m, double tolerance,
                     const StopPoll& should_stop = {});

/// The same with the derivatives of all rates in sigma, at fixed turning points.
BoundFlux bound_flux_and_derivative(const BoundOrbit& orbit, int m, double tolerance,
                                    const StopPoll& should_stop = {});

/// One term of a sum over m. A faint m needs fewer digits of its own, so its errors are measured
/// against the sum of the `earlier` ones too, m = 0, 1, ... or any part of them. That is several
/// times cheaper. Its `shortfall` is set only where there is no result.
BoundFlux bound_flux_for_total(const BoundOrbit& orbit, int m, double tolerance, bool derivative,
                               const BoundFlux& earlier, const StopPoll& should_stop = {});

/// The same where the other terms are not known, as when they are solved at the same time. It is
/// measured against a rough m = 2, and has a `shortfall` if it misses the tolerance even so.
BoundFlux bound_flux_as_term(const BoundOrbit& orbit, int m, double tolerance, bool derivative,
                             const StopPoll& should_stop = {});

/// The sum over all m, on one core.
BoundFlux bound_total_flux(const BoundOrbit& orbit, double tolerance,
                           const StopPoll& should_stop = {});
BoundFlux bound_total_flux_and_derivative(const BoundOrbit& orbit, double tolerance,
                                          const StopPoll& should_stop = {});

struct BoundGoal {
  double tolerance = 1e-10;
  /// If it is set, every rate and mode has its derivative in sigma, with this held fixed.
  std::optional<HeldFixed> derivative{};
};

/// bound_flux, bound_flux_as_term and bound_total_flux, for any kind of derivative. Where that
/// diverges, the rates have none, and the `shortfall` says so.
BoundFlux bound_rates(const BoundOrbit& orbit, int m, const BoundGoal& goal,
                      const StopPoll& should_stop = {});
BoundFlux bound_rates_as_term(const BoundOrbit& orbit, int m, const BoundGoal& goal,
                              const StopPoll& should_stop = {});
BoundFlux bound_total_rates(const BoundOrbit& orbit, const BoundGoal& goal,
                            const StopPoll& should_stop = {});

}  // namespace gyroflux
