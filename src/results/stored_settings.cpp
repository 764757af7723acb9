#include "gyroflux/results/stored_settings.hpp"

#include <fmt/format.h>

#include "gyroflux/input/input_error.hpp"
#include "gyroflux/input/stored_keys.hpp"

namespace gyroflux {

void require_same_settings(const Catalog& stored, const Catalog& wanted,
                           const Parameters& parameters, const std::filesystem::path& folder) {
  if (stored.is_study != wanted.is_study) {
    throw InputError(fmt::format("{}: {} holds {}; choose another folder",
                                 parameters.place("output.directory"), folder.string(),
                                 stored.is_study ? "a convergence study" : "an ordinary run"));
  }
  // New rungs of a study stand beside the old ones and alter nothing.
  if (stored.is_study) return;
  std::string differences;
  for (const auto& [key, before, now] :
       changed_settings(stored.rungs.front(), wanted.rungs.front())) {
    differences += fmt::format("\n  {} is {}, and was {}", parameters.place(key), now, before);
  }
  if (differences.empty()) return;
  throw InputError(fmt::format(
      "{} holds work done with other settings; restore them or choose another output.directory:{}",
      folder.string(), differences));
}

}  // namespace gyroflux
