#pragma once

#include <filesystem>
#include <optional>

#include "command.hpp"
#include "gyroflux/rows/table.hpp"

// -o FILE. Commands print to std::cout as ever, and know nothing of it.
namespace gyroflux {

/// Gives a command that has --format the option -o. The file is checked before the command
/// computes, and is replaced only when the command returns, with any exit code, having printed
/// rows.
Command with_row_file(Command command);

/// The format that the ending of -o names. Throws InputError for an unknown one.
std::optional<Format> format_of_row_file(const Arguments& arguments);

/// For rank zero: throws InputError if -o would overwrite `input`.
void protect_input(const Arguments& arguments, const std::filesystem::path& input);

/// For rank zero: throws InputError unless -o can be written. `run_folder` need not exist yet. A
/// command with a parameter file calls it once it knows that folder.
void check_row_file(const Arguments& arguments, const std::filesystem::path& run_folder);

}  // namespace gyroflux
