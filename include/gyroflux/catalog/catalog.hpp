#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "gyroflux/kinds/path.hpp"
#include "gyroflux/results/case_result.hpp"

namespace gyroflux {

/// A case, by its orbit's and its rung's positions in a Catalog.
struct CaseId {
  int orbit = 0;
  int rung = 0;
  int m = 0;

  auto operator<=>(const CaseId&) const = default;  // NOLINT(modernize-use-nullptr)
};

void for_each_field(CaseId& id, auto&& field) {
  field("orbit", id.orbit);
  field("rung", id.rung);
  field("m", id.m);
}

struct FinishedCase {
  CaseId id;
  CaseResult result;
};

/// A body on its path.
struct CatalogOrbit {
  Request request;
  std::vector<int> m;  ///< as asked for by the last run that included it; empty for `all`
  bool exists = false;
  Path path;           ///< if there is none, only what the request fixes
  std::string reason;  ///< why there is none
};

/// What a run asks for, and every result so far. The orbits and rungs that it asks for come first,
/// in its order. After them stand those of earlier runs that have results, so nothing is lost.
struct Catalog {
  std::string input_text;
  std::string resolved_parameters;
  /// A study solves each case under several settings, its rungs. An ordinary run has one rung.
  bool is_study = false;
  std::vector<SolverSettings> rungs;
  int requested_rungs = 0;
  std::vector<CatalogOrbit> orbits;
  int requested_orbits = 0;
  std::vector<Isco> iscos;             ///< one for each body
  std::map<CaseId, CaseResult> cases;  ///< the finished ones, whatever their status
  std::int64_t journal_id = 0;         ///< marks the journal entries that continue this catalog
  bool names_quadrupole = false;  ///< whether the input gives it, so that even zeros are printed
  bool has_snapshots = false;     ///< whether the input asks for them
  bool keeps_bulk = true;         ///< of the cases to come
  /// By orbit and rung, finished sums that need not be found again. The m of each is its last.
  std::map<std::pair<int, int>, FinishedCase> sums;
};

/// Whether the kind of any of its paths has the trait, or with `value` false lacks it.
bool any_kind(const Catalog& catalog, bool KindTraits::*trait, bool value = true);
inline bool has_waveforms(const Catalog& catalog) {
  return any_kind(catalog, &KindTraits::repeats, false);
}

Case case_of(const Catalog& catalog, CaseId id);

/// Null if the case is not finished.
const CaseResult* find_case(const Catalog& catalog, CaseId id);

/// Adds the case or replaces it, and forgets the sum that held it.
void store_case(Catalog& catalog, FinishedCase finished);

/// What stands for a case that has no result: it is pending, or its orbit does not exist.
CaseResult absent_result(const CatalogOrbit& entry);

/// A study always does, since it compares the samples of its rungs.
inline bool keeps_bulk(const Parameters& parameters, const std::vector<SolverSettings>& rungs) {
  return parameters.output.modes || !rungs.empty();
}

/// The request alone: no orbit has been looked for. `rungs` is empty for an ordinary run.
Catalog request_catalog(const Parameters& parameters, const std::vector<SolverSettings>& rungs);
/// The same without the two texts, which only a folder needs.
Catalog bare_catalog(const Parameters& parameters, const std::vector<SolverSettings>& rungs);

enum class Scope { Requested, Everything };

/// Moves orbits and results from `other` into `catalog`. Of two results for a case, the better one
/// stays. Scope::Requested leaves out what `catalog` does not ask for. Returns the cases that
/// `catalog` has gained or bettered.
std::vector<CaseId> absorb(Catalog& catalog, Catalog other, Scope scope);

/// Long loops call it now and then, so that it can end them by throwing.
using Interruption = std::function<void()>;

/// find_path, with the name of the request in the InputError for a path that is bad input.
Verdict find_named_path(Path& path, const Request& request, const IscoSearch& isco);

/// Looks for the requested orbits that `catalog` lacks, and for their ISCOs.
void find_orbits(Catalog& catalog, const Interruption& interruption = {});

/// Such as "T_a0_sigma0.9_r6_m2". It does not depend on the case's position, so it names its files.
std::string case_name(const Request& request, int m, const SolverSettings* study_rung);
std::string case_name(const Catalog& catalog, CaseId id);

/// Whether case_name may have made this. A file with another name is not ours.
bool is_case_name(std::string_view name);

}  // namespace gyroflux
