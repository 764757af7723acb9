#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gyroflux/request/parameters.hpp"

// Requests and settings as stored files hold them. A key that format 1 did not have appears only
// when it is not at its default, so adding a key changes no stored text, name or tag.
namespace gyroflux {

/// One line of JSON, by key name: {"dynamics":"T","a":0,"sigma":0.9,"r":6}
std::string stored_text(const Request& request);
std::string stored_text(const SolverSettings& settings);

/// The exact inverses. Absent keys take their defaults. They throw std::invalid_argument for text
/// that they cannot read, which includes a key of a later version.
Request stored_request(std::string_view text);
SolverSettings stored_solver(std::string_view text);

/// "T_a0_sigma0.9_r6"
std::string file_name_of(const Request& request);

struct SettingChange {
  std::string key;  ///< "solver.grid.ny"
  std::string before;
  std::string now;
};

/// Of the settings that stored results depend on. The budget is not among them: it decides only
/// whether a case reaches its tolerance.
std::vector<SettingChange> changed_settings(const SolverSettings& before,
                                            const SolverSettings& now);

bool give_same_numbers(const SolverSettings& first, const SolverSettings& second);

/// A short name, such as "160x32-5d41402a", that tells the rungs of a study apart.
std::string settings_tag(const SolverSettings& settings);

}  // namespace gyroflux
