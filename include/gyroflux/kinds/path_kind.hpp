#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/orbit/spinning_body.hpp"
#include "gyroflux/request/parameters.hpp"
#include "gyroflux/results/case_result.hpp"
#include "gyroflux/waves/factorisation.hpp"
#include "gyroflux/waves/flux_sum.hpp"

namespace gyroflux {

struct Case;
class Problem;

/// What the rest of the program may know of a kind. The columns and the rows follow from it.
struct KindTraits {
  std::string_view noun;  ///< for messages
  int lowest_m = 0;       ///< the first that radiates
  bool repeats = true;    ///< so it has fluxes; otherwise it has a waveform
  /// Each m radiates at m Omega alone. So it has rows by lm, and loses J at the rate F / Omega.
  bool has_one_frequency = false;
  /// It is named by p, e and an inclination, and has their rates and rows by mode.
  bool has_elements = false;
  bool takes_quadrupole = false;
};

struct SumGoal {
  bool takes_all_m = false;  ///< or else exactly the terms given
  Method method = Method::Time;
  double tolerance = 0;
  int highest_m = 0;
  bool with_rates = false;  ///< whether the rates of the elements, or the recoil, are wanted
  std::optional<HeldFixed> derivative{};
};

struct ResultSum {
  CaseResult total;
  int further = 0;  ///< how many more m to compute; zero when more would not help
};

struct Stability {
  std::optional<bool> is_stable;
  std::optional<bool> has_growing_mode{};
};

/// Finds the ISCO of the path's body, which takes longer than the path.
using IscoSearch = std::function<const Isco&()>;
using ShouldStop = std::function<bool()>;

/// A kind of path. Each is also a record (results/field.hpp), has an overload
///   std::unique_ptr<const Problem> make_problem(const Kind&, const Case&);
/// for the time domain, and is an alternative of Path.
class PathKind {
 public:
  virtual ~PathKind() = default;

  virtual KindTraits traits() const = 0;

  // These are about requests, and are asked of a kind that holds no path.
  /// Of the kinds that take a request, it is for the last in Path.
  virtual bool takes(const Request& request) const = 0;
  /// Of two ways to name one path, leaves the one that its rows have. Returns a note if it changed.
  virtual std::optional<std::string> standardise(Request&) const { return std::nullopt; }
  /// Throws BrokenRule.
  virtual void check(const Request& request) const = 0;
  /// For a run that has this kind: sets the kind's defaults. Throws InputError.
  virtual void adapt(Parameters& parameters) const = 0;

  /// Takes what the request fixes.
  virtual void assign(const Request& request) = 0;
  /// Completes the path, or says why there is none. Throws PathRefusal for bad input.
  virtual Verdict find(const Request& request, const IscoSearch& isco) = 0;

  /// The sum of these results. For all m they start at lowest_m, and there may be none yet.
  virtual ResultSum sum(std::span<const CaseResult> terms, const SumGoal& goal) const = 0;
  /// How the fluxes should fall from one m to the next, for estimates.
  virtual ModeDecay expected_decay(double tolerance) const = 0;

  /// Whether the frequency method would give this case a value.
  virtual Verdict frequency_range(const Case& task) const = 0;
  /// Its rough cost there.
  virtual double frequency_seconds(const Case& task) const = 0;
  /// Nothing if `should_stop`, which may be empty, has turned true.
  virtual std::optional<CaseResult> frequency_result(const Case& task,
                                                     const ShouldStop& should_stop) const = 0;

  /// Why the path, found or not, has no such derivative in sigma; empty if it has.
  virtual std::string slope_refusal(HeldFixed) const { return "only orbits have one"; }

  // For the rows of a path that was found.
  virtual OrbitSlopes slopes(HeldFixed) const { return {}; }
  virtual Stability stability(const IscoSearch&) const { return {true}; }
  virtual ResidualMultipole residual(int /*l*/, int /*m*/, Complex /*strain*/) const { return {}; }
  /// The start of its `trajectory`, with the radial speed `kick`. Nothing if that is too fast.
  virtual std::optional<SpinningBody> start(double /*kick*/) const { return std::nullopt; }
};

inline std::vector<Flux> fluxes_in(std::span<const CaseResult> terms) {
  std::vector<Flux> fluxes(terms.size());
  std::ranges::transform(terms, fluxes.begin(), flux_in);
  return fluxes;
}

}  // namespace gyroflux
