#pragma once

#include <filesystem>
#include <vector>

#include "command.hpp"
#include "gyroflux/catalog/catalog.hpp"
#include "gyroflux/rows/rows_by.hpp"
#include "gyroflux/rows/table.hpp"

namespace gyroflux {

/// How the user wants the results of a run.
struct ResultOutput {
  Format format;
  RowChoice rows;
  std::filesystem::path nrar_folder;  ///< empty for none

  /// Makes that folder, so that a bad one is refused before any work is done.
  void prepare() const;
  void print(const Catalog& catalog, Scope scope) const;
  /// On standard output even with -o, for a job that will not live to give that file its name.
  void print_past_file(const Catalog& catalog) const;
  void write_nrar(const Catalog& catalog, Scope scope) const;
};

/// --by and --format, and for a command that may have waveforms --sample-every and --nrar.
std::vector<Option> result_options(bool with_waveforms);

/// Refuses what none of these orbits has.
ResultOutput read_result_output(const Arguments& arguments, const std::vector<Request>& orbits);

}  // namespace gyroflux
