#include "gyroflux/evolution/kernel_speed.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <tuple>
#include <vector>

#include "gyroflux/evolution/block_stepper.hpp"

namespace gyroflux {
namespace {

/// The blocks that stand for all others: the grid of a tolerance, one beyond a core's caches, and
/// one that is also swept in strips.
constexpr GridBlock small_block{0, 0, 96, 32};
constexpr GridBlock long_block{0, 0, 640, 64};
constexpr GridBlock wide_block{0, 0, 640, 256};

struct Trial {
  double seconds = 0;  ///< per point and step
  BlockField field;    ///< that the steps led to
};

Trial time_block(int order, bool is_kerr, Instructions instructions, const GridBlock& block) {
  const Grid grid({block.rows, block.columns, order, 10}, is_kerr ? 0.5 : 0);
  BlockStepper stepper(grid, block, 2, 0.1, instructions, own_caches());
  const bool is_small = block.points() == small_block.points();
  if (is_small) {
    BlockField start = stepper.field();
    for (int n = 0; n < block.points(); ++n) start.psi[n] = std::polar(1.0, 0.1 * n);
    stepper.set_field(start);
  }
  const double dt = stable_time_step(grid, 2, 0.1);
  // Enough steps for the clock to follow wide instructions, and a median against interruptions.
  std::vector<double> seconds(std::max(7, 300'000 / block.points()));
  for (double& taken : seconds) {
    const auto start = std::chrono::steady_clock::now();
    for (int stage = 0; stage < rk4_stages; ++stage) {
      stepper.begin_stage(stage, dt, {});
      stepper.end_stage(stage, dt, {});
    }
    taken = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  std::ranges::sort(seconds);
  return {seconds[seconds.size() / 2] / block.points(), is_small ? stepper.field() : BlockField{}};
}

const Trial& trial(int order, bool is_kerr, Instructions instructions, const GridBlock& block) {
  static std::map<std::tuple<int, bool, Instructions, int>, Trial> trials;
  const auto [found, is_new] = trials.try_emplace({order, is_kerr, instructions, block.points()});
  if (is_new) found->second = time_block(order, is_kerr, instructions, block);
  return found->second;
}

int padded(int columns, Instructions instructions) {
  return FieldLayout(0, columns, 0, tile_columns(instructions)).padded_columns;
}

}  // namespace

Instructions fastest_instructions(int order, bool is_kerr, int columns) {
  using enum Instructions;
  if (widest_instructions() != Avx512) return widest_instructions();
  const Trial& wide = trial(order, is_kerr, Avx512, small_block);
  const Trial& narrow = trial(order, is_kerr, Avx2, small_block);
  const bool is_same = wide.field.psi == narrow.field.psi && wide.field.pi == narrow.field.pi;
  return is_same && narrow.seconds * padded(columns, Avx2) < wide.seconds * padded(columns, Avx512)
             ? Avx2
             : Avx512;
}

double block_step_seconds(int order, bool is_kerr, const GridBlock& block) {
  const Instructions instructions = fastest_instructions(order, is_kerr, block.columns);
  const GridBlock& like = block.columns >= 96                  ? wide_block
                          : fits_in_cache(block, own_caches()) ? small_block
                                                               : long_block;
  return trial(order, is_kerr, instructions, like).seconds * block.rows *
         padded(block.columns, instructions);
}

}  // namespace gyroflux
