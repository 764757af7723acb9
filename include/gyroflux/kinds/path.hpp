#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "gyroflux/kinds/bound/bound.hpp"
#include "gyroflux/kinds/circle/circle.hpp"
#include "gyroflux/results/field.hpp"
#include "gyroflux/kinds/passage/passage_path.hpp"

// The path that a body follows. Each kind is a record, with an overload of the functions below.
namespace gyroflux {

using Path = std::variant<Circle, Bound, Passage>;

/// One mode of one body on one path, and how it is to be solved. m stands for +m and -m.
struct Case {
  Body body;
  Path path;
  int m = 0;
  SolverSettings solver;
  bool is_term = false;  ///< of a sum over all m, where a faint m may need fewer digits of its own
  bool has_snapshots = false;  ///< which are to show the field until it has settled
};

/// A path of the right kind that holds only what the request fixes.
Path requested_path(const Request& request);

/// Completes a requested path. Returns why there is none, or nothing. `isco` is that of its body.
std::string find_path(Path& path, const Request& request, const Isco& isco);

/// The field of this name, or a missing value if this kind of path has none.
FieldValue path_value(const Path& path, std::string_view name);
double path_number(const Path& path, std::string_view name);

/// The first m that radiates.
int lowest_m(const Path& path);

/// The sum of these results. For all m they start at lowest_m, and there may be none yet.
ResultSum sum_results(const Path& path, std::span<const CaseResult> terms, const SumGoal& goal);

/// How the fluxes should fall from one m to the next, for estimates.
ModeDecay expected_decay(const Path& path, double tolerance);

/// Why the frequency method would give no value for this case; empty if it would.
std::string frequency_refusal(const Case& task);

/// The rough cost of the case by the frequency method.
double frequency_seconds(const Case& task);

/// The frequency method's numbers, with a `shortfall` if they miss the tolerance and no status.
/// `should_stop` may be empty. If it turns true there is no result.
std::optional<CaseResult> frequency_result(const Case& task,
                                           const std::function<bool()>& should_stop);

}  // namespace gyroflux
