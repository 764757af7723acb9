#include "result_output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <iostream>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/input/input_error.hpp"
#include "gyroflux/input/input_values.hpp"
#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/results/row_printer.hpp"
#include "gyroflux/storage/nrar_file.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

void require_rows_by(RowsBy by, const std::vector<MotionRequest>& orbits) {
  const auto has = [&](PathKind kind) {
    return std::ranges::any_of(orbits, [&](const MotionRequest& orbit) {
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

Option sample_option(const std::string& by_default) {
  return {"--sample-every", "TIME", "Time between rows, in M (default " + by_default + ")"};
}

std::optional<double> read_sample_spacing(const Arguments& arguments) {
  return read_number(arguments, "--sample-every", 1e-3, 1e6);
}

std::vector<Option> result_options(bool with_waveforms) {
  if (!with_waveforms) {
    return {{"--by", "m|lm|orbit|mode", "What one row stands for (default m)"}, format_option()};
  }
  return {{"--by", "m|lm|orbit|mode|time", "What one row stands for (default m; waveforms: orbit)"},
          sample_option("1"),
          {"--nrar", "DIR", "Also write each waveform to DIR/rhOverM_NAME.h5, for the sxs package"},
          format_option()};
}

ResultOutput read_result_output(const Arguments& arguments,
                                const std::vector<MotionRequest>& orbits) {
  constexpr std::array<std::string_view, 5> names = {"m", "lm", "orbit", "mode", "time"};
  const std::optional<InputNode> flag = flag_text(arguments, "--by");
  const RowsBy usual = has_passages(orbits) ? RowsBy::Orbit : RowsBy::M;
  const RowsBy by = flag ? static_cast<RowsBy>(choice_of(*flag, names)) : usual;
  require_rows_by(by, orbits);
  const std::optional<InputNode> nrar = flag_text(arguments, "--nrar");
  if (nrar && nrar->text.empty()) refuse(*nrar, "must be a folder");
  if (nrar && !has_passages(orbits)) refuse(*nrar, "that is for the paths of `gyroflux waveform`");
  return {read_format(arguments),
          {by, read_sample_spacing(arguments).value_or(1)},
          nrar ? nrar->text : ""};
}

void ResultOutput::prepare() const {
  if (nrar_folder.empty()) return;
  std::error_code error;
  std::filesystem::create_directories(nrar_folder, error);
  if (!error && access(nrar_folder.c_str(), W_OK) == 0) return;
  throw InputError(fmt::format("--nrar: cannot write in {}: {}", in_quotes(nrar_folder.string()),
                               error ? error.message() : "no permission"));
}

void ResultOutput::print(const Catalog& catalog, Scope scope) const {
  print_results(std::cout, format, catalog, rows, scope);
}

void ResultOutput::write_nrar(const Catalog& catalog, Scope scope) const {
  if (nrar_folder.empty()) return;
  for_each_row(catalog, RowsBy::Orbit, scope, [&](const Row& total) {
    if (!total.entry().request.path.is_passage() || !total.entry().exists) return;
    const std::string name = file_name_of(total.entry().request) +
                             (catalog.is_study ? "_" + settings_tag(total.solver()) : "");
    const std::filesystem::path path = nrar_folder / ("rhOverM_" + name + ".h5");
    if (!write_nrar_file(path, total, rows.sample_every)) {
      note(fmt::format("{} is not written: {}", path.string(), total.result.message));
    } else if (total.result.status != Status::Ok) {
      note(fmt::format("{} is {}: {}", path.string(), gyroflux::name(total.result.status),
                       total.result.message));
    } else if (!total.entry().m.empty()) {
      note(fmt::format("{} has zeros for the m that were not asked for", path.string()));
    }
  });
}

}  // namespace gyroflux
