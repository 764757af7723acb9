#include "gyroflux/queries/row_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gyroflux/request/input_error.hpp"
#include "gyroflux/input/input_values.hpp"

namespace gyroflux {
namespace {

void require_rows_by(RowsBy by, const std::vector<Request>& orbits) {
  const auto has = [&](PathKind kind) {
    return std::ranges::any_of(orbits, [&](const Request& orbit) {
      return !orbit.path.is_passage() && orbit.path.kind == kind;
    });
  };
  if (by == RowsBy::Time && !has_passages(orbits)) {
    throw InputError(
        "--by time is for the paths of `gyroflux waveform`; a run's folder has the waveforms of "
        "its orbits in waveforms/");
  }
  if (by == RowsBy::Lm && has(PathKind::Bound) && !has(PathKind::Circle) && !has_passages(orbits)) {
    throw InputError(
        "--by lm is for circles given by r or x; an orbit given by p has many frequencies in each "
        "(l, m), and --by mode lists them");
  }
  if (by == RowsBy::Mode && !orbits.empty() && !has(PathKind::Bound)) {
    throw InputError(fmt::format("--by mode is for orbits given by p; for {}, use --by lm",
                                 has_passages(orbits) ? "a waveform" : "a circle given by r or x"));
  }
}

}  // namespace

RowsBy read_rows_by(const Arguments& arguments, const std::vector<Request>& orbits) {
  constexpr std::array<std::string_view, 5> names = {"m", "lm", "orbit", "mode", "time"};
  const std::optional<InputNode> flag = flag_text(arguments, "--by");
  const RowsBy usual = has_passages(orbits) ? RowsBy::Orbit : RowsBy::M;
  const RowsBy by = flag ? static_cast<RowsBy>(choice_of(*flag, names)) : usual;
  require_rows_by(by, orbits);
  return by;
}

Option sample_option(const std::string& by_default) {
  return {"--sample-every", "TIME", "Time between rows, in M (default " + by_default + ")"};
}

std::optional<double> read_sample_spacing(const Arguments& arguments) {
  return read_number(arguments, "--sample-every", 1e-3, 1e6);
}

}  // namespace gyroflux
