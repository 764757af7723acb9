#pragma once

#include "gyroflux/catalog/catalog.hpp"

// The frequency method from a request to its results, in this process alone.
namespace gyroflux {

/// An error of the solver becomes a Failed result. Nothing if it was told to stop.
std::optional<CaseResult> solve_frequency_case(const Case& task,
                                               const std::function<bool()>& should_stop);
CaseResult solve_frequency_case(const Case& task);

/// Every case that `parameters` asks for, one after another.
Catalog solve_frequency_catalog(const Parameters& parameters);

/// The last guard against a row that says ok and has no number.
CaseResult vetted(CaseResult result);

}  // namespace gyroflux
