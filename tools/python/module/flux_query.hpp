#pragma once

#include "gyroflux/queries/query.hpp"
#include "gyroflux/rows/rows_by.hpp"
#include "workers.hpp"

namespace gyroflux {

/// The rows of `flux` by the frequency method. The m of an orbit go to any workers that are spare.
Query flux_query(Parameters parameters, RowsBy by, Workers& workers);

}  // namespace gyroflux
