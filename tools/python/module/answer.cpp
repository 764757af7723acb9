#include "answer.hpp"

#include <algorithm>

namespace gyroflux {

Answer answer(const Query& query, Workers& workers, std::atomic<std::size_t>& done) {
  // Neighbours share their ISCO, but the threads should end together.
  const std::size_t count = query.requests.size();
  const auto length = std::clamp<std::size_t>(count / workers.threads() / 32, 1, 256);
  Answer pieces((count + length - 1) / length);
  const Interruption interruption = [&] { workers.throw_if_stopped(); };
  workers.for_each(pieces.size(), [&](std::size_t piece) {
    std::vector<Cell>& cells = pieces[piece];
    const RowVisitor keep = [&](const std::vector<Cell>& row, Status) {
      cells.insert(cells.end(), row.begin(), row.end());
    };
    const auto visit_rows =
        query.visit_rows;  // NOLINT(performance-unnecessary-copy-initialization)
    for (std::size_t i = piece * length; i < std::min(count, (piece + 1) * length); ++i) {
      interruption();
      visit_rows(query.requests[i], keep, interruption);
      ++done;
    }
  });
  return pieces;
}

}  // namespace gyroflux
