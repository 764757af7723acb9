#pragma once

#include <atomic>
#include <vector>

#include "gyroflux/queries/query.hpp"
#include "workers.hpp"

namespace gyroflux {

/// The cells of a query, row after row, in the pieces that were computed apart.
using Answer = std::vector<std::vector<Cell>>;

/// Counts the finished requests in `done`.
Answer answer(const Query& query, Workers& workers, std::atomic<std::size_t>& done);

}  // namespace gyroflux
