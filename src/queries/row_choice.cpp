#include "gyroflux/queries/row_choice.hpp"

#include <fmt/format.h>

#include <array>

#include "gyroflux/input/input_values.hpp"
#include "gyroflux/kinds/path.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

void require_rows_by(RowsBy by, const std::vector<Request>& orbits) {
  if (by == RowsBy::Time && !has_waveforms(orbits)) {
    throw InputError(
        "--by time is for the paths of `gyroflux waveform`; a run's folder has the waveforms of "
        "its orbits in waveforms/");
  }
  if (by == RowsBy::Lm && !orbits.empty() && !any_kind(orbits, &KindTraits::has_elements, false)) {
    throw InputError(
        "--by lm is for circles given by r or x; an orbit given by p has many frequencies in each "
        "(l, m), and --by mode lists them");
  }
  if (by == RowsBy::Mode && !orbits.empty() && !any_kind(orbits, &KindTraits::has_elements)) {
    throw InputError(fmt::format("--by mode is for orbits given by p; for {}, use --by lm",
                                 kind_of(orbits.front()).traits().noun));
  }
}

}  // namespace

RowsBy read_rows_by(const Arguments& arguments, const std::vector<Request>& orbits) {
  constexpr std::array<std::string_view, 5> names = {"m", "lm", "orbit", "mode", "time"};
  const std::optional<InputNode> flag = flag_text(arguments, "--by");
  const RowsBy usual = has_waveforms(orbits) ? RowsBy::Orbit : RowsBy::M;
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
