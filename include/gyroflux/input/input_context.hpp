#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace gyroflux {

/// The bytes of a file or a pipe; "-" is standard input. `kind`, such as "parameter file", is for
/// messages. Throws InputError if it is unreadable or too large.
std::string read_input_file(const std::string& path, std::string_view kind, std::size_t most_bytes);

/// Expands a leading ~ or ~USER as a shell does. Throws InputError if there is no such home.
std::string with_home_expanded(const std::string& path);

/// The commands that take a key as a flag, as bits.
enum KeyUse : unsigned {
  for_isco = 1,
  for_energetics = 2,
  for_orbit = 4,
  for_flux = 8,  ///< and parameter files
  for_waveform = 16,
  for_worldline = 32,
  for_trajectory = 64,
};

/// What a reader of input needs beside the text.
struct InputContext {
  KeyUse use = for_flux;
  /// The only two ways out to the machine, so that one rank can answer for all.
  std::function<decltype(read_input_file)> read_file = read_input_file;
  std::function<decltype(with_home_expanded)> expand_home = with_home_expanded;
  /// A table of orbits for every block of a parameter file. Its columns replace the block's keys.
  std::string overriding_table;
  std::vector<std::string> notes;  ///< for standard error
  bool has_p = false;  ///< whether an orbit was given by p, even one that is taken as a circle
};

}  // namespace gyroflux
