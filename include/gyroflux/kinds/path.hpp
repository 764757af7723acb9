#pragma once

#include <variant>

#include "gyroflux/kinds/bound/bound.hpp"
#include "gyroflux/kinds/circle/circle.hpp"
#include "gyroflux/kinds/passage/passage_path.hpp"
#include "gyroflux/results/field.hpp"

namespace gyroflux {

/// The path that a body follows. This is the one list of the kinds.
using Path = std::variant<Circle, Bound, PassagePath>;

/// One mode of one body on one path, and how it is to be solved. m stands for +m and -m.
struct Case {
  Body body;
  Path path;
  int m = 0;
  SolverSettings solver;
  bool is_term = false;  ///< of a sum over all m, where a faint m may need fewer digits of its own
  bool has_snapshots = false;  ///< which are to show the field until it has settled
};

inline const PathKind& kind_of(const Path& path) {
  return std::visit([](const PathKind& kind) -> const PathKind& { return kind; }, path);
}

/// Of a request, or of several in the order of Path. These hold no path.
const PathKind& kind_of(const Request& request);
std::vector<const PathKind*> kinds_of(const std::vector<Request>& requests);

/// Whether the kind of any of these requests has the trait, or with `value` false lacks it.
bool any_kind(const std::vector<Request>& requests, bool KindTraits::*trait, bool value = true);
inline bool has_waveforms(const std::vector<Request>& requests) {
  return any_kind(requests, &KindTraits::repeats, false);
}

/// Throws InputError unless every orbit has the derivative in sigma that the solver asks for.
void check_derivative(const Parameters& parameters);

/// A path that holds only what the request fixes.
Path requested_path(const Request& request);

/// PathKind::find.
Verdict find_path(Path& path, const Request& request, const IscoSearch& isco);

/// The field of this name, or a missing value if this kind of path has none.
FieldValue path_value(const Path& path, std::string_view name);
double path_number(const Path& path, std::string_view name);

}  // namespace gyroflux
