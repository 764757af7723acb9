#pragma once

#include <cstddef>

// Far above real use, and low enough that a slip is refused before it fills the memory.
namespace gyroflux {

inline constexpr std::size_t max_file_bytes = std::size_t{32} << 20;
inline constexpr std::size_t max_table_bytes = std::size_t{128} << 20;
inline constexpr std::size_t max_nesting = 16;
inline constexpr std::size_t max_input_values = 2'000'000;
inline constexpr int max_cases = 2'000'000;
inline constexpr int min_m = 0;
inline constexpr int max_m = 1000;
inline constexpr double grid_bytes_per_point = 132;  ///< while a checkpoint is written
inline constexpr double max_grid_points = 2e8;

}  // namespace gyroflux
