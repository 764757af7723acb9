#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "command.hpp"
#include "gyroflux/input/input_node.hpp"
#include "gyroflux/input/parameters.hpp"
#include "gyroflux/rows/table.hpp"

// The options that commands share, each beside its reader. Readers throw InputError, and apply the
// same rules as a parameter file.
namespace gyroflux {

/// For example joined({key_options(for_orbit), {format_option(), {"--kick", "K", "Initial
/// dr/dt"}}}).
std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups);

Option format_option();
/// By --format, or else by the ending of -o.
Format read_format(const Arguments& arguments);

/// The orbits of a serial command whose flags are key_options(use), in the order of the rows.
std::vector<Request> read_motions(const Arguments& arguments, KeyUse use);

/// FILE, --set and --orbits-from.
std::vector<Option> file_options();
/// Collective: rank zero reads the files, every rank parses them, and rank zero prints the notes.
Parameters read_file_parameters(const Arguments& arguments, World& world);

/// From the flags of key_options(use). Collective, in the same way.
Parameters read_flag_parameters(const Arguments& arguments, KeyUse use, const World& world);

}  // namespace gyroflux
