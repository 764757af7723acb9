#include "joined_waves.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/waves/wave_comparison.hpp"

namespace gyroflux {
namespace {

std::size_t offset_in(const WaveMode& sum, const WaveMode& part) {
  return static_cast<std::size_t>(std::llround((part.first_time - sum.first_time) / sum.spacing));
}

WaveMode blank(int l, int m, TimeSpan span, double spacing) {
  const std::vector<Complex> zeros(std::llround((span.until - span.from) / spacing) + 1);
  return {l, m, span.from, spacing, zeros, zeros};
}

/// Between the two runs of a piece, over the samples that either has.
std::optional<WaveMode> gap_of(FinestRuns runs, const WaveMode& sum) {
  const WaveMode* fine = find_twin(runs.fine->scri.waves, sum);
  const WaveMode* coarse = find_twin(runs.coarse->scri.waves, sum);
  if (fine == nullptr) return std::nullopt;
  const WaveMode& other = coarse != nullptr ? *coarse : *fine;
  const auto last = [](const WaveMode& mode) { return mode.time(mode.psi4.size() - 1); };
  WaveMode gap =
      blank(sum.l, sum.m,
            {std::min(fine->first_time, other.first_time), std::max(last(*fine), last(other))},
            sum.spacing);
  add_part(gap, 1, *fine);
  if (coarse != nullptr) add_part(gap, -1, *coarse);
  return gap;
}

}  // namespace

TimeSpan kept_span(const WaveWindow& window) {
  const double spacing = window.spacing;
  return {spacing * (std::floor(window.from / spacing) - WaveWindow::margin),
          spacing * (std::ceil(window.until / spacing) + WaveWindow::margin)};
}

// Each refinement has a wider band, so comparing two measures what the filter takes.
double filter_band(const WaveWindow& window, int m, int index, int refinement) {
  return window.band * std::max(1.0, (lowest_l(m) + index + 1.0) / (lowest_l(m) + 4)) *
         std::pow(1.1, refinement);
}

// With h times the step s, psi4 = -h'' / 2 becomes s psi4 - s' h' - s'' h / 2.
void taper(WaveMode& mode, double end, double width) {
  const std::vector<Complex> news = mode.news();
  for (std::size_t i = 0; i < news.size(); ++i) {
    const double x = (end - mode.time(i)) / width - smooth_step_reach;
    const double slope = -smooth_step_slope(x) / width;
    mode.psi4[i] = smooth_step(x) * mode.psi4[i] - slope * (news[i] + x / width * mode.strain[i]);
    mode.strain[i] *= smooth_step(x);
  }
}

void add_part(WaveMode& sum, double factor, const WaveMode& part) {
  const std::size_t offset = offset_in(sum, part);
  for (std::size_t i = 0; i < part.psi4.size(); ++i) {
    sum.psi4.at(offset + i) += factor * part.psi4[i];
    sum.strain[offset + i] += factor * part.strain[i];
  }
}

std::vector<WaveMode> blank_multipoles(std::span<const FinestRuns> pieces,
                                       const WaveWindow& window) {
  std::vector<WaveMode> modes;
  for (const FinestRuns& piece : pieces) {
    if (piece.fine->plan.grid.ny < 0 && pieces.size() > 1) continue;
    for (const WaveMode& mode : piece.fine->scri.waves) {
      if (find_twin(modes, mode) == nullptr)
        modes.push_back(blank(mode.l, mode.m, kept_span(window), window.spacing));
    }
  }
  const Channel& first = pieces.front().fine->scri;
  if (first.unmeasured > 0) modes.resize(std::min(modes.size(), first.waves.size()));
  return modes;
}

Blame blame_of(std::span<const FinestRuns> pieces, std::span<const WaveMode> sums, TimeSpan valid) {
  Blame blame{std::vector<double>(pieces.size()), std::vector<double>(pieces.size())};
  for (const WaveMode& sum : sums) {
    const std::vector<Complex> news = sum.news();
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
      const std::optional<WaveMode> gap = gap_of(pieces[piece], sum);
      if (!gap) continue;
      blame.psi4[piece] = std::max(blame.psi4[piece], highest(*gap, gap->psi4, valid));
      std::size_t sample = offset_in(sum, *gap);
      for (const Complex change : gap->news())
        blame.energy[piece] += std::abs(change) * (std::abs(news[sample++]) + std::abs(change));
    }
  }
  return blame;
}

}  // namespace gyroflux
