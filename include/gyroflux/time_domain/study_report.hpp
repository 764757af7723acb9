#pragma once

#include <iosfwd>

#include "gyroflux/catalog/catalog.hpp"
#include "gyroflux/rows/table.hpp"

namespace gyroflux {

/// A row for each case and level of a convergence study, beside the other solver's flux.
void print_study(std::ostream& out, Format format, const Catalog& catalog);

}  // namespace gyroflux
