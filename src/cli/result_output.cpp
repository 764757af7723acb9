#include "result_output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <iostream>
#include <sstream>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/input/stored_keys.hpp"
#include "gyroflux/queries/row_choice.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/rows/row_printer.hpp"
#include "gyroflux/storage/nrar_file.hpp"
#include "options.hpp"

namespace gyroflux {

std::vector<Option> result_options(bool with_waveforms) {
  if (!with_waveforms) {
    return {{"--by", "m|lm|orbit|mode", "What one row stands for (default m)"}, format_option()};
  }
  return {{"--by", "m|lm|orbit|mode|time", "What one row stands for (default m; waveforms: orbit)"},
          sample_option("1"),
          {"--nrar", "DIR", "Also write each waveform to DIR/rhOverM_NAME.h5, for the sxs package"},
          format_option()};
}

ResultOutput read_result_output(const Arguments& arguments, const std::vector<Request>& orbits) {
  const RowsBy by = read_rows_by(arguments, orbits);
  const std::optional<InputNode> nrar = flag_text(arguments, "--nrar");
  if (nrar && nrar->text.empty()) refuse(*nrar, "must be a folder");
  if (nrar && !has_waveforms(orbits)) refuse(*nrar, "that is for the paths of `gyroflux waveform`");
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

void ResultOutput::print_past_file(const Catalog& catalog) const {
  std::ostringstream text;
  print_results(text, format, catalog, rows, Scope::Requested);
  std::fputs(text.str().c_str(), stdout);
}

void ResultOutput::write_nrar(const Catalog& catalog, Scope scope) const {
  if (nrar_folder.empty()) return;
  for_each_row(catalog, RowsBy::Orbit, scope, [&](const Row& total) {
    if (kind_of(total.entry().path).traits().repeats || !total.entry().exists) return;
    const std::string name = file_name_of(total.entry().request) +
                             (catalog.is_study ? "_" + settings_tag(total.solver()) : "");
    const std::filesystem::path path = nrar_folder / ("rhOverM_" + name + ".h5");
    if (!write_nrar_file(path, total, rows.sample_every)) {
      note(fmt::format(
          "{} is not written: {}", path.string(),
          total.result.status == Status::Ok ? "output.modes was false" : total.result.message));
    } else if (total.result.status != Status::Ok) {
      note(fmt::format("{} is {}: {}", path.string(), gyroflux::name(total.result.status),
                       total.result.message));
    } else if (!total.entry().m.empty()) {
      note(fmt::format("{} has zeros for the m that were not asked for", path.string()));
    }
  });
}

}  // namespace gyroflux
