#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "gyroflux/input/parameters.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/results/case_result.hpp"

namespace gyroflux {

/// A case, by its orbit's and its rung's positions in a Catalog.
struct CaseId {
  int orbit = 0;
  int rung = 0;
  int m = 0;

  auto operator<=>(const CaseId&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct CatalogOrbit {
  OrbitRequest request;
  std::vector<int> m;  ///< as asked for by the last run that included it; empty for `all`
  bool exists = false;
  bool stable = false;
  CircularOrbit orbit;  ///< if there is none, only what the request fixes
  std::string reason;   ///< why there is none
};

struct StoredCase {
  CaseResult result;
  double max_point_steps = missing;  ///< the budget that it had
  std::string build;                 ///< the version and commit that computed it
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
  std::vector<Isco> iscos;             ///< one for each (dynamics, a, sigma)
  std::map<CaseId, StoredCase> cases;  ///< the finished ones, whatever their status
  std::int64_t journal_id = 0;         ///< marks the journal entries that continue this catalog
};

/// Null if the case is not finished.
const StoredCase* find_case(const Catalog& catalog, CaseId id);

/// The request alone: no orbit has been looked for. `rungs` is empty for an ordinary run.
Catalog request_catalog(const Parameters& parameters, const std::vector<SolverSettings>& rungs);

enum class Scope { Requested, Everything };

/// Moves orbits and results from `other` into `catalog`. Of two results for a case, the better one
/// stays. Scope::Requested leaves out what `catalog` does not ask for. Returns the cases that
/// `catalog` has gained or bettered.
std::vector<CaseId> absorb(Catalog& catalog, Catalog other, Scope scope);

/// Looks for the requested orbits that `catalog` lacks, and for their ISCOs.
void find_orbits(Catalog& catalog);

/// Such as "T_a0_sigma0.9_r6_m2". It does not depend on the case's position, so it names its files.
std::string case_name(const OrbitRequest& request, int m, const SolverSettings* study_rung);
std::string case_name(const Catalog& catalog, CaseId id);

}  // namespace gyroflux
